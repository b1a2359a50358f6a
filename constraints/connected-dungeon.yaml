# Every cell tagged `walkable` can be reached from every other.
#
# With no `min_size`, the search prefers a region of a fifth of the map or more.
constraints:
  - connected: {tiles: walkable}
