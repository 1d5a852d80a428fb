// A module: random changes to an order of parts, for searches that decode orders.
//
// Any script can `import "marquetry/orders" as orders;`

export const MOVES = ["swap", "shift", "advance", "reverse", "turn"];

// A copy of the order, changed by one of the moves.
fn changed(order, move) {
    let from = random_below(order.len());
    let to = random_below(order.len());
    let pick = order[from];
    switch move {
        "swap" => {
            order[from] = order[to];
            order[to] = pick;
        }
        "shift" => order.insert(to, order.remove(from)),
        "advance" => order.insert(max(0, from - 1 - random_below(4)), order.remove(from)),
        "reverse" => {
            let stretch = order.extract(from, 2 + random_below(5));
            stretch.reverse();
            order.splice(from, stretch.len(), stretch);
        }
        // Fixes the part's orientation, or leaves it to the criteria again.
        "turn" => {
            let turns = turns(pick.part, random_below(stocks().len()));
            pick.free = !pick.free || turns.is_empty();
            if !pick.free {
                pick.turn = turns[random_below(turns.len())];
            }
            order[from] = pick;
        }
        _ => throw `there is no move "${move}"`,
    }
    order
}

// The order's cost. Its layout is offered too, if it is the decoder's best.
fn evaluate(decoder, order) {
    let cost = decoder.cost(order);
    let layout = decoder.take_best();
    if layout != () {
        offer(layout);
    }
    cost
}
