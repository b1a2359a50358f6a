# Wild flowers that branch and climb from the soil
sample:
  file: sample.png
  pattern_size: 3
  # A side view has an up and a down, so it may be mirrored but not turned.
  symmetry: mirror
  # Pin the soil to the bottom of the map, and keep it out of the sky.
  ground: true
size: [72, 32]
wrap: [x]
scale: 10
constraints:
  # Clear sky along the top, so every stem ends in a flower.
  - border: {tiles: "#b9dff0", sides: [north]}
