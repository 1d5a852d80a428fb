version: 1
name: signs
spacing: 4
stock:
  - {id: sheet, rect: [1000, 600]}
parts:
  - {id: arrow, quantity: 6, outline: [[0, 40], [160, 40], [160, 0], [260, 70], [160, 140], [160, 100], [0, 100]]}
  - {id: warning, quantity: 4, outline: [[0, 0], [200, 0], [100, 170]]}
  - {id: plate, quantity: 4, rect: [180, 80]}
