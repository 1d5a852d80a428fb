layers:
  hole: [window*]
colours:
  outline: ["#0000ff"]
sheets:
  sizes: [300x200]
