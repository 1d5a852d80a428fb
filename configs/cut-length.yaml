version: 1
description: Saves cutting as well as material, by giving parts edges to share under `--common-lines`.
objective:
  use: cut-length
