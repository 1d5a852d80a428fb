version: 1
description: Leaves the offcut as a strip along the top edge of one sheet.
objective:
  script: ../scripts/top_offcut.rhai
