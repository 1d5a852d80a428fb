#[doc(hidden)]
#[macro_export]
macro_rules! rules_service {
    ($callback:ident) => {
        $callback! {
            /// What a constraint may say. A `reason` completes the sentence "part … is".
            service rules: RulesTable = 1 {
                /// While declaring: on this stock the part may take only these orientations.
                fn allow_turns(Engine, part: usize, stock: usize, turns: &[TurnRange], reason: &str);
                /// While declaring: the same, wherever the centre of the part's drawn bounds lands in `region`.
                fn allow_turns_within(Engine, part: usize, stock: usize, region: &Shape, turns: &[TurnRange], reason: &str);
                /// While declaring: a region of the part, in its own coordinates, may not overlap a region of the stock.
                fn keep_out(Engine, part: usize, part_region: &Shape, stock: usize, stock_region: &Shape, reason: &str);
                /// While declaring: copies of two parts keep `extra` more distance than the job's spacing.
                fn keep_apart(Engine, first: usize, second: usize, extra: f64);
                /// While declaring: pictures show this region on the part, and its label in the legend.
                fn mark_part_region(Engine, part: usize, label: &str, region: &Shape);
                /// While declaring: pictures show this region on the stock.
                fn mark_stock_region(Engine, stock: usize, label: &str, region: &Shape);
                /// While declaring: pictures show this arrow on the part.
                fn mark_part_arrow(Engine, part: usize, label: &str, from: Point, to: Point, one_way: bool);
                /// While declaring: pictures show this arrow on the stock.
                fn mark_stock_arrow(Engine, stock: usize, label: &str, from: Point, to: Point, one_way: bool);
                /// While checking a layout: it has this fault on that sheet.
                fn fault(Engine, sheet: usize, message: &str);
            }
        }
    };
}
