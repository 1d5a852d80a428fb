fn declare() {
    keep_off_stock(2, 1, "on scrap");
    keep_on_grid(2, 0, [0, 0], [1, 1], [2, 0], 0, "off its grid");
    keep_on_one_sheet([0, 2], "away from the back");
    keep_within_span([2], 100, "too spread out");
    keep_within_reach([1], 100, "too far from the other arm");
    mark_part_point(2, "peg", [0, 0]);
    mark_stock_grid(1, "pegs", [1, 1], [2, 0]);
}

fn penalty(candidate) {
    2 - candidate.bounds.left
}
