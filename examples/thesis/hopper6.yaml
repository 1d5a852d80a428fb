# Problem EH006 of Kendall's thesis (2000): rectangles from Hopper and Turton's category 2, unrotated.
# The shortest length is 15.
version: 1
name: hopper6
stock:
  - {id: roll, roll: 40}
parts:
  - {id: p0, rect: [7, 12], rotations: [0]}
  - {id: p1, rect: [7, 7], rotations: [0]}
  - {id: p2, rect: [1, 7], rotations: [0]}
  - {id: p3, rect: [1, 5], rotations: [0]}
  - {id: p4, rect: [2, 3], rotations: [0]}
  - {id: p5, rect: [2, 6], rotations: [0]}
  - {id: p6, rect: [2, 7], rotations: [0]}
  - {id: p7, rect: [2, 5], rotations: [0]}
  - {id: p8, rect: [1, 3], rotations: [0]}
  - {id: p9, rect: [1, 6], rotations: [0]}
  - {id: p10, rect: [6, 12], rotations: [0]}
  - {id: p11, rect: [6, 9], rotations: [0]}
  - {id: p12, rect: [2, 12], rotations: [0]}
  - {id: p13, rect: [2, 7], rotations: [0]}
  - {id: p14, rect: [3, 10], rotations: [0]}
  - {id: p15, rect: [1, 4], rotations: [0]}
  - {id: p16, rect: [1, 5], rotations: [0]}
  - {id: p17, rect: [3, 16], rotations: [0]}
  - {id: p18, rect: [3, 5], rotations: [0]}
  - {id: p19, rect: [2, 4], rotations: [0]}
  - {id: p20, rect: [2, 5], rotations: [0]}
  - {id: p21, rect: [3, 10], rotations: [0]}
  - {id: p22, rect: [3, 9], rotations: [0]}
  - {id: p23, rect: [3, 16], rotations: [0]}
  - {id: p24, rect: [3, 5], rotations: [0]}
