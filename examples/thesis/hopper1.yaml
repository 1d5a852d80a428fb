# Problem EH001 of Kendall's thesis (2000): rectangles from Hopper and Turton's category 1, unrotated.
# The shortest length is 20.
version: 1
name: hopper1
stock:
  - {id: roll, roll: 20}
parts:
  - {id: p0, rect: [12, 2], rotations: [0]}
  - {id: p1, rect: [12, 7], rotations: [0]}
  - {id: p2, rect: [6, 8], rotations: [0]}
  - {id: p3, rect: [6, 3], rotations: [0]}
  - {id: p4, rect: [5, 3], rotations: [0]}
  - {id: p5, rect: [5, 5], rotations: [0]}
  - {id: p6, rect: [12, 3], rotations: [0]}
  - {id: p7, rect: [7, 3], rotations: [0]}
  - {id: p8, rect: [7, 5], rotations: [0]}
  - {id: p9, rect: [6, 2], rotations: [0]}
  - {id: p10, rect: [2, 3], rotations: [0]}
  - {id: p11, rect: [2, 4], rotations: [0]}
  - {id: p12, rect: [4, 3], rotations: [0]}
  - {id: p13, rect: [4, 4], rotations: [0]}
  - {id: p14, rect: [2, 9], rotations: [0]}
  - {id: p15, rect: [2, 11], rotations: [0]}
