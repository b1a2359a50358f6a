# One tile is one game cell. The shape of rooms and corridors lives in the sockets.
scale: 2
palette:
  k: "#14121c"  # outlines
  r: "#1e1b2a"  # rock
  R: "#282438"
  m: "#3d4258"  # masonry
  w: "#5c6682"
  W: "#76829e"
  L: "#9eabc2"
  g: "#bfa578"  # flagstones
  f: "#d2bb8e"
  F: "#dcc89e"
  e: "#463a3c"  # corridors
  c: "#85694f"
  C: "#977a5a"
  b: "#5e3220"  # wood
  B: "#b8622c"
  y: "#ffd23e"  # gold
  p: "#8e2c3a"  # carpet
  P: "#a63a44"
  n: "#17603c"  # stairs up
  N: "#35b560"
  h: "#c4f7b0"
  v: "#4a2490"  # stairs down
  V: "#9250e8"
  H: "#e2c4ff"

tiles:
  - name: rock
    glyph: "#"
    tags: [solid]
    symmetry: rotate
    weight: 1
    sockets: {north: rock, east: grain, south: rock, west: grain}
    pixels: |
      rrrrrrrrrr
      rrRRrrrrrr
      rrrrrrrrrr
      rrrrrrrRrr
      rrrrrrrrrr
      rrrrrrrrrr
      rrRrrrrrrr
      rrrrrrrrrr
      rrrrrrRRrr
      rrrrrrrrrr

  - &wall
    name: wall
    glyph: "#"
    tags: [solid, wall]
    symmetry: rotate
    weight: 4
    sockets: {north: back, east: wall, south: face, west: wall}
    pixels: |
      kkkkkkkkkk
      WWmWWWWWWW
      wwmwwwwwww
      wwmwwwwwww
      mmmmmmmmmm
      mmmmmmmmmm
      wwwwwwwmww
      wwwwwwwmww
      WWWWWWWmWW
      kkkkkkkkkk
  - <<: *wall
    name: wall-shared
    weight: 1
    sockets: {north: face, east: wall, south: face, west: wall}
  - &joint
    <<: *wall
    name: wall-corner
    tags: [solid, wall, joint]
    weight: 2
    sockets: {north: back, east: wall, south: wall, west: back}
    pixels: |
      kkkkkkkkkk
      kWWWWWWWWk
      kWwwwwwwWk
      kWwwwwwwWk
      kWwwWWwwWk
      kWwwWWwwWk
      kWwwwwwwWk
      kWwwwwwwWk
      kWWWWWWWWk
      kkkkkkkkkk
  - <<: *joint
    name: wall-tee
    weight: 0.3
    sockets: {north: back, east: wall, south: wall, west: wall}
  - <<: *joint
    name: wall-tee-shared
    weight: 0.3
    sockets: {north: face, east: wall, south: wall, west: wall}
  - <<: *joint
    name: wall-cross
    weight: 0.05
    sockets: wall

  - &door
    name: door-outer
    glyph: "+"
    tags: [walkable, door]
    symmetry: rotate
    weight: 0.5
    sockets: {north: path, east: wall, south: face, west: wall}
    pixels: |
      kggggggggk
      kffffffffk
      kkkkkkkkkk
      kBBBbbBBBk
      kBByBByBBk
      kBByBByBBk
      kBBBbbBBBk
      kkkkkkkkkk
      kffffffffk
      kggggggggk
  - <<: *door
    name: door-shared
    weight: 0.1
    sockets: {north: face, east: wall, south: face, west: wall}

  - &corridor
    name: corridor-straight
    glyph: "."
    tags: [walkable, corridor]
    symmetry: rotate
    weight: 3
    sockets: {north: bank, east: path, south: bank, west: path}
    pixels: |
      eeeeeeeeee
      cccccccccc
      cCCCcccccc
      cCCCccCCcc
      ccccccCCcc
      ccCCcccccc
      ccCCccCCCc
      ccccccCCCc
      cccccccccc
      eeeeeeeeee
  - <<: *corridor
    name: corridor-bend
    tags: [walkable, corridor, turn]
    weight: 0.3
    sockets: {north: elbow, east: path, south: path, west: elbow}
    pixels: |
      eeeeeeeeee
      eecccccccc
      ecCCCccccc
      ecCCCccCCc
      eccccccCCc
      eccccccccc
      ecCCccCCcc
      ecCCccCCcc
      eccccccccc
      ecccccccce
  - <<: *corridor
    name: corridor-fork
    tags: [walkable, corridor, turn]
    weight: 0.3
    sockets: {north: bank, east: path, south: path, west: path}
    pixels: |
      eeeeeeeeee
      cccccccccc
      cCCCcccccc
      cCCCccCCcc
      ccccccCCcc
      ccCCcccccc
      ccCCccCCCc
      ccccccCCCc
      cccccccccc
      ecccccccce

  - &floor
    name: floor-corner
    glyph: "."
    tags: [walkable, floor]
    symmetry: rotate
    weight: 1
    sockets: {north: rim, west: rim}
    pixels: |
      gggggggggg
      gffffffffg
      gfFFfffffg
      gfFffffffg
      gffffffffg
      gffffffffg
      gffffffffg
      gffffffgfg
      gffffffffg
      gggggggggg
  - {<<: *floor, name: floor-4, weight: 1, sockets: {north: rim, south: inner}}
  - {<<: *floor, name: floor-3, weight: 1, sockets: {north: rim, south: inner}}
  - {<<: *floor, name: floor-2, weight: 1, sockets: {north: rim, south: inner}}
  - {<<: *floor, name: floor-1, weight: 1, sockets: {north: rim, south: inner}}
  - {<<: *floor, name: floor-middle, symmetry: none, weight: 1, sockets: middle}

  - {<<: *floor, name: aisle-corner, weight: 2, sockets: {north: skirting, west: skirting}}
  - {<<: *floor, name: aisle, weight: 4, sockets: {north: skirting, south: aisle}}

  - &pillar
    name: pillar-corner
    glyph: "#"
    tags: [solid, pillar]
    symmetry: rotate
    weight: 0.5
    sockets: {north: colonnade, west: colonnade}
    pixels: |
      gggggggggg
      gffkkkkffg
      gfkWLLWkfg
      gkWLLLLWkg
      gkLLWWLLkg
      gkLLWWLLkg
      gkWLLLLWkg
      gfkWLLWkfg
      gffkkkkffg
      gggggggggg
  - {<<: *floor, name: bay-3, weight: 0.5, sockets: {north: colonnade, south: hem}}
  - {<<: *pillar, name: pillar-2, weight: 0.5, sockets: {north: colonnade, south: hem}}
  - {<<: *floor, name: bay-2, weight: 0.5, sockets: {north: colonnade, south: hem}}
  - {<<: *pillar, name: pillar-1, weight: 0.5, sockets: {north: colonnade, south: hem}}
  - {<<: *floor, name: bay-1, weight: 0.5, sockets: {north: colonnade, south: hem}}
  - <<: *floor
    name: carpet
    symmetry: none
    weight: 0.5
    sockets: carpet
    pixels: |
      pppppppppp
      ppppPPpppp
      pppPppPppp
      ppPppppPpp
      pPppPPppPp
      pPppPPppPp
      ppPppppPpp
      pppPppPppp
      ppppPPpppp
      pppppppppp

  - name: chest
    glyph: "$"
    tags: [walkable]
    weight: 0.000001
    sockets: middle
    pixels: |
      gggggggggg
      gkkkkkkkkg
      kyBBBBBByk
      kyBBBBBByk
      kyyyyyyyyk
      kkkkyykkkk
      kybbyybbyk
      kybbbbbbyk
      kyyyyyyyyk
      gkkkkkkkkg
  - name: entrance
    glyph: "<"
    tags: [walkable]
    weight: 0.000001
    sockets: middle
    pixels: |
      kkkkkkkkkk
      knnnnnnhhk
      knnnnnnhNk
      knnnnhhhNk
      knnnnhNNNk
      knnhhhNNNk
      knnhNNNNNk
      khhhNNNNNk
      khNNNNNNNk
      kkkkkkkkkk
  - name: exit
    glyph: ">"
    tags: [walkable]
    weight: 0.000001
    sockets: middle
    pixels: |
      kkkkkkkkkk
      kHHvvvvvvk
      kVHvvvvvvk
      kVHHHvvvvk
      kVVVHvvvvk
      kVVVHHHvvk
      kVVVVVHvvk
      kVVVVVHHHk
      kVVVVVVVHk
      kkkkkkkkkk

