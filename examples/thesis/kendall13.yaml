# Test data 2 of Kendall's thesis (2000): polycarbonate panes for a conservatory.
version: 1
name: kendall13
stock:
  - {id: roll, roll: 6240}
parts:
  - {id: p0, outline: [[0, 3024], [3357, 0], [0, 0]], rotations: [0]}
  - {id: p1, outline: [[0, 2025], [0, 2130], [7785, 2130], [7785, 0], [2235, 0]], rotations: [0]}
  - {id: p2, outline: [[2760, 2475], [6060, 2475], [6060, 0], [0, 0]], rotations: [0]}
  - {id: p3, outline: [[0, 2127], [5328, 2127], [2871, 0], [0, 0]], rotations: [0]}
  - {id: p4, outline: [[0, 1050], [2235, 2130], [7785, 2130], [7785, 0], [0, 0]], rotations: [0]}
  - {id: p5, outline: [[0, 3024], [3357, 3024], [0, 0]], rotations: [0]}
  - {id: p6, outline: [[0, 2850], [5850, 2850], [2730, 0], [0, 0]], rotations: [0]}
  - {id: p7, outline: [[0, 1785], [2550, 1785], [2550, 0], [0, 0]], rotations: [0]}
  - {id: p8, outline: [[0, 2220], [5940, 2220], [5940, 0], [2310, 0]], rotations: [0]}
  - {id: p9, outline: [[0, 2550], [3015, 2550], [6060, 0], [0, 0]], rotations: [0]}
  - {id: p10, outline: [[0, 3054], [3390, 3054], [3390, 0]], rotations: [0]}
  - {id: p11, outline: [[0, 2127], [2871, 2127], [5328, 0], [0, 0]], rotations: [0]}
  - {id: p12, outline: [[3390, 3054], [3390, 0], [0, 0]], rotations: [0]}
