version: 1
description: The overlap search for rolls, as a script.
steps:
  - use: bottom-left
  - script: ../scripts/overlap_search.rhai
