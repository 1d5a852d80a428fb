version: 1
description: The default for a roll.
steps:
  - use: lattice           # comes first for more copies than can be placed one by one
    with: {copies: 50000}
    budget: 50%
  - use: bottom-left
    criteria: [min-length, bottom-left]
    with: {detail: 0.05}   # rough outlines give a valid layout at once
    budget: 45%
  - use: legal-start       # returns at once unless there are rules
    criteria: [min-length, bottom-left]
    budget: 20%
  - use: lattice           # returns at once unless there are many copies of few shapes
    budget: 10%
  - use: best-fit          # returns at once unless there are many parts
    budget: 10%
  - use: blocks            # returns at once unless the order is long, or made of sets
    inner: {use: overlap-search}
    budget: 95%
  - use: overlap-search
