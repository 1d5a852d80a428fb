# A small job to try the plugin on.
version: 1
name: brackets
spacing: 2
stock:
  - {id: roll, roll: 500}
parts:
  - {id: angle, quantity: 6, outline: [[0, 0], [220, 0], [220, 60], [60, 60], [60, 180], [0, 180]]}
  - {id: gusset, quantity: 6, outline: [[0, 0], [160, 0], [0, 130]]}
  - {id: plate, quantity: 3, rect: [140, 90]}
  - {id: cover, quantity: 3, outline: [[0, 0], [200, 0], [160, 110], [40, 110]]@KEYS@}
