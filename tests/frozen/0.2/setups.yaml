version: 1
setup_cost: 5
parts:
  - {id: narrow, rect: [18, 100], quantity: 12, rotations: [0]}
  - {id: middle, rect: [32, 100], quantity: 12, rotations: [0]}
  - {id: wide, rect: [25, 100], quantity: 24, rotations: [0]}
stock:
  - {id: sheet, rect: [100, 100], cost: 1}
