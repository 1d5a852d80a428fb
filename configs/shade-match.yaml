version: 1
description: Cuts parts with the same `shade` near each other.
constraints:
  - script: ../scripts/shade_match.rhai
