# A circuit board with chips, buses, tracks and vias
tileset: tiles.yaml
size: [32, 24]
constraints:
  # As if bare board lay beyond the edge, so nothing is cut off.
  - surround: {tiles: board}
