version: 1
description: The memetic genetic algorithm of Kendall's thesis, on its row decoder. The thesis runs 7000 iterations.
steps:
  - use: genetic
    criteria: [min-convex-hull]
    # Where parts may turn, a mutation always turns one (section 8.4.1).
    with: {population: 10, local_iterations: 35, rotation: 1, placement: rows, positions: vertices, evaluation: rows}
    inner:
      use: hill-climbing
      criteria: [min-convex-hull]
      with: {neighbourhood: 5, placement: rows, positions: vertices, evaluation: rows}
