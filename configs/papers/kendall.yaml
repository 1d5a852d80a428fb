version: 1
description: The memetic genetic algorithm of Kendall's thesis, on its row decoder. The thesis runs 7000 iterations.
steps:
  - use: genetic
    criteria: [min-convex-hull]
    with: {population: 10, local_iterations: 35, placement: rows, evaluation: rows}
    inner:
      use: hill-climbing
      criteria: [min-convex-hull]
      with: {neighbourhood: 5, placement: rows, evaluation: rows}
