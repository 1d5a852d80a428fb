version: 1
spacing: 2
parts:
  - {id: body, rect: [500, 700], quantity: 2, material: shell, priority: 1, columns: {Style: 12}}
  - {id: cuff, rect: [200, 100], quantity: 3, material: rib, spare: 4, banding: {top: tape}}
  - {id: yoke, rect: [300, 200], material: lining}
stock:
  - {id: rib, roll: 402, material: rib}
  - {id: wide, roll: 1402, quantity: 3}
