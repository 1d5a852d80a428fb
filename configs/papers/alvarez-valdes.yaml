# Alvarez-Valdes, Martí, Tamarit and Parajón, "GRASP and Path Relinking for the Two-Dimensional Two-Stage
# Cutting-Stock Problem", INFORMS Journal on Computing 19(2), 2007: their PR(2000, 200).
# For the other direction, add `--set guillotine.first_cut=vertical`. plugins/two-stage/src/lib.rs lists each departure.
version: 1
constraints:
  - use: guillotine
    with: {stages: 2, first_cut: horizontal, trimming: true}
  - use: directionality
steps:
  - use: path-relinking
    with:
      strip_iterations: 200
      strip_alpha: 0.9
      knapsack: exact
      strip_value: relative
      merge_last: true
      improve_strips: true
      refill: bottom-left
      piece_iterations: 2000
      piece_alpha: 0.75
      improve_pieces: two-for-one
      elite: 5
      improve_paths: false

# The paper's other methods, with its settings. Put one in place of the step above.
#
#   - use: bottom-left-strips                 # BLP
#   - use: bottom-left-strips                 # GBLP
#     with: {random_orders: 1000}
#   - use: grasp-strips                       # GRASP_Strip
#     with: {strip_iterations: 200, strip_alpha: 0.9, merge_last: true, refill: bottom-left}
#   - use: grasp-pieces                       # GRASP_Piece; with two-for-one, GRASP_PieceExt
#     with: {piece_iterations: 2000, piece_alpha: 0.75, improve_pieces: one-for-one}