mates:
  - [rock, rock]
  - [rock, grain]
  - [grain, grain]
  - [back, back]
  - [back, rock]
  - [back, grain]
  - [bank, back]
  - [bank, rock]
  - [bank, grain]
  - [elbow, back]
  - [elbow, grain]
  - [face, rim]
  - [face, skirting]
  - [aisle, rim]
  - [aisle, colonnade]
  - [inner, middle]
  - [middle, middle]
  - [hem, carpet]
  - [carpet, carpet]

rules:
  - allow: {tiles: floor-corner, east: [floor-4, floor-3, floor-2, floor-1], south: {name: floor-1, orientation: 1}}
  - allow: {tiles: floor-4, east: floor-3}
  - allow: {tiles: floor-3, east: floor-2}
  - allow: {tiles: floor-2, east: floor-1}
  - allow: {tiles: aisle-corner, east: aisle, south: {name: aisle, orientation: 1}}
  - allow: {tiles: aisle, east: aisle}
  - allow: {tiles: pillar-corner, east: [bay-3, bay-2], south: {name: bay-1, orientation: 1}}
  - allow: {tiles: bay-3, east: pillar-2}
  - allow: {tiles: pillar-2, east: bay-2}
  - allow: {tiles: bay-2, east: pillar-1}
  - allow: {tiles: pillar-1, east: bay-1}
  - forbid: {tiles: door, any: door}
  - forbid: {tiles: turn, any: turn}
  - forbid: {tiles: chest, any: [chest, entrance, exit]}
  - forbid: {tiles: joint, any: joint}
