version: 1
description: Simulated annealing over the part order with a bottom-left criterion, both as scripts.
steps:
  - script: ../scripts/annealing.rhai
    criteria: [{script: ../scripts/bottom_left.rhai}]
