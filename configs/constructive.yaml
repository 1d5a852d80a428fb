version: 1
description: Places the parts one by one, in ever better orders. The default where no other search can honour the rules.
steps:
  - use: bottom-left
    criteria: [min-length, bottom-left]
  - use: simulated-annealing
    criteria: [min-length, bottom-left]
    # Cool enough to keep what is good in the greedy order.
    with: {evaluation: objective, neighbour: mixed, rotation: 0, calibration: 30, acceptance: 0.0001, detail: 0.005}
  - use: compaction
    budget: 5%
