version: 1
parts:
  - {id: back, rect: [40, 30], kit: chair, match: {at: [20, 15], within: 1}}
  - {id: arm, rect: [30, 12], quantity: 2, kit: chair, match: {at: [5, 5], set: arms}}
  - {id: tag, rect: [8, 8], quantity: 3}
stock:
  - {id: cloth, rect: [150, 80], repeat: [10, 10]}
  - {id: scrap, rect: [20, 20], quantity: 1}
