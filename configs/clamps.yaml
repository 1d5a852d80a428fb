version: 1
description: The default search, with parts kept off each stock's `clamps`.
constraints:
  - script: ../scripts/clamps.rhai
