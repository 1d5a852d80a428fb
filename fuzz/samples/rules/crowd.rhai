// At most five parts lie on a sheet.
fn options() { #{ unit: 1.0 } }
fn veto(candidate, options, nest) { nest.placements(candidate.sheet).len() >= 5 }
