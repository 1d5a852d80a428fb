version: 1
description: Leaves the largest usable piece of one hide or sheet, whatever its shape.
objective:
  use: usable-remainder
steps:
  - use: bottom-left
    criteria: [min-length, bottom-left]
    with: {detail: 0.05}
  - use: legal-start       # returns at once unless there are rules
    criteria: [min-length, bottom-left]
    budget: 20%
  - use: regroup           # returns at once unless parts belong together
    budget: 15%
  - use: overlap-search    # for the fewest hides, and the least on the last
    budget: 55%
  - use: gather
  - use: steer
