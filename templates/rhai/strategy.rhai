// Places the parts in many orders, each a little off largest-first.

fn describe() {
    #{ every_worker: true }
}

fn options() {
    #{ noise: #{ default: 0.5, least: 0, help: "How far an order strays from largest-first." } }
}

fn run(options) {
    let noise = 0;
    loop {
        // A nest is a layout that is always legal. The step's criteria choose where each part goes.
        let nest = new_nest(0.005);
        let order = [];
        for part in parts() {
            for copy in 0..nest.remaining(part) {
                order.push(#{ part: part.index, rank: part.area * (1 + noise * random()) });
            }
        }
        order.sort(|a, b| sign(b.rank - a.rank));
        for entry in order {
            nest.place_best(entry.part);
        }

        // The engine checks the layout, and keeps it if it is the best so far.
        if offer(nest.to_layout()) {
            print(`length ${best_figures().length}`);
        }
        if !spend(1) {
            return;
        }
        noise = options.noise;
    }
}
