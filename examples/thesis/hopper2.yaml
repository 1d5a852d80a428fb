# Problem EH002 of Kendall's thesis (2000): rectangles from Hopper and Turton's category 1, unrotated.
# The shortest length is 20.
version: 1
name: hopper2
stock:
  - {id: roll, roll: 20}
parts:
  - {id: p0, rect: [1, 4], rotations: [0]}
  - {id: p1, rect: [5, 4], rotations: [0]}
  - {id: p2, rect: [4, 9], rotations: [0]}
  - {id: p3, rect: [5, 3], rotations: [0]}
  - {id: p4, rect: [9, 3], rotations: [0]}
  - {id: p5, rect: [4, 1], rotations: [0]}
  - {id: p6, rect: [3, 5], rotations: [0]}
  - {id: p7, rect: [1, 4], rotations: [0]}
  - {id: p8, rect: [5, 5], rotations: [0]}
  - {id: p9, rect: [2, 7], rotations: [0]}
  - {id: p10, rect: [3, 9], rotations: [0]}
  - {id: p11, rect: [13, 3], rotations: [0]}
  - {id: p12, rect: [8, 2], rotations: [0]}
  - {id: p13, rect: [4, 15], rotations: [0]}
  - {id: p14, rect: [4, 5], rotations: [0]}
  - {id: p15, rect: [6, 10], rotations: [0]}
  - {id: p16, rect: [2, 7], rotations: [0]}
