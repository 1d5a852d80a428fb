version: 1
spacing: 2
common_lines: true
parts:
  - {id: tile, rect: [100, 50], quantity: 4, rotations: [0]}
stock:
  - {id: sheet, rect: [202, 102]}
