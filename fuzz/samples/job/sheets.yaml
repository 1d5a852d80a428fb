version: 1
name: Sample
units: mm
objective: min-cost
spacing: 2
margin: 1
parts:
  - &plate {id: plate, rect: [40, 30], quantity: 2, rotations: [0, 180], grain: 0, grain_tolerance: 3, one_way: true}
  - {<<: *plate, id: strip, rect: [50, 5], value: 3}
  - {id: ring, circle: 30, holes: [[[-5, -5], [5, -5], [0, 5]]], rotations: any}
  - id: hook
    outline: [[0, 0], [19, 0], [19, 19], [9, 4]]
    mirror: true
    quality: B
    zones: [{quality: D, rect: [9, 2]}]
stock:
  - {id: sheet, rect: [200, 100], cost: 5, quantity: unlimited, grain: 0}
  - id: hide
    outline: [[0, 0], [150, 10], [140, 120], [5, 100]]
    holes: [[[70, 50], [80, 50], [75, 60]]]
    zones: [{quality: C, circle: 40}]
    grain_regions: [{grain: 75, outline: [[100, 0], [150, 0], [150, 50]]}]
