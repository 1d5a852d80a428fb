// The cutter works in windows of 1.5 m, and no part may lie across the edge of one.
const WINDOW = 1500.0;

fn veto(candidate) {
    let bounds = candidate.bounds;
    floor(bounds.left / global::WINDOW) != floor(bounds.right / global::WINDOW)
}

fn declare() {
    mark_stock_grid(0, "edge of a window", [0, 0], [global::WINDOW, 0]);
}
