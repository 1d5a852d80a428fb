# Four small bookcases from veneered plywood: two sizes of sheet to buy, and a remnant that costs nothing.
#   marquetry solve examples/bookcases.yaml -o bookcases.svg
version: 1
name: bookcases
spacing: 6    # the router bit
margin: 10
parts:
  - id: side    # tapered, with a hand hold and an arch between its feet
    quantity: 8
    outline: [[0, 0], [900, 0], [900, 170], [880, 190], [0, 320], [0, 260], [40, 230], [55, 160], [40, 90], [0, 60]]
    holes:
      - [[810, 45], [845, 45], [845, 145], [810, 145]]
    mirror: true
    grain: 0
  - id: lower-shelf
    quantity: 4
    rect: [560, 295]
    grain: 0
  - id: middle-shelf
    quantity: 4
    rect: [560, 250]
    grain: 0
  - id: upper-shelf
    quantity: 4
    rect: [560, 205]
    grain: 0
  - id: rail
    quantity: 4
    outline: [[0, 0], [560, 0], [560, 60], [420, 95], [280, 105], [140, 95], [0, 60]]
    grain: 0
  - id: bracket    # out of sight, so any direction will do
    quantity: 16
    outline: [[0, 0], [110, 0], [110, 20], [20, 110], [0, 110]]
stock:
  - {id: full-sheet, rect: [2440, 1220], cost: 96, grain: 0}
  - {id: half-sheet, rect: [1220, 1220], cost: 55, grain: 0}
  - id: remnant
    outline: [[0, 0], [1300, 0], [1300, 380], [700, 380], [700, 720], [0, 720]]
    holes:    # a dent
      - [[1180, 290], [1230, 290], [1230, 340], [1180, 340]]
    cost: 0
    grain: 0
