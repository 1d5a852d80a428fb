version: 1
description: The default for placing everything on the cheapest sheets, remnants or hides.
# Each step but `bottom-left` and the last returns at once from a job that is not of its kind.
steps:
  - use: lattice           # comes first for more copies than can be placed one by one
    with: {copies: 50000}
    budget: 50%
  - use: bottom-left
    criteria: [min-length, bottom-left]
    with: {detail: 0.05}
    budget: 40%
  - use: legal-start       # returns at once unless there are rules
    criteria: [min-length, bottom-left]
    budget: 20%
  - use: regroup           # returns at once unless parts belong together
    budget: 50%
  - use: lattice           # many copies of few shapes
    budget: 20%
  - use: sawn-start        # rectangles
    budget: 30%
  - use: best-fit          # plain stock
    budget: 55%
  - use: sets              # quantities with a common divisor
    inner: {use: overlap-search}
    budget: 35%
  - use: patterns          # many copies of each part
    inner: {use: overlap-search}
    budget: 65%
  - use: renest            # mixed stock, or parts that belong together
    inner: {use: overlap-search}
    budget: 35%
  - use: refill            # three sheets or more
    inner: {use: overlap-search}
    budget: 100%
  - use: overlap-search
