// A strategy for rolls: makes the layout too short, then moves parts until none overlaps, again and again.

fn describe() {
    #{ every_worker: true, objectives: ["min-length"] }
}

fn options() {
    #{
        patience: #{ default: 200, least: 1, help: "Sweeps without progress before an attempt is given up." },
        exploring: #{ default: 0.8, least: 0, most: 1, help: "The share of the budget before the last squeeze." },
        cut: #{ default: 0.005, least: 0, most: 0.5, help: "The share of the length that each attempt takes out." },
    }
}

// Sweeps until nothing overlaps, and offers that layout; otherwise returns the nearest miss.
// Pairs that keep overlapping grow heavier, which drives them apart.
fn separate(overlap, patience, end) {
    let miss = #{ total: overlap.total(), snapshot: overlap.snapshot() };
    let idle = 0;
    overlap.reset_weights();
    while miss.total > 0 && idle < patience && progress() < end && spend(1) {
        overlap.sweep();
        let total = overlap.total();
        idle = if total < 0.98 * miss.total { 0 } else { idle + 1 };
        if total < miss.total {
            miss = #{ total: total, snapshot: overlap.snapshot() };
        }
        overlap.reweigh(1.1, 1.5, 0.97);
    }
    if miss.total > 0 {
        return miss;
    }
    offer(overlap.to_layout());
    return;
}

// Loads the best layout of any worker, and takes a share of its length out at a random place.
fn shorten(overlap, fraction) {
    overlap.load(best());
    let length = overlap.limit(0);
    overlap.resize(0, length * (1 - fraction), length * random())
}

// The largest of three items drawn at random.
fn large(items, areas) {
    let drawn = [0, 1, 2].map(|| random_below(items.len()));
    drawn.reduce(|a, b| if areas[items[a].part] > areas[items[b].part] { a } else { b }, drawn[0])
}

// Swaps two large parts of different shapes.
fn kick(overlap) {
    let items = overlap.items();
    let areas = parts().map(|part| part.area);
    for attempt in 0..20 {
        let first = large(items, areas);
        let second = large(items, areas);
        if items[first].part != items[second].part && overlap.swap(first, second) {
            return;
        }
    }
}

fn run(options) {
    if (best_figures()?.placed ?? 0) == 0 {
        return warn("there is no layout to shorten: let another step make one first");
    }
    let overlap = new_overlap();

    // Explore on coarse outlines: stay at one length, restarting from near misses, until some worker gets there.
    let cut = 4 * options.cut;
    let from = 0;
    let misses = [];
    while progress() < options.exploring && spend(1) {
        if best_figures().length != from || misses.is_empty() {
            from = best_figures().length;
            misses.clear();
            if !shorten(overlap, cut) { break; }
        } else {
            overlap.restore(misses[to_int(random() ** 3 * misses.len())].snapshot);
            kick(overlap);
        }
        let miss = separate(overlap, options.patience, options.exploring);
        if miss != () && cut > options.cut {
            cut = options.cut;
        } else if miss != () {
            misses.push(miss);
            misses.sort(|a, b| sign(a.total - b.total));
            misses.truncate(100);
        }
    }

    // Squeeze on fine outlines, with ever smaller cuts.
    overlap.tune("detail", 0.0005);
    let cut = 0.002;
    while spend(1) {
        let worked = shorten(overlap, cut) && separate(overlap, options.patience / 2, 1) == ();
        cut = if worked { min(1.5 * cut, 0.002) } else { max(0.8 * cut, 0.00002) };
    }
}
