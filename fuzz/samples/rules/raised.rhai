// The first part stays 1 unit above the x axis.
fn options() { #{ unit: 1.0 } }
fn check(layout, options) {
    for sheet in 0..layout.sheets().len() {
        for placed in layout.placements(sheet) {
            if placed.part == 0 && placed.bounds.bottom < options.unit { fault(sheet, "it lies too low"); }
        }
    }
}
