#[doc(hidden)]
#[macro_export]
macro_rules! placement_service {
    ($callback:ident) => {
        $callback! {
            /// Nests: partial layouts that are always legal, and grow a part at a time.
            service placement: PlacementTable = 4 {
                /// A nest with nothing but the locked placements; on a roll, its one sheet is open. Outlines are simplified by
                /// adding at most `detail` of their area: 0 is exact, 0.005 is much faster on curves.
                fn new_nest(Engine, detail: f64) -> Nest;
                /// A nest that starts with this layout's placements, a sheet for each copy.
                fn to_nest(Layout, detail: f64) -> Nest;
                /// What is placed so far.
                fn to_layout(Nest) -> Layout;
                /// A nest that changes independently of this one.
                fn copy(Nest) -> Nest;
                /// The open sheets.
                fn sheets(Nest) -> Vec<Sheet>;
                /// The placements on one sheet, in the order they were made.
                fn placements(Nest, sheet: usize) -> Vec<Placement>;
                /// The bounds around all parts on a sheet, if it has any.
                fn used_bounds(Nest, sheet: usize) -> Option<Bounds>;
                /// How many copies of a part are still to be placed.
                fn remaining(Nest, part: usize) -> usize;
                /// Opens one more sheet and returns its index, unless that stock has run out.
                fn open_sheet(Nest, stock: usize) -> Option<usize>;
                /// From now on no part reaches left of `x` on that sheet, which keeps a long roll fast.
                fn close_before(Nest, sheet: usize, x: f64);
                /// The corners of the part's feasible region in every orientation, less those that a constraint vetoes.
                fn candidates(Nest, part: usize, sheet: usize) -> Vec<Placement>;
                /// The same for one orientation.
                fn candidates_turned(Nest, part: usize, sheet: usize, turn: Turn) -> Vec<Placement>;
                /// The (x, y) of all poses at which the part could go in that orientation, vetoes aside.
                fn feasible_region(Nest, part: usize, sheet: usize, turn: Turn) -> Shape;
                /// The candidate for a pose of your own choosing, if it is legal.
                fn candidate_at(Nest, part: usize, sheet: usize, pose: Pose) -> Option<Placement>;
                /// The best of the candidates under the step's criteria, or the leftmost and then lowest if it has none.
                fn choose(Nest, candidates: &[Placement]) -> Option<Placement>;
                /// Places a candidate.
                fn place(Nest, candidate: Placement);
                /// Places a copy at its best candidate on the first sheet with room, opening a sheet if need be.
                fn place_best(Nest, part: usize) -> Option<Placement>;
                /// The same for one orientation.
                fn place_best_turned(Nest, part: usize, turn: Turn) -> Option<Placement>;
                /// Takes a placement off its sheet. The later ones move up.
                fn remove(Nest, sheet: usize, index: usize);
                /// The (x, y) at which `moving` comes too near to `fixed` at the origin, under the spacing and the declared
                /// distances. It is the cached polygon that this nest uses.
                fn pair_no_fit(Nest, fixed: usize, fixed_turn: Turn, moving: usize, moving_turn: Turn) -> Shape;
                /// Closes all but the last `length` of the used material, counted back over the sheets.
                fn close_behind(Nest, length: f64);
                /// Places a copy at its best candidate on this sheet.
                fn place_best_on(Nest, part: usize, sheet: usize) -> Option<Placement>;
                /// From now on `place_best` takes more trouble over the rules. It avoids a pose that gives one more fault to a check
                /// which has refused a layout, and looks all over the stock before it gives a part up.
                fn be_thorough(Nest);
            }
        }
    };
}
