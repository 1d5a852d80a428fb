// A criterion: the position where the part touches most, without straying far to the right.

fn options() {
    #{
        reach: #{ default: 0.05, least: 0, help: "Gaps up to this share of the part's size count as contact." },
        pull: #{ default: 0.3, least: 0, help: "The share of contact that is given up to end one part size further left." },
    }
}

// Runs once on each thread. What it puts in `this` is there in every later call.
fn setup() {
    this.sizes = parts().map(|part| sqrt(part.area));
}

// All candidates are poses of one part, so the engine can measure their contact in one call.
fn score_all(candidates, options, nest) {
    let size = this.sizes[candidates[0].part];
    let pull = options.pull / size;
    let shares = nest.contact(candidates, options.reach * size);
    candidates.zip(shares, |candidate, share| pull * candidate.bounds.right - share)
}
