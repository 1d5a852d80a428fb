import: {conventions: drawings-conventions.yaml}
parts:
  - file: drawings-sheet.svg
    import: {frame: true, split: true, skip_broken: true, mark_layers: ["Badge#0000ff:solid"]}
  - file: drawings-pattern.dxf
    import: {sizes: {M: 2}, pairs: true}
