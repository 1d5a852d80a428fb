#[doc(hidden)]
#[macro_export]
macro_rules! decoder_service {
    ($callback:ident) => {
        $callback! {
            /// Decoders: each turns an order of parts into a layout, a part at a time under the step's criteria, and
            /// gives it a cost. Lower is better. Once the step's time is up, the rest of an order stays unplaced.
            service decoder: DecoderTable = 8 {
                /// A decoder with an empty cache. `detail` is as for `new_nest`.
                fn new_decoder(Engine, detail: f64) -> Decoder;
                /// Sets `cache` or `reevaluation`. The `hill-climbing` options of the same names say what they do.
                fn tune(Decoder, name: &str, value: f64);
                /// Sets `placement`, `positions` or `evaluation`, likewise.
                fn select(Decoder, name: &str, word: &str);
                /// An order of every copy that is not locked: the largest first, each in a free orientation.
                fn picks(Decoder) -> Vec<Pick>;
                /// The layout that an order stands for.
                fn decode(Decoder, order: &[Pick]) -> Layout;
                /// Its cost.
                fn cost(Decoder, order: &[Pick]) -> f64;
                /// The costs of `count` orders of one length, given end to end. They are decoded in parallel.
                fn costs(Decoder, orders: &[Pick], count: usize) -> Vec<f64>;
                /// The same, but an order is given up, and costs infinity, once it is sure to cost more than `bar` or
                /// than another of the orders.
                fn winning_costs(Decoder, orders: &[Pick], count: usize, bar: f64) -> Vec<f64>;
                /// The cost of any layout.
                fn rate(Decoder, layout: &Layout) -> f64;
                /// Of the layouts decoded since the last call, the best for the job's objective.
                fn take_best(Decoder) -> Option<Layout>;
            }
        }
    };
}
