version: 1
description: The default for a pipeline with an `objective` of its own.
# Less material is seldom against an objective's wishes, so the steps before the last seek that.
steps:
  - use: bottom-left
    criteria: [min-length, bottom-left]
    with: {detail: 0.05}
    budget: 40%
  - use: legal-start
    criteria: [min-length, bottom-left]
    budget: 20%
  - use: regroup
    budget: 15%
  - use: best-fit
    budget: 10%
  - use: overlap-search
    budget: 35%
  - use: steer
