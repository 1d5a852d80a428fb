version: 1
description: The default for a roll.
steps:
  - use: bottom-left
    criteria: [min-length, bottom-left]
    with: {detail: 0.05}   # rough outlines give a valid layout at once
  - use: lattice           # returns at once unless there are many copies of few shapes
    budget: 10%
  - use: overlap-search
