version: 1
description: The default for placing everything on the cheapest sheets, remnants or hides.
steps:
  - use: bottom-left
    criteria: [min-length, bottom-left]
    with: {detail: 0.05}
    budget: 40%
  - use: legal-start       # returns at once unless there are rules
    criteria: [min-length, bottom-left]
    budget: 20%
  - use: regroup           # returns at once unless parts belong together
    budget: 50%
  - use: lattice
    budget: 20%
  - use: overlap-search
