# Winding caverns with pools, all joined into one cave
sample:
  file: sample.txt
  pattern_size: 3
  # A text sample has one character a cell; the palette colours them in pictures.
  palette:
    "#": "#221c2b"  # rock
    "%": "#5d4a52"  # rock face
    ".": "#c4a77d"  # floor
    "~": "#3f8fae"  # pool
    "*": "#fff0b8"  # crystal
  tags: {walkable: [".", "*"], solid: ["#", "%"]}
size: [80, 60]
scale: 8
constraints:
  - use: connected-dungeon
  - border: {tiles: "#"}
