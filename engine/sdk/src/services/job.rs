#[doc(hidden)]
#[macro_export]
macro_rules! job_service {
    ($callback:ident) => {
        $callback! {
            /// The job: parts, stock, orientations and claimed keys. Parts and stock go by their index.
            service job: JobTable = 0 {
                /// `min-length`, `min-cost` or `max-value`.
                fn objective(Engine) -> Objective;
                /// The least distance between two parts.
                fn spacing(Engine) -> f64;
                /// The least distance from a part to the stock's edge and holes.
                fn margin(Engine) -> f64;
                /// Every part, in the job's order.
                fn parts(Engine) -> Vec<Part>;
                /// Every stock, in the job's order.
                fn stocks(Engine) -> Vec<Stock>;
                /// The part's name in the job.
                fn part_id(Engine, part: usize) -> String;
                /// The stock's name in the job.
                fn stock_id(Engine, stock: usize) -> String;
                /// The part's true shape, as drawn.
                fn part_shape(Engine, part: usize) -> Shape;
                /// The stock's shape. A roll is cut off where it is sure to hold every part.
                fn stock_shape(Engine, stock: usize) -> Shape;
                /// The orientations that the job and all constraints allow, and in which the part is no larger than the stock.
                /// Ranges of angles are sampled. It cannot be asked before the constraints have declared their rules.
                fn turns(Engine, part: usize, stock: usize) -> Vec<Turn>;
                /// Whether the part has a legal pose on that stock when it is empty.
                fn fits(Engine, part: usize, stock: usize) -> bool;
                /// All regions of the stock that some region of the part must keep out of.
                fn keep_out_region(Engine, part: usize, stock: usize) -> Shape;
                /// The distance that two parts keep beyond the job's spacing.
                fn extra_distance(Engine, first: usize, second: usize) -> f64;
                /// A key at the top of the job that the engine does not read itself.
                fn job_key(Engine, key: &str) -> Option<Value>;
                /// Such a key of a part.
                fn part_key(Engine, part: usize, key: &str) -> Option<Value>;
                /// Such a key of a stock.
                fn stock_key(Engine, stock: usize, key: &str) -> Option<Value>;
                /// Makes the error that this plugin fails with next point at a key of the job.
                fn blame_job(Engine, key: &str);
                /// The same for a key of a part, or a path below it such as `zones/0/quality`.
                fn blame_part(Engine, part: usize, key: &str);
                /// The same for a key of a stock.
                fn blame_stock(Engine, stock: usize, key: &str);
                /// Whether the part may take a whole range of angles on that stock, of which `turns` gives samples.
                fn turns_freely(Engine, part: usize, stock: usize) -> bool;
                /// Whether parts that can be cut together can be so anywhere within the stock's margins, and at the job's spacing from
                /// any others: it is plain, no constraint vetoes, and none names a region of it, a distance, a grid or a group.
                fn is_uniform(Engine, stock: usize) -> bool;
                /// The regions of the stock in which the part's centre may not lie when it is so turned.
                fn barred_region(Engine, part: usize, stock: usize, turn: Turn) -> Shape;
                /// What each different arrangement adds to the cost, however many copies of it are cut.
                fn setup_cost(Engine) -> f64;
                /// The first of the parts that belong with this one, if any do: those of its declared groups, or else those that
                /// have its value of a key which a user's constraint with a veto or a check claims.
                fn kin(Engine, part: usize) -> Option<usize>;
                /// The most distance beyond the job's spacing that the part keeps from any part.
                fn most_extra_distance(Engine, part: usize) -> f64;
            }
        }
    };
}
