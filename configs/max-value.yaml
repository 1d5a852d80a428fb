version: 1
description: The default for the most valuable parts that fit the stock at hand.
steps:
  - use: lattice           # comes first for more copies than can be placed one by one
    with: {copies: 50000}
    budget: 50%
  - use: bottom-left
    criteria: [bottom-left]
    with: {detail: 0.05}
    budget: 10%
  - use: legal-start       # returns at once unless there are rules
    criteria: [bottom-left]
    budget: 20%
  - use: lattice
    budget: 10%
  - use: best-fit          # takes most of its budget only if there are hundreds of parts
    budget: 75%
  - use: refill            # returns at once unless there are three sheets or more
    inner: {use: overlap-search}
    budget: 100%
  - use: overlap-search
