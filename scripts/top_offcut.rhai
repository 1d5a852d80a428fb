// An objective: the cheapest sheets, with the offcut as a strip along the top edge of one of them.

fn describe() {
    #{ objectives: ["min-cost"] }
}

// The sheet that has the most valuable strip above its parts, with the strip and its value.
fn best_strip(layout) {
    let stocks = stocks();
    let best = #{ sheet: 0, bounds: (), value: 0.0 };
    for (sheet, index) in layout.sheets() {
        let stock = stocks[sheet.stock];
        let strip = stock.bounds;
        for placed in layout.placements(index) {
            strip.bottom = max(strip.bottom, placed.bounds.top + max(margin(), spacing()));
        }
        let value = stock.cost * strip.height() / stock.bounds.height();
        if value > best.value {
            best = #{ sheet: index, bounds: strip, value: value };
        }
    }
    best
}

// Lower is better: what the sheets cost, less what is left of them.
fn rank(layout) {
    layout.figures().cost - best_strip(layout).value
}

fn annotate(layout) {
    let strip = best_strip(layout);
    if strip.value > 0.0 {
        let stock = layout.sheets()[strip.sheet].stock;
        layout.add_offcut(strip.sheet, stock_shape(stock).intersection(rectangle(strip.bounds)));
    }
}
