#[doc(hidden)]
#[macro_export]
macro_rules! run_service {
    ($callback:ident) => {
        $callback! {
            /// Options, random numbers, the budget and the best layout.
            service run: RunTable = 7 {
                /// One of this plugin's number or integer options.
                fn option_number(Engine, name: &str) -> f64;
                /// One of its true-or-false options.
                fn option_flag(Engine, name: &str) -> bool;
                /// Any of its options, as text.
                fn option_text(Engine, name: &str) -> String;
                /// An option of a constraint, as text, if the pipeline has that constraint.
                fn constraint_option(Engine, constraint: &str, name: &str) -> Option<String>;
                /// Makes the error that this plugin fails with next point at one of its options.
                fn blame_option(Engine, name: &str);
                /// Which worker this is, from 0.
                fn worker(Engine) -> usize;
                /// How many workers run this step.
                fn worker_count(Engine) -> usize;
                /// A number from 0 up to 1, from this worker's seeded generator.
                fn random(Engine) -> f64;
                /// A whole number from 0 up to `count`, which is left out.
                fn random_below(Engine, count: usize) -> usize;
                /// A seed for a generator of the plugin's own.
                fn random_seed(Engine) -> u64;
                /// Counts iterations against the budget, and says whether any is left. Call it at least every few milliseconds;
                /// `spend(0)` only asks.
                fn spend(Engine, iterations: usize) -> bool;
                /// How much of this step's budget is used, from 0 to 1.
                fn progress(Engine) -> f64;
                /// The iterations left to this worker, if the budget counts them.
                fn iterations_left(Engine) -> Option<usize>;
                /// Whether the whole run, not just this step, has passed its time or been stopped.
            fn is_out_of_time(Engine) -> bool;
            /// Offers a layout; parts that it lacks count as unplaced. True if it beat the best and passed every rule.
                fn offer(Engine, layout: &Layout) -> bool;
                /// The best layout so far, from any worker or earlier step.
                fn best(Engine) -> Option<Layout>;
                /// Its figures.
                fn best_figures(Engine) -> Option<Figures>;
                /// States that no layout is shorter, cheaper or more valuable than `bound`. The run ends when one reaches it.
                fn prove(Engine, bound: f64);
                /// Shows a layout, unchecked, to the other workers of this step. Under each topic the lowest score is kept.
                fn share(Engine, topic: usize, layout: &Layout, score: f64) -> bool;
                /// The layout kept under a topic.
                fn shared_layout(Engine, topic: usize) -> Option<Layout>;
                /// Its score.
                fn shared_score(Engine, topic: usize) -> Option<f64>;
                /// Whether the step names an `inner` strategy.
                fn has_inner(Engine) -> bool;
                /// Runs that strategy from `start` for at most `iterations`, which count against this step too, and returns the
                /// best layout that it offered, or else `start`.
                fn run_inner(Engine, start: &Layout, iterations: usize) -> Layout;
                /// A line for the run's log.
                fn log(Engine, message: &str);
                /// A line that the user should see.
                fn warn(Engine, message: &str);
                /// Whether a constraint of the pipeline vetoes placements.
                fn has_vetoes(Engine) -> bool;
                /// Whether the exact check of shapes is not all that can refuse a layout: a constraint vetoes, or has declared
                /// a grid or a group, or its check has refused a layout on this thread. One that this plugin builds in does not count.
                fn has_rules(Engine) -> bool;
            }
        }
    };
}
