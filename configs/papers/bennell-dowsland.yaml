version: 1
description: Bennell and Dowsland's tabu thresholding on no-fit polygons, with linear programming (their OPTNofit).
steps:
  - use: tabu-thresholding
    with: {neighbourhood: no-fit, optimise: true}
