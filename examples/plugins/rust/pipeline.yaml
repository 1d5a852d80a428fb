version: 1
plugins: [../../../target/release/near_copies]
steps:
  - use: bottom-left
    criteria: [near-copies]
