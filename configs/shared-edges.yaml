version: 1
description: The steps for the objective `cut-length`.
steps:
  - use: bottom-left
    criteria: [min-length, bottom-left]
    with: {detail: 0.05}
    budget: 20%
  - use: legal-start       # returns at once unless there are rules
    criteria: [min-length, bottom-left]
    budget: 10%
  - use: regroup           # returns at once unless parts belong together
    budget: 10%
  - use: lattice           # returns at once unless there are many copies of few shapes
    budget: 10%
  - use: overlap-search
    budget: 25%
  - use: share-edges
