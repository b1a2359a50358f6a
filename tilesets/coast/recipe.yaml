# Coasts and islands with beaches, meadows and woods
tileset: tiles.yaml
size: [40, 30]
