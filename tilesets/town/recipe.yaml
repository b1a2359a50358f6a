# Streets lined with houses, trees and flower beds
sample:
  file: sample.png
  pattern_size: 3
  # Houses are seen from the front, so they may be mirrored but not turned.
  symmetry: mirror
  tags: {walkable: ["#c4b69a"]}  # the streets
size: [80, 60]
scale: 9
