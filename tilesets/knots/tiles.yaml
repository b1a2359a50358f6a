# Rope laid on cloth. Every side has one of two plain sockets, `rope` or `cloth`,
# and a plain socket fits itself. No tile is a loose end, so every rope runs on.

scale: 2

palette:
  ".": "#1d3149"  # cloth
  ":": "#294462"  # stitch
  "#": "#101a29"  # outline
  "=": "#6e4526"  # rope, from dark to light
  "-": "#a5713a"
  "o": "#dcae66"
  "+": "#f6dfa4"
  "r": "#93302c"  # bead
  "R": "#d9573f"

tiles:
  - name: blank
    glyph: " "
    weight: 1.1
    sockets: cloth
    pixels: |
      ............
      ............
      ............
      ............
      .....::.....
      ....::::....
      ....::::....
      .....::.....
      ............
      ............
      ............
      ............

  # A half turn changes nothing here, so the four orientations merge into two.
  - name: straight
    glyph: ["─", "│", "─", "│"]
    weight: 1.5
    symmetry: rotate
    tags: [rope, walkable]
    sockets: {north: cloth, east: rope, south: cloth, west: rope}
    exits: [east, west]
    pixels: |
      ............
      ............
      ############
      =-o-=-o-=-o-
      o+o-o+o-o+o-
      +o-o+o-o+o-o
      o-o+o-o+o-o+
      -o+o-o+o-o+o
      -o-=-o-=-o-=
      ############
      ............
      ............

  # Glyphs are listed by orientation, in quarter turns counter-clockwise.
  # No tile is mirrored, as that would reverse the twist of the rope.
  - name: bend
    glyph: ["╰", "╯", "╮", "╭"]
    weight: 4
    symmetry: rotate
    tags: [rope, walkable]
    sockets: {north: rope, east: rope, south: cloth, west: cloth}
    exits: [north, east]
    pixels: |
      ..#--o+o-#..
      ..#oo--o-##.
      ..#-++oooo##
      ...#=oooo--o
      ...#-o--oo+-
      ....#o+++o-o
      ....##-o--o+
      .....##--o+o
      .......##--=
      .........###
      ............
      ............

  # A bead hides the splice.
  - name: fork
    glyph: ["┴", "┤", "┬", "├"]
    weight: 0.12
    symmetry: rotate
    tags: [rope, walkable]
    sockets: {north: rope, east: rope, south: cloth, west: rope}
    exits: [north, east, west]
    pixels: |
      ..#--o+o=#..
      ..########..
      ##rrrrrrrr##
      =#rRRRRRRr#-
      o#rRRrrRRr#-
      +#rRr##rRr#o
      o#rRr##rRr#+
      -#rRRrrRRr#o
      -#rRRRRRRr#=
      ##rrrrrrrr##
      ..########..
      ............

  # The sockets are alike all round, but the picture tells two orientations
  # apart: east-west on top, and north-south on top.
  - name: crossing
    glyph: "┼"
    weight: 4
    symmetry: rotate
    tags: [rope, walkable]
    sockets: rope
    pixels: |
      ..#--o+o=#..
      ..#--=--=#..
      ############
      =-o-=-o-=-o-
      o+o-o+o-o+o-
      +o-o+o-o+o-o
      o-o+o-o+o-o+
      -o+o-o+o-o+o
      -o-=-o-=-o-=
      ############
      ..#=--=--#..
      ..#=o+o--#..

rules:
  # Weave over and under: a crossing never touches one that lies the same way.
  # A rule that names a side speaks of orientation 0 and turns with the tiles.
  # Orientation 2 looks the same, so it is named too.
  - forbid:
      tiles: &same-way [{name: crossing, orientation: 0}, {name: crossing, orientation: 2}]
      east: *same-way
      south: *same-way

# Choose one with --subset. With fewer tiles, more gaps have no tile to fill them.
subsets:
  loops: [blank, bend]
  woven: [bend, crossing]
  dense: [straight, bend, crossing]
  plaid: [blank, straight, crossing]
  forks: [fork]
  clusters: [blank, fork]
  lace: [blank, bend, crossing]
