# Five kinds of ground, from low to high: deep, shallows, sand, grass and forest.
#
# The ground belongs to a tile's corners. Each socket lists the two corners of its
# side, clockwise, and a list fits its reverse, so neighbours agree on the corners
# they share. No tile spans more than one step, which puts a beach and shallows
# round every island. Each step has three shapes:
#
#   cape  one high corner      side  two      bay  three
#
# Tags: `land` has a dry corner, `water` has none, and `shore` is land that the
# waterline crosses. `walkable` is land with no trees in the way.

scale: 2

palette:
  ".": "#1f4f86"  # deep water
  ",": "#2a6ba3"  # shelf and waves
  "-": "#3a92bd"  # shallows
  "=": "#6cc3cf"  # surf
  "*": "#eaf8f2"  # foam
  "s": "#eedca4"  # sand
  "S": "#d6bb80"  # wet sand
  "h": "#a3c765"  # dry grass
  "g": "#7db653"  # grass
  "G": "#629f48"  # shaded grass
  "#": "#24543a"  # forest floor
  "t": "#347542"  # leaves
  "T": "#519a4c"  # tree tops
  "o": "#9a9c9a"  # rock
  "O": "#5f6a73"  # dark rock

tiles:
  # The weights are finely balanced: a little more `deep` and the sea takes over.
  - name: deep
    glyph: " "
    weight: 6.5
    tags: [water]
    sockets: &deep
      north: [deep, deep]
      east: [deep, deep]
      south: [deep, deep]
      west: [deep, deep]
    pixels: |
      ..........
      ..........
      ..........
      ..........
      ..........
      ..........
      ..........
      ..........
      ..........
      ..........

  # A variant borrows its sockets through a YAML anchor.
  - name: waves
    glyph: "~"
    weight: 1.3
    tags: [water]
    sockets: *deep
    pixels: |
      ..........
      ..........
      ..,,......
      .,..,.....
      ..........
      ..........
      ......,,..
      .....,..,.
      ..........
      ..........

  - name: shallows
    glyph: "·"
    weight: 0.25
    tags: [water]
    sockets: &shallows
      north: [shallows, shallows]
      east: [shallows, shallows]
      south: [shallows, shallows]
      west: [shallows, shallows]
    pixels: |
      ----------
      ----------
      ----------
      ----------
      ----------
      ----------
      ----------
      ----------
      ----------
      ----------

  - name: reef
    glyph: "^"
    weight: 0.021
    tags: [water]
    sockets: *shallows
    pixels: |
      ----------
      ---===----
      --=***=---
      -=*ooO*=--
      -=*oOO*=--
      --=***=*--
      ---===*o*-
      -------*--
      ----------
      ----------

  - name: sand
    glyph: "░"
    weight: 0.05
    tags: [land, walkable]
    sockets: &sand
      north: [sand, sand]
      east: [sand, sand]
      south: [sand, sand]
      west: [sand, sand]
    pixels: |
      ssssssssss
      ssssssSsss
      ssssssssss
      ssssssssss
      ssssssssss
      ssSsssssss
      ssssssssss
      sssSssssss
      ssssssssss
      ssssssssss

  - name: grass
    glyph: "▒"
    weight: 2.4
    tags: [land, walkable]
    sockets: &grass
      north: [grass, grass]
      east: [grass, grass]
      south: [grass, grass]
      west: [grass, grass]
    pixels: |
      gggggGggGg
      hggggggggg
      ggghgggggg
      ggggggghgg
      gggggggggg
      gggggggggg
      gGgggggggg
      gggggggggg
      gggggggggg
      gggggGGggg

  - name: flowers
    glyph: "▒"
    weight: 0.4
    tags: [land, walkable]
    sockets: *grass
    pixels: |
      ggGGgggggg
      gh*ggggggg
      ggGggGgsgg
      ggggghgGgg
      gggggghggg
      gggg*ggggg
      gggGGggggg
      gggggggghg
      gggggggggg
      ggggghGggg

  - name: tree
    glyph: "♣"
    weight: 0.171
    tags: [land]
    sockets: *grass
    pixels: |
      gGgggggggg
      ggggggghgg
      ggg#tt#ggg
      gg#tttt#gg
      ggttTTttgg
      GgttTTttgg
      gh#tttt#gg
      ggg#tt#ggg
      ggggGggggg
      Gggggggggg

  - name: forest
    glyph: "♠"
    weight: 1.3
    tags: [land]
    sockets: &forest
      north: [forest, forest]
      east: [forest, forest]
      south: [forest, forest]
      west: [forest, forest]
    pixels: |
      TTt####tTT
      Ttt####ttT
      tt##tt##tt
      ###tttt###
      ##ttTTtt##
      ##ttTTtt##
      ###tttt###
      tt##tt##tt
      Ttt####ttT
      TTt####tTT

  # Deep to shallows.
  - name: shelf_cape
    glyph: "·"
    weight: 1.2
    symmetry: rotate
    tags: [water]
    sockets:
      north: [deep, deep]
      east: [deep, deep]
      south: [deep, shallows]
      west: [shallows, deep]
    pixels: |
      ..........
      ..........
      ..........
      ,.........
      ,,........
      ,,,,......
      ,,,,,.....
      -,,,,.....
      --,,,,....
      ---,,,,...

  - name: shelf_side
    glyph: "·"
    weight: 1
    symmetry: rotate
    tags: [water]
    sockets:
      north: [deep, deep]
      east: [deep, shallows]
      south: [shallows, shallows]
      west: [shallows, deep]
    pixels: |
      ..........
      ..........
      ..........
      ,,,,,,..,,
      ,,,,,,,,,,
      ,,,,,,,,,,
      ,,--,,,,,,
      ----------
      ----------
      ----------

  - name: shelf_bay
    glyph: "·"
    weight: 2.5
    symmetry: rotate
    tags: [water]
    sockets:
      north: [shallows, deep]
      east: [deep, shallows]
      south: [shallows, shallows]
      west: [shallows, shallows]
    pixels: |
      ---,,,,...
      ----,,,,..
      -----,,,,.
      -----,,,,,
      ------,,,,
      --------,,
      ---------,
      ----------
      ----------
      ----------

  # Shallows to sand. Exits are the sides with a dry corner, so two shores that
  # face each other over a strait do not count as connected.
  - name: shore_cape
    glyph: ["╮", "╭", "╰", "╯"]
    weight: 1.7
    symmetry: rotate
    tags: [land, shore, walkable]
    sockets:
      north: [shallows, shallows]
      east: [shallows, shallows]
      south: [shallows, sand]
      west: [sand, shallows]
    exits: [south, west]
    pixels: |
      ----------
      ----------
      ==--------
      ====------
      *====-----
      S**===----
      sS**===---
      ssS**==---
      sssS*===--
      SsssS*==--

  - name: shore_side
    glyph: ["─", "│", "─", "│"]
    weight: 1.1
    symmetry: rotate
    tags: [land, shore, walkable]
    sockets:
      north: [shallows, shallows]
      east: [shallows, sand]
      south: [sand, sand]
      west: [sand, shallows]
    exits: [east, south, west]
    pixels: |
      ----------
      =====----=
      ==========
      ==**======
      **SS**==**
      SSssSS**SS
      sssSssSSss
      Ssssssssss
      ssssssssss
      ssSsSsssss

  - name: shore_bay
    glyph: ["╰", "╯", "╮", "╭"]
    weight: 0.55
    symmetry: rotate
    tags: [land, shore, walkable]
    sockets:
      north: [sand, shallows]
      east: [shallows, sand]
      south: [sand, sand]
      west: [sand, sand]
    pixels: |
      ssssS*===-
      sSsssS*===
      sssssSS*==
      ssssssSS*=
      sssssssSS*
      sSsssssssS
      ssssssssss
      sssSssssss
      sssssssSss
      ssssssssss

  # Sand to grass.
  - name: dune_cape
    glyph: "░"
    weight: 0.7
    symmetry: rotate
    tags: [land, walkable]
    sockets:
      north: [sand, sand]
      east: [sand, sand]
      south: [sand, grass]
      west: [grass, sand]
    pixels: |
      ssssSsSsss
      ssssssssss
      sSssssssss
      ssssssssss
      hsssssssss
      Ghhsssssss
      ghhhssssss
      ggghhsSsss
      gggghsssss
      Ggggghssss

  - name: dune_side
    glyph: "░"
    weight: 0.7
    symmetry: rotate
    tags: [land, walkable]
    sockets:
      north: [sand, sand]
      east: [sand, grass]
      south: [grass, grass]
      west: [grass, sand]
    pixels: |
      SssssSssss
      sssssSssss
      ssssssssss
      sshhssssss
      hhhghhsshh
      ggGgGghhgg
      gggghggggg
      gggggggggg
      gGgggggggG
      gggggggggg

  - name: dune_bay
    glyph: "░"
    weight: 2
    symmetry: rotate
    tags: [land, walkable]
    sockets:
      north: [grass, sand]
      east: [sand, grass]
      south: [grass, grass]
      west: [grass, grass]
    pixels: |
      Ggggghssss
      gggggghsss
      ggghggghSs
      GgggGggghs
      gggggggggh
      gggggggggg
      gggggggggg
      ggghgGgggg
      gggggghggg
      hgghgggggg

  # Grass to forest. A tree on a corner is shared by four tiles, a quarter each.
  - name: wood_cape
    glyph: "▒"
    weight: 7
    symmetry: rotate
    tags: [land, walkable]
    sockets:
      north: [grass, grass]
      east: [grass, grass]
      south: [grass, forest]
      west: [forest, grass]
    pixels: |
      gggggggggg
      GGgggggggg
      ggggggggGg
      gggggggggg
      gghGgggggg
      GGgggggggg
      ##Gggggggg
      tt#Ggggggg
      Ttt#GgGggg
      TTt#Gggggg

  - name: wood_side
    glyph: "♣"
    weight: 1.2
    symmetry: rotate
    tags: [land]
    sockets:
      north: [grass, grass]
      east: [grass, forest]
      south: [forest, forest]
      west: [forest, grass]
    pixels: |
      gggggggggg
      gggggggggg
      gggggggggg
      ggg#tt#ggh
      GG#tttt#gg
      GGttTTttGG
      ##ttTTtt##
      tt#tttt#tt
      Ttt#tt#ttT
      TTt####tTT

  - name: wood_bay
    glyph: "♣"
    weight: 0.6
    symmetry: rotate
    tags: [land]
    sockets:
      north: [forest, grass]
      east: [grass, forest]
      south: [forest, forest]
      west: [forest, forest]
    pixels: |
      TTt#GGgggg
      Ttt###gggg
      tt##tt##gg
      ###tttt#gg
      ##ttTTtt#G
      ##ttTTtt#G
      ###tttt###
      tt##tt##tt
      Ttt####ttT
      TTt####tTT

rules:
  # Two capes together make a spike and two bays a slit; keep outlines round.
  - forbid: {tiles: shelf_cape, any: shelf_cape}
  - forbid: {tiles: shelf_bay, any: shelf_bay}
  - forbid: {tiles: shore_cape, any: shore_cape}
  - forbid: {tiles: shore_bay, any: shore_bay}
  - forbid: {tiles: dune_cape, any: dune_cape}
  - forbid: {tiles: dune_bay, any: dune_bay}
  - forbid: {tiles: wood_cape, any: wood_cape}
  - forbid: {tiles: wood_bay, any: wood_bay}
  # No thin strips: of sand through grass, of sand through water, of water through sand.
  - forbid: {tiles: dune_side, north: {name: dune_side, orientation: 2}}
  - forbid: {tiles: shore_side, south: {name: shore_side, orientation: 2}}
  - forbid: {tiles: shore_side, north: {name: shore_side, orientation: 2}}
