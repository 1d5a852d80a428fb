# The default for a pipeline with the `guillotine` constraint. On its own: two stages, trimmed, in either direction.
version: 1
constraints:
  - use: guillotine
  - use: quality-zones
  - use: directionality
steps:
  - use: saw-search
