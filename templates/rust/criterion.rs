use marquetry_sdk::{Criterion, Description, Engine, Nest, Options, Placement, Plugin, Result};

marquetry_sdk::options! {
    struct LeftAndLow {
        /// How much height counts against length.
        gravity: f64 = 0.1, 0.0..=100.0;
    }
}

impl Criterion for LeftAndLow {
    fn describe() -> Description {
        Description::new("@NAME@", "Ends each part as far left as it can, and rather low than high.").options::<Self>()
    }

    fn new(engine: &Engine) -> Result<Self> {
        Self::read(engine)
    }

    /// The candidates are the legal positions of one part. The lowest score wins.
    fn score(&mut self, _nest: &Nest, candidates: &[Placement], scores: &mut [f64]) -> Result<()> {
        for (candidate, score) in candidates.iter().zip(scores) {
            *score = candidate.bounds.right + self.gravity * candidate.bounds.top;
        }
        Ok(())
    }
}

marquetry_sdk::library![Plugin::criterion::<LeftAndLow>()];
