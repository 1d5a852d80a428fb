// A strategy: simulated annealing over the order in which the parts are placed.

import "orders" as orders;

fn describe() {
    #{ every_worker: true }
}

fn options() {
    #{
        hot: #{ default: 0.005, least: 1e-9, help: "The first temperature. 0.01 is about one point of utilisation." },
        cold: #{ default: 0.0005, least: 1e-9, help: "The last temperature." },
        detail: #{ default: 0.005, least: 0, most: 1, help: "The share of area that simpler outlines may add." },
    }
}

fn run(options) {
    let decoder = new_decoder(options.detail);
    let order = decoder.picks();
    let cost = orders::evaluate(decoder, order);
    while !order.is_empty() && spend(1) {
        let temperature = options.hot * (options.cold / options.hot) ** progress();
        let next = orders::changed(order, orders::MOVES[random_below(orders::MOVES.len())]);
        let next_cost = orders::evaluate(decoder, next);
        // A worse order is taken too, ever more rarely as the run cools.
        if random() < exp((cost - next_cost) / temperature) {
            order = next;
            cost = next_cost;
        }
    }
}
