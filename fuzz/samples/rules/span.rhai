// The copies of the first part lie within 12 units, on one sheet.
fn options() { #{ unit: 1.0 } }
fn declare(options) { keep_within_span([0], 12.0 * options.unit, "too spread out"); }
