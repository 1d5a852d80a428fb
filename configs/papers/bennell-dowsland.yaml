version: 1
description: Bennell and Dowsland's tabu thresholding on no-fit polygons, with linear programming (their OPTNofit).
steps:
  - use: tabu-thresholding
    # One search from a random layout. It ends after 5000 moves or more, once 2000 have brought no gain.
    with: {neighbourhood: no-fit, optimise: true, start: random, restart: false}
