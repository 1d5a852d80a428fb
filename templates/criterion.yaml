version: 1
@PLUGINS@
steps:
  - script: marquetry/annealing.rhai
    criteria:
      - @COMPONENT@
        with: {gravity: 0.1}
