# The 18 mm oak-veneered boards of a small kitchen: three base units, a drawer unit, a larder and four wall units.
#
#   marquetry solve examples/kitchen.yaml --pipeline saw -o kitchen.svg -o cuts.csv
#
# The grain runs along each board's length, and along the first size of each part that shows.
# Parts without `grain` are hidden, and may lie either way.
version: 1
name: kitchen
units: mm
spacing: 3.2   # the blade's kerf
margin: 10     # trimmed off each factory edge
stock:
  - {id: oak-board, rect: [2800, 2070], cost: 168, grain: 0}
  - {id: oak-half-board, rect: [2800, 1030], cost: 96, grain: 0}
  - {id: oak-remnant, rect: [1350, 820], cost: 0, quantity: 1, grain: 0}
parts:
  - {id: base-side, rect: [720, 560], quantity: 8, grain: 0}
  - {id: base-floor-600, rect: [564, 560], quantity: 3}
  - {id: base-floor-800, rect: [764, 560], quantity: 1}
  - {id: base-rail-600, rect: [564, 100], quantity: 6}
  - {id: base-rail-800, rect: [764, 100], quantity: 2}
  - {id: base-shelf, rect: [562, 520], quantity: 2}
  - {id: base-door-600, rect: [716, 596], quantity: 2, grain: 0}
  - {id: base-door-400, rect: [716, 396.5], quantity: 2, grain: 0}
  - {id: drawer-front-low, rect: [596, 140], quantity: 1, grain: 0}
  - {id: drawer-front-deep, rect: [596, 285], quantity: 2, grain: 0}
  - {id: larder-side, rect: [2140, 560], quantity: 2, grain: 0}
  - {id: larder-deck, rect: [564, 560], quantity: 3}
  - {id: larder-shelf, rect: [562, 520], quantity: 3}
  - {id: larder-door-upper, rect: [1416, 596], quantity: 1, grain: 0}
  - {id: larder-door-lower, rect: [716, 596], quantity: 1, grain: 0}
  - {id: wall-side, rect: [720, 320], quantity: 8, grain: 0}
  - {id: wall-deck, rect: [564, 320], quantity: 8, grain: 0}
  - {id: wall-shelf, rect: [562, 290], quantity: 8}
  - {id: wall-door, rect: [716, 596], quantity: 4, grain: 0}
  - {id: plinth, rect: [2600, 150], quantity: 1, grain: 0}
  - {id: plinth-larder, rect: [600, 150], quantity: 1, grain: 0}
