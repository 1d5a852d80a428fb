sheets:
  - {stock: sheet, placements: [{part: ring, x: 20, y: 20}]}
unplaced: [{part: plate, quantity: 2, reason: none}, {part: strip, quantity: 2}, {part: hook}]
