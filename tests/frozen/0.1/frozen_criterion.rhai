// A criterion: the leftmost position, and of those the lowest.

fn options() {
    #{
        downward_pull: #{ default: 0.0001, least: 0, help: "How much a unit of height counts against a unit of length." },
    }
}

// Called for each legal position of a part. The lowest score wins, and the pipeline's next criterion breaks ties.
fn score(candidate, options) {
    let bounds = candidate.bounds;
    bounds.left + options.downward_pull * bounds.bottom
}
