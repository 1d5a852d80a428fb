// Ends each part as far left as it can, and rather low than high.

fn options() {
    #{ gravity: #{ default: 0.1, least: 0, help: "How much height counts against length." } }
}

// Called for each legal position of a part. The lowest score wins.
// With a third parameter, `nest`, it can also look at what is placed.
fn score(candidate, options) {
    candidate.bounds.right + options.gravity * candidate.bounds.top
}
