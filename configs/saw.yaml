# The default for a pipeline with the `guillotine` constraint. On its own: two stages, trimmed, in either direction.
version: 1
constraints:
  - use: guillotine
  - use: quality-zones
  - use: directionality
steps:
  - use: legal-start   # returns at once unless parts belong together
    with: {retries: 0}
    budget: 10%
  - use: sets
    with: {only_for_setups: true}
    inner: {use: saw-search}
    budget: 30%
  - use: patterns
    with: {only_for_setups: true}
    inner: {use: saw-search}
    budget: 40%
  - use: saw-search
