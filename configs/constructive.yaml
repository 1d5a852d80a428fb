version: 1
description: The default when a constraint vetoes placements, which the overlap search cannot honour.
steps:
  - use: bottom-left
    criteria: [min-length, bottom-left]
