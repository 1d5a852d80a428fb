// A constraint: keeps parts off the clamps that hold the stock.
//
// In the job, a stock lists them as `clamps: [[left, bottom, right, top], …]`.

fn describe() {
    #{ claims: ["stock.clamps"] }
}

fn options() {
    #{ clearance: #{ default: 0.0, least: 0, help: "The room that the cutting head needs around a clamp." } }
}

// What is declared here goes into the engine's no-fit polygons, so the search never calls the script.
fn declare(options) {
    for stock in stocks() {
        let clamps = stock_key(stock, "clamps") ?? [];
        if type_of(clamps) != "array" {
            blame_stock(stock, "clamps");
            throw "`clamps` must be a list of [left, bottom, right, top]";
        }
        for (corners, index) in clamps {
            let region = ();
            try {
                region = rectangle(corners).offset(options.clearance);
            } catch (cause) {
                blame_stock(stock, `clamps/${index}`);
                throw `a clamp must be [left, bottom, right, top] (${cause})`;
            }
            mark_stock_region(stock, "clamp", region);
            for part in parts() {
                keep_out(part, part_shape(part), stock, region, "on a clamp");
            }
        }
    }
}
