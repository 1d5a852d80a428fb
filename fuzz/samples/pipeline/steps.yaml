version: 1
description: A sample.
engine: {rotation_steps: 8, cache_megabytes: 100}
constraints: [quality-zones, {use: directionality}]
steps:
  - use: bottom-left
    criteria: [min-length, {use: offset-contact, with: {offset: 0.2}}]
    budget: 2s
  - use: genetic
    criteria: [min-convex-hull]
    with: {population: 10, local_iterations: 35, placement: rows}
    inner: {use: hill-climbing, with: {neighbourhood: 5}}
    budget: 500
  - {use: overlap-search, with: {patience: 400, cut: 0.01}, budget: 40%}
  - {use: leather-vns, with: {moves: "1234", windows: "10-50, 50-100", groups: 5}}
  - compaction
