version: 1
description: Ekkachai and Nilagupta's hybrid of a genetic algorithm and tabu search. The paper runs 2000 iterations.
steps:
  - use: genetic-tabu
    criteria: [two-phase]
    # The paper's other settings are mutation_rate 0.01, neighbourhood 20 and list_size 50.
    with: {mutation_rate: 0.05, neighbourhood: 5, list_size: 30, placement: cluster}
