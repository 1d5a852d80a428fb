version: 1
description: The default for a roll.
steps:
  - use: bottom-left
    criteria: [min-length, bottom-left]
    with: {detail: 0.05}   # rough outlines give a valid layout at once
  - use: overlap-search
