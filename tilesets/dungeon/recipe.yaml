# Rooms, halls and corridors, all within reach of the entrance
tileset: tiles.yaml
size: [48, 32]
constraints:
  - use: connected-dungeon
  - count: {tiles: walkable, min: 30%}
  - surround: {tiles: rock}
  - border: {tiles: solid}

  # The stairs keep to opposite ends, whatever the size.
  - count: {tiles: entrance, exactly: 1}
  - count: {tiles: exit, exactly: 1}
  - ban: {tiles: entrance, in: {rect: [25%, 0, 75%, 100%]}}
  - ban: {tiles: exit, in: {rect: [0, 0, 75%, 100%]}}

  - count: {tiles: chest, min: 0.3%}
