# Test data 2 of Kendall's thesis (2000): polycarbonate panes for a conservatory.
# Ekkachai and Nilagupta (2003) take three of each.
version: 1
name: kendall39
stock:
  - {id: roll, roll: 6240}
parts:
  - {id: p0, quantity: 3, outline: [[0, 3024], [3357, 0], [0, 0]], rotations: [0]}
  - {id: p1, quantity: 3, outline: [[0, 2025], [0, 2130], [7785, 2130], [7785, 0], [2235, 0]], rotations: [0]}
  - {id: p2, quantity: 3, outline: [[2760, 2475], [6060, 2475], [6060, 0], [0, 0]], rotations: [0]}
  - {id: p3, quantity: 3, outline: [[0, 2127], [5328, 2127], [2871, 0], [0, 0]], rotations: [0]}
  - {id: p4, quantity: 3, outline: [[0, 1050], [2235, 2130], [7785, 2130], [7785, 0], [0, 0]], rotations: [0]}
  - {id: p5, quantity: 3, outline: [[0, 3024], [3357, 3024], [0, 0]], rotations: [0]}
  - {id: p6, quantity: 3, outline: [[0, 2850], [5850, 2850], [2730, 0], [0, 0]], rotations: [0]}
  - {id: p7, quantity: 3, outline: [[0, 1785], [2550, 1785], [2550, 0], [0, 0]], rotations: [0]}
  - {id: p8, quantity: 3, outline: [[0, 2220], [5940, 2220], [5940, 0], [2310, 0]], rotations: [0]}
  - {id: p9, quantity: 3, outline: [[0, 2550], [3015, 2550], [6060, 0], [0, 0]], rotations: [0]}
  - {id: p10, quantity: 3, outline: [[0, 3054], [3390, 3054], [3390, 0]], rotations: [0]}
  - {id: p11, quantity: 3, outline: [[0, 2127], [2871, 2127], [5328, 0], [0, 0]], rotations: [0]}
  - {id: p12, quantity: 3, outline: [[3390, 3054], [3390, 0], [0, 0]], rotations: [0]}
