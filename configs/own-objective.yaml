version: 1
description: The default for a pipeline with an `objective` of its own.
steps:
  - use: bottom-left
    criteria: [min-length, bottom-left]
    with: {detail: 0.05}
  - use: legal-start
    criteria: [min-length, bottom-left]
    budget: 20%
  - use: regroup
    budget: 15%
  - use: overlap-search   # less material is seldom against an objective's wishes
    budget: 35%
  - use: steer
