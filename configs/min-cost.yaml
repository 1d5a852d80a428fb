version: 1
description: The default for placing everything on the cheapest sheets, remnants or hides.
steps:
  - use: bottom-left
    criteria: [min-length, bottom-left]
    with: {detail: 0.05}
  - use: lattice
    budget: 20%
  - use: overlap-search
