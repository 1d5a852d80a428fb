# Test data 1 of Kendall's thesis (2000): rectangles from Christofides and Whitlock (1977), at twice their size.
# The shortest length is 140.
version: 1
name: christofides
stock:
  - {id: roll, roll: 80}
parts:
  - {id: p0, quantity: 2, rect: [14, 60], rotations: [0]}
  - {id: p1, quantity: 2, rect: [26, 22], rotations: [0]}
  - {id: p2, rect: [44, 42], rotations: [0]}
  - {id: p3, rect: [26, 62], rotations: [0]}
  - {id: p4, rect: [70, 18], rotations: [0]}
  - {id: p5, quantity: 2, rect: [48, 18], rotations: [0]}
  - {id: p6, rect: [28, 20], rotations: [0]}
  - {id: p7, quantity: 2, rect: [16, 28], rotations: [0]}
  - {id: p8, rect: [16, 24], rotations: [0]}
