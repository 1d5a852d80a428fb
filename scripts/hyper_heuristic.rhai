// A strategy: changes the order of the parts, and learns as it goes which kind of change pays on this job.

import "orders" as orders;

fn describe() {
    #{ every_worker: true }
}

fn options() {
    #{
        learning: #{ default: 0.05, least: 0, most: 1, help: "How far one result moves the rating of its move." },
        curiosity: #{ default: 0.2, least: 0, most: 1, help: "The share of moves that are picked regardless of rating." },
        memory: #{ default: 20, least: 1, most: 100000, help: "An order is kept if it is no worse than that of so many moves ago." },
        detail: #{ default: 0.005, least: 0, most: 1, help: "The share of area that simpler outlines may add." },
    }
}

// An index, drawn in proportion to the ratings.
fn draw(ratings) {
    let left = random() * ratings.reduce(|sum, rating| sum + rating, 0.0);
    for (rating, index) in ratings {
        left -= rating;
        if left < 0 {
            return index;
        }
    }
    random_below(ratings.len())
}

fn run(options) {
    let decoder = new_decoder(options.detail);
    let order = decoder.picks();
    let cost = orders::evaluate(decoder, order);
    let moves = orders::MOVES;
    // A rating is the recent share of a move's tries that improved the order.
    let ratings = moves.map(|| 0.5);
    let earlier = [];
    earlier.pad(options.memory, cost);
    while !order.is_empty() && spend(1) {
        let chosen = if random() < options.curiosity { random_below(moves.len()) } else { draw(ratings) };
        let next = orders::changed(order, moves[chosen]);
        let next_cost = orders::evaluate(decoder, next);
        let reward = if next_cost < cost { 1.0 } else { 0.0 };
        ratings[chosen] += options.learning * (reward - ratings[chosen]);
        if next_cost <= max(cost, earlier.shift()) {
            order = next;
            cost = next_cost;
        }
        earlier.push(cost);
    }
    print(`how often each move paid of late: ${moves.zip(ratings, |move, rating| `${move} ${round(100 * rating).to_int()} %`)}`);
}
