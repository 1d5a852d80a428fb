// The first 2 units stay free.
fn options() { #{ unit: 1.0 } }
fn penalty(candidate, options) { 2.0 * options.unit - candidate.bounds.left }
