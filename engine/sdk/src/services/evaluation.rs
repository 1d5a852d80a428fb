#[doc(hidden)]
#[macro_export]
macro_rules! evaluation_service {
    ($callback:ident) => {
        $callback! {
            /// What layouts and candidates are worth.
            service evaluation: EvaluationTable = 6 {
                /// Length, utilisation, cost and value. It does not check the layout.
                fn figures(Layout) -> Figures;
                /// Whether this layout is better than the other, for the pipeline's own objective or else the job's.
                fn beats(Layout, other: &Layout) -> bool;
                /// What the exact check, the vetoes and the constraints' checks find, a line for each fault; empty for a layout that can be cut.
                fn faults(Layout) -> String;
                /// For each candidate, the share of its outline that is within `distance` of touching a part or the stock's edge.
                fn contact(Nest, candidates: &[Placement], distance: f64) -> Vec<f64>;
                /// What the pipeline's own objective gives the layout, lower being better, if the pipeline has one.
                fn rank(Layout) -> Option<f64>;
            }
        }
    };
}
