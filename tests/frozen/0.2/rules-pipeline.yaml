version: 1
constraints:
  - script: rules-constraint.rhai
without: [directionality]
objective:
  script: rules-objective.rhai
