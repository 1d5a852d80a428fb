//! The criteria that need only the bounds of the candidate and of what is placed.

use marquetry_sdk::{Bounds, Criterion, Description, Engine, Nest, Options, Placement, Result};

/// Scores each candidate by `rule(its bounds, the bounds of the parts on its sheet)`.
fn score_by(
    nest: &Nest,
    candidates: &[Placement],
    scores: &mut [f64],
    rule: impl Fn(Bounds, Option<Bounds>) -> f64,
) -> Result<()> {
    let Some(first) = candidates.first() else { return Ok(()) };
    let used = nest.used_bounds(first.sheet)?;
    for (candidate, score) in candidates.iter().zip(scores) {
        *score = rule(candidate.bounds, used);
    }
    Ok(())
}

fn length(candidate: Bounds, used: Option<Bounds>) -> f64 {
    used.map_or(candidate.right, |used| used.right.max(candidate.right))
}

/// The length from end to end, for a cluster of parts that may also grow to the left.
fn span(candidate: Bounds, used: Option<Bounds>) -> f64 {
    used.map_or(candidate.right, |used| used.union(candidate).width())
}

/// On an empty sheet all candidates tie.
fn center_distance(candidate: Bounds, used: Option<Bounds>) -> f64 {
    let (own, other) = (candidate.centre(), used.unwrap_or(candidate).centre());
    ((own.x - other.x).powi(2) + (own.y - other.y).powi(2)).sqrt()
}

fn enclosing_area(candidate: Bounds, used: Option<Bounds>) -> f64 {
    let all = used.map_or(candidate, |used| used.union(candidate));
    all.width() * all.height()
}

macro_rules! without_options {
    ($($type:ident: $name:literal, $help:literal, $rule:ident;)*) => {$(
        pub struct $type;

        impl Criterion for $type {
            fn describe() -> Description {
                Description::new($name, $help)
            }

            fn new(_: &Engine) -> Result<Self> {
                Ok(Self)
            }

            fn score(&mut self, nest: &Nest, candidates: &[Placement], scores: &mut [f64]) -> Result<()> {
                score_by(nest, candidates, scores, $rule)
            }
        }
    )*};
}

without_options! {
    MinLength: "min-length", "The shortest used length. All positions that add no length tie.", length;
    MinCenterDistance: "min-center-distance", "The nearest to the centre of the placed parts' bounds.", center_distance;
    MinBoundingBox: "min-bounding-box", "The smallest rectangle around the part and those placed.", enclosing_area;
}

marquetry_sdk::options! {
    pub struct BottomLeft {
        /// How much a unit of height counts against a unit of length.
        downward_pull: f64 = 1e-4, 0.0..=1e6;
    }
}

impl Criterion for BottomLeft {
    fn describe() -> Description {
        Description::new("bottom-left", "The leftmost position, and of those the lowest.").options::<Self>()
    }

    fn new(engine: &Engine) -> Result<Self> {
        Self::read(engine)
    }

    fn score(&mut self, _: &Nest, candidates: &[Placement], scores: &mut [f64]) -> Result<()> {
        for (candidate, score) in candidates.iter().zip(scores) {
            *score = candidate.bounds.left + self.downward_pull * candidate.bounds.bottom;
        }
        Ok(())
    }
}

marquetry_sdk::options! {
    struct Phases {
        /// The share of all parts that the first phase places.
        switch_at: f64 = 0.5, 0.0..=1.0;
    }
}

pub struct TwoPhase {
    first_phase_parts: f64,
}

impl Criterion for TwoPhase {
    fn describe() -> Description {
        let help = "`min-center-distance` for the first parts, then `min-length` (Ekkachai and Nilagupta, 2003).";
        Description::new("two-phase", help).options::<Phases>()
    }

    fn new(engine: &Engine) -> Result<Self> {
        let copies: usize = engine.parts()?.iter().map(|part| part.quantity).sum();
        Ok(Self { first_phase_parts: Phases::read(engine)?.switch_at * copies as f64 })
    }

    fn score(&mut self, nest: &Nest, candidates: &[Placement], scores: &mut [f64]) -> Result<()> {
        let placed: Result<usize> = (0..nest.sheets()?.len()).map(|sheet| Ok(nest.placements(sheet)?.len())).sum();
        let rule = if (placed? as f64) < self.first_phase_parts { center_distance } else { span };
        score_by(nest, candidates, scores, rule)
    }
}
