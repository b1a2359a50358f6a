# A printed circuit board. Chips have no fixed size: they grow from corners,
# sides and bodies, and their sockets leave a rectangle as the only way to close.

scale: 2

palette:
  ".": "#0e4430"  # board
  "t": "#3fa066"  # track
  "b": "#2f9488"  # bus
  "G": "#f0cb62"  # gold
  "g": "#ad8a38"  # dull gold
  "#": "#08201a"  # holes and shadows
  "k": "#23262d"  # chip
  "K": "#434955"  # bevel
  "S": "#dde3e6"  # solder
  "s": "#8d99a1"  # dull solder
  "w": "#b5d3c1"  # silk screen
  "c": "#dcb98a"  # resistor
  "n": "#7a4526"  # brown band
  "r": "#d63f36"  # red
  "R": "#ffb199"  # glow
  "u": "#3467b8"  # capacitor

# Mates fit each other and not themselves. They join the two halves of the
# resistor, where one plain socket would also join two heads or two tails.
mates: [[resistor_head, resistor_tail]]

tiles:
  - name: board
    glyph: " "
    weight: 2.5
    sockets: board
    pixels: |
      ............
      ............
      ............
      ............
      ............
      ............
      ............
      ............
      ............
      ............
      ............
      ............

  - name: track
    glyph: ["─", "│", "─", "│"]
    weight: 7
    symmetry: rotate
    tags: [copper, walkable]
    sockets: {north: board, east: track, south: board, west: track}
    exits: [east, west]
    pixels: |
      ............
      ............
      ............
      ............
      ............
      tttttttttttt
      tttttttttttt
      ............
      ............
      ............
      ............
      ............

  - name: bend
    glyph: ["╰", "╯", "╮", "╭"]
    weight: 3
    symmetry: rotate
    tags: [copper, walkable]
    sockets: {north: track, east: track, south: board, west: board}
    exits: [north, east]
    pixels: |
      .....tt.....
      .....tt.....
      .....ttt....
      ......ttt...
      .......ttt..
      ........tttt
      .........ttt
      ............
      ............
      ............
      ............
      ............

  - name: fork
    glyph: ["┴", "┤", "┬", "├"]
    weight: 0.2
    symmetry: rotate
    tags: [copper, walkable]
    sockets: {north: track, east: track, south: board, west: track}
    exits: [north, east, west]
    pixels: |
      .....tt.....
      .....tt.....
      .....tt.....
      .....tt.....
      ....tttt....
      tttttttttttt
      tttttttttttt
      ............
      ............
      ............
      ............
      ............

  # The only way for a track to stop. A low weight makes tracks long.
  - name: via
    glyph: "o"
    weight: 0.5
    symmetry: rotate
    tags: [copper, walkable]
    sockets: {north: board, east: track, south: board, west: board}
    exits: [east]
    pixels: |
      ............
      ............
      ............
      ....gGGg....
      ...gGGGGg...
      ...GG##GGttt
      ...GG##GGttt
      ...gGGGGg...
      ....gGGg....
      ............
      ............
      ............

  # A bus can end only at a chip. That and the rules below make this set hard:
  # a search that never steps back often paints itself into a corner.
  - name: bus
    glyph: ["═", "║", "═", "║"]
    weight: 2
    symmetry: rotate
    tags: [copper, walkable]
    sockets: {north: board, east: bus, south: board, west: bus}
    exits: [east, west]
    pixels: |
      ............
      bbbbbbbbbbbb
      ............
      ............
      bbbbbbbbbbbb
      ............
      ............
      bbbbbbbbbbbb
      ............
      ............
      bbbbbbbbbbbb
      ............

  - name: bus_bend
    glyph: ["╚", "╝", "╗", "╔"]
    weight: 0.4
    symmetry: rotate
    tags: [copper, walkable]
    sockets: {north: bus, east: bus, south: board, west: board}
    exits: [north, east]
    pixels: |
      .b..b..b..b.
      .b..b..b...b
      .b..b...b...
      .b...b...b..
      ..b...b...bb
      ...b...b....
      ....b...b...
      .....b...bbb
      ......b.....
      .......b....
      ........bbbb
      ............

  # A track hops over the bus without touching it, so only the bus has exits.
  - name: jumper
    glyph: ["╪", "╫", "╪", "╫"]
    weight: 0.3
    symmetry: rotate
    tags: [copper, walkable]
    sockets: {north: track, east: bus, south: track, west: bus}
    exits: [east, west]
    pixels: |
      .....tt.....
      bbbbbSSbbbbb
      .....ss.....
      ....nnnn....
      bbbbccccbbbb
      ....cccc....
      ....cccc....
      bbbbccccbbbb
      ....nnnn....
      .....ss.....
      bbbbbSSbbbbb
      .....tt.....

  - name: resistor_head
    glyph: ["▬", "▮", "▬", "▮"]
    weight: 0.4
    symmetry: rotate
    tags: [part, walkable]
    sockets: {north: board, east: resistor_head, south: board, west: track}
    exits: [east, west]
    pixels: |
      ............
      ............
      ............
      ......ccc...
      .gGg.ccnccrc
      tGSSsccnccrc
      tGSSsccnccrc
      .gGg.ccnccrc
      ......ccc...
      ............
      ............
      ............

  - name: resistor_tail
    glyph: ["▬", "▮", "▬", "▮"]
    weight: 0.4
    symmetry: rotate
    tags: [part, walkable]
    sockets: {north: board, east: track, south: board, west: resistor_tail}
    exits: [east, west]
    pixels: |
      ............
      ............
      ............
      ...ccc......
      ckccgcc.gGg.
      ckccgccsSSGt
      ckccgccsSSGt
      ckccgcc.gGg.
      ...ccc......
      ............
      ............
      ............

  - name: capacitor
    glyph: "◎"
    weight: 0.15
    symmetry: rotate
    tags: [part, walkable]
    sockets: {north: board, east: track, south: board, west: track}
    exits: [east, west]
    pixels: |
      ............
      ....uuuu....
      ..uuuuuuuu..
      ..uusSSsuu..
      .uusSSSSsuu.
      tuuSSssSSuut
      tuuSSssSSuut
      .uusSSSSsuu.
      ..uusSSsuu..
      ..uuuuuuuu..
      ....uuuu....
      ............

  - name: led
    glyph: "◆"
    weight: 0.2
    symmetry: rotate
    tags: [part, walkable]
    sockets: {north: board, east: track, south: board, west: track}
    exits: [east, west]
    pixels: |
      ............
      ............
      ...wwwwww...
      ............
      .sS.rrrr.Ss.
      tSSrrRRrrSSt
      tSSrrRRrrSSt
      .sS.rrrr.Ss.
      ............
      ...wwwwww...
      ............
      ............

  # A side that is half board and half chip has a list for a socket. Lists are
  # read clockwise round the tile and fit their reverse, so [board, chip] meets
  # [chip, board] and the outline cannot turn inside out.
  - name: chip_corner
    glyph: ["┏", "┗", "┛", "┓"]
    weight: 14
    symmetry: rotate
    tags: [chip]
    sockets: {north: board, east: [board, chip], south: [chip, board], west: board}
    pixels: |
      ............
      ............
      ..wwwww.....
      ..w.........
      ..w.........
      ..w...######
      ..w..##KKKKK
      .....#KKkkkk
      .....#Kkkkkk
      .....#Kkkkkk
      .....#Kkkkkk
      .....#Kkkkkk

  - name: chip_pins
    glyph: ["┷", "┨", "┯", "┠"]
    weight: 24
    symmetry: rotate
    tags: [chip]
    sockets: {north: track, east: [board, chip], south: chip, west: [chip, board]}
    pixels: |
      .....tt.....
      .....tt.....
      .SS..SS..SS.
      .SS..SS..SS.
      .SS..SS..SS.
      #ss##ss##ss#
      KKKKKKKKKKKK
      kkkkkkkkkkkk
      kkkkkkkkkkkk
      kkkkkkkkkkkk
      kkkkkkkkkkkk
      kkkkkkkkkkkk

  - name: chip_bus
    glyph: ["╨", "╡", "╥", "╞"]
    weight: 2
    symmetry: rotate
    tags: [chip]
    sockets: {north: bus, east: [board, chip], south: chip, west: [chip, board]}
    pixels: |
      .b..b..b..b.
      .b..b..b..b.
      .S..S..S..S.
      .S..S..S..S.
      .S..S..S..S.
      #s##s##s##s#
      KKKKKKKKKKKK
      kkkkkkkkkkkk
      kkkkkkkkkkkk
      kkkkkkkkkkkk
      kkkkkkkkkkkk
      kkkkkkkkkkkk

  - name: chip_body
    glyph: "▒"
    weight: 6
    tags: [chip]
    sockets: chip
    pixels: |
      kkkkkkkkkkkk
      kkkkkkkkkkkk
      kkkkkkkkkkkk
      kkkkkkkkkkkk
      kkkkkkkkkkkk
      kkkkkkkkkkkk
      kkkkkkkkkkkk
      kkkkkkkkkkkk
      kkkkkkkkkkkk
      kkkkkkkkkkkk
      kkkkkkkkkkkk
      kkkkkkkkkkkk

rules:
  # Sockets alone would allow all of these. `any` is every side and orientation,
  # and a tag stands for all the tiles that have it.
  - forbid: {tiles: chip_corner, any: chip_corner}  # a chip without pins
  - forbid: {tiles: [via, bend], any: [via, bend]}  # stubs and wriggles
  - forbid: {tiles: [capacitor, led], any: part}  # crowded parts
  - forbid: {tiles: [via, fork], any: [chip, fork]}  # clutter round the pins
  - forbid: {tiles: via, any: part}
  - forbid: {tiles: jumper, any: [jumper, bend, chip]}
  # No hairpins in a bus. A side speaks of orientation 0 and turns with the tiles.
  - forbid: {tiles: bus_bend, east: {name: bus_bend, orientation: 1}}

subsets:
  tracks: [board, track, bend, fork, via]
  digital: [board, track, bend, via, bus, bus_bend, chip_corner, chip_pins, chip_bus, chip_body]
