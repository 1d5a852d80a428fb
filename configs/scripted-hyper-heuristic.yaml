version: 1
description: A script that learns which change to the part order pays, placing by a scripted contact criterion.
steps:
  - script: ../scripts/hyper_heuristic.rhai
    criteria: [{script: ../scripts/contact.rhai}]
