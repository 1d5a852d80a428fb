version: 1
units: mm
spacing: 2
common_lines: true
files:
  edits-plate.svg: {import: {cut_layers: ["#000000", "#0000ff"]}}
parts:
  - {id: edits-plate, quantity: 3, rotations: [0, 180], material: felt, priority: 1}
  - {id: strip, rect: [90, 10]}
stock:
  - {id: 500x500, remove: true}
  - {id: offcut, rect: [300, 200], quantity: 1, cost: 4}
