# Alves, Brás, Valério de Carvalho and Pinto, "A Variable Neighborhood Search Algorithm for the Leather Nesting
# Problem", Mathematical Problems in Engineering, 2012. plugins/leather-vns/src/lib.rs lists each departure.
version: 1
description: The leather method of Alves et al. (2012), on one hide after another.
engine: {rotation_steps: 8}   # parts that may turn freely take multiples of 45°
constraints:
  - use: quality-zones
  - use: directionality
steps:
  - use: leather-vns
    with:
      # The paper's tuned settings (section 6.2).
      moves: "1234"
      windows: 10-50
      worst: 3
      substitutes: 3
      widen: false
      pack_last: false
      # The paper gives no value for these.
      groups: 5
      offset: 0.1
      detail: 0.005
