version: 1
constraints:
  - script: window.rhai
