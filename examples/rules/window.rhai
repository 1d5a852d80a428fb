// The cutter works in windows of 2 m, and no part may lie across the edge of one.

fn options() {
    #{ window: 2000.0 }
}

fn veto(candidate, options) {
    let bounds = candidate.bounds;
    floor(bounds.left / options.window) != floor(bounds.right / options.window)
}
