version: 1
@PLUGINS@
steps:
  - @COMPONENT@
    with: {noise: 0.5}
    criteria: [min-length, bottom-left]
