version: 1
plugins: [part_limit]
constraints:
  - use: part-limit
    with: {most: 5}
steps:
  - use: bottom-left
