version: 1
plugins: [build/clamps]
constraints:
  - use: guillotine
    with: {stages: 2, first_cut: horizontal, trimming: true, least_offcut: 0.05}
without: [quality-zones]
steps:
  - {use: path-relinking, with: {strip_iterations: 200, strip_alpha: 0.9, elite: 5}}
  - saw-search
