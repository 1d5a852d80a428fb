//! A criterion in Rust: copies of a part stay together, which makes them quicker to pick and stack.
//!
//! ```sh
//! cargo build --release -p near-copies
//! marquetry solve examples/plugins/job.yaml --pipeline examples/plugins/rust/pipeline.yaml -o layout.svg
//! ```

use marquetry_sdk::{Criterion, Description, Engine, Nest, Options, Placement, Plugin, Result};

marquetry_sdk::options! {
    struct NearCopies {
        /// How much the distance to the nearest copy counts against length.
        attraction: f64 = 1.0, 0.0..=1000.0;
    }
}

impl Criterion for NearCopies {
    fn describe() -> Description {
        Description::new("near-copies", "Keeps the copies of a part together.").options::<Self>()
    }

    fn new(engine: &Engine) -> Result<Self> {
        Self::read(engine)
    }

    fn score(&mut self, nest: &Nest, candidates: &[Placement], scores: &mut [f64]) -> Result<()> {
        let Some(first) = candidates.first() else { return Ok(()) };
        let mut copies = nest.placements(first.sheet)?;
        copies.retain(|placed| placed.part == first.part);
        for (candidate, score) in candidates.iter().zip(scores) {
            let own = candidate.bounds.centre();
            let distances = copies.iter().map(|copy| copy.bounds.centre()).map(|it| (it.x - own.x).hypot(it.y - own.y));
            *score = candidate.bounds.right + self.attraction * distances.reduce(f64::min).unwrap_or(0.0);
        }
        Ok(())
    }
}

marquetry_sdk::library![Plugin::criterion::<NearCopies>()];
