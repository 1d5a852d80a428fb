version: 1
engine: {rotation_steps: 8, cache_megabytes: 100}
steps:
  - use: bottom-left
    criteria: [min-length, {script: frozen_criterion.rhai}]
    with: {order: length, detail: 0.02}
  - script: frozen_search.rhai
    with: {patience: 20}
    budget: 40%
  - use: overlap-search
    with: {cut: 0.01, fillers: 0.1}
