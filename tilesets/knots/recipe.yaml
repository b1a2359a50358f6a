# Rope woven over and under; try --subset woven
tileset: tiles.yaml
size: [28, 20]
