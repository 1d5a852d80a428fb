version: 1
description: Nests two sheets anew at a time. A script divides the job, and the overlap search solves the pieces.
steps:
  - use: bottom-left
    criteria: [min-length, bottom-left]
  - script: ../scripts/pairs_of_sheets.rhai
    inner: {use: overlap-search}
