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
                /// While declaring: the part may not be cut from this stock.
                fn keep_off_stock(Engine, part: usize, stock: usize, reason: &str);
                /// While declaring: on this stock, a point of the part lands on the grid through `origin`, or at most `within`
                /// beside it along each axis. A `repeat` of 0 leaves that axis free. A part can have one grid on a stock.
                fn keep_on_grid(Engine, part: usize, stock: usize, point: Point, origin: Point, repeat: Point, within: f64, reason: &str);
                /// While declaring: the same for a grid that may lie anywhere, as long as it lies alike for every copy of every
                /// part that names this `set`.
                fn match_on_grid(Engine, part: usize, stock: usize, point: Point, set: &str, repeat: Point, within: f64, reason: &str);
                /// While declaring: all copies of these parts lie on one sheet, which is cut once.
                fn keep_on_one_sheet(Engine, parts: &[usize], reason: &str);
                /// While declaring: the same, and from the left of the first to the right of the last is at most `span`.
                fn keep_within_span(Engine, parts: &[usize], span: f64, reason: &str);
                /// While declaring: the same, and the centres of their bounds are at most `reach` apart.
                fn keep_within_reach(Engine, parts: &[usize], reach: f64, reason: &str);
                /// While declaring: pictures show this point on the part.
                fn mark_part_point(Engine, part: usize, label: &str, point: Point);
                /// While declaring: pictures show the lines of this grid on the stock. A `repeat` of 0 has none across that axis.
                fn mark_stock_grid(Engine, stock: usize, label: &str, origin: Point, repeat: Point);
            }
        }
    };
}
