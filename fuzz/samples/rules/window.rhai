// No part lies across a multiple of 9.
fn options() { #{ unit: 1.0 } }
fn veto(candidate, options) {
    floor(candidate.bounds.left / options.unit / 9.0 + 0.001) < floor(candidate.bounds.right / options.unit / 9.0 - 0.001)
}
