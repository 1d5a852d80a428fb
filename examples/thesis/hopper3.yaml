# Problem EH003 of Kendall's thesis (2000): rectangles from Hopper and Turton's category 1, unrotated.
# The shortest length is 20.
version: 1
name: hopper3
stock:
  - {id: roll, roll: 20}
parts:
  - {id: p0, rect: [14, 4], rotations: [0]}
  - {id: p1, rect: [2, 5], rotations: [0]}
  - {id: p2, rect: [2, 2], rotations: [0]}
  - {id: p3, rect: [7, 9], rotations: [0]}
  - {id: p4, rect: [5, 5], rotations: [0]}
  - {id: p5, rect: [5, 2], rotations: [0]}
  - {id: p6, rect: [7, 7], rotations: [0]}
  - {id: p7, rect: [5, 3], rotations: [0]}
  - {id: p8, rect: [5, 6], rotations: [0]}
  - {id: p9, rect: [2, 3], rotations: [0]}
  - {id: p10, rect: [2, 6], rotations: [0]}
  - {id: p11, rect: [6, 4], rotations: [0]}
  - {id: p12, rect: [3, 6], rotations: [0]}
  - {id: p13, rect: [3, 10], rotations: [0]}
  - {id: p14, rect: [3, 6], rotations: [0]}
  - {id: p15, rect: [3, 10], rotations: [0]}
