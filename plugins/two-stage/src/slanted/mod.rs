//! The search for a saw that cuts at any angle.
//!
//! It anneals the order in which the parts of a few sheets are placed, each at a corner that the constraint allows.
//! A change costs the same however many sheets the job has.

mod plan;
mod relaying;

use marquetry_sdk::{Engine, Part, Result};
use plan::{Costs, Plan};
use relaying::Relayer;

/// The first temperature, in mean areas of a part. It falls to zero.
const TEMPERATURE: f64 = 0.1;
/// What the searches on rectangles get of the budget if no part is shaped, and if all are.
const MOST_SHARE: f64 = 0.9;
const LEAST_SHARE: f64 = 0.1;

/// The share of the budget for the searches on bounding rectangles, which go first. It is the less, the more of the
/// parts' area is in shapes that a slanted cut can pass close by.
pub fn share_of_rectangles(engine: &Engine) -> Result<f64> {
    let parts = engine.parts()?;
    let area = |part: &Part| part.quantity as f64 * part.area;
    let is_shaped = |part: &&Part| part.hull_area < 0.999 * part.bounds.width() * part.bounds.height();
    let shaped = parts.iter().filter(is_shaped).map(area).sum::<f64>() / parts.iter().map(area).sum::<f64>();
    Ok(MOST_SHARE + (LEAST_SHARE - MOST_SHARE) * shaped.sqrt())
}

/// Improves the best layout until the budget ends. An iteration is one change.
pub fn improve(engine: &Engine) -> Result<()> {
    let costs = Costs::new(engine)?;
    let mut relayer = Relayer::new(engine, &costs)?;
    let locked = Plan::of(engine, &engine.new_nest(0.0)?.to_layout()?)?;
    if let Some(greedy) = relayer.complete(locked)? {
        engine.offer(&greedy.layout(engine)?)?;
    }
    let Some(best) = engine.best()? else { return Ok(()) };
    let mut plan = Plan::of(engine, &best)?;
    let mut record = costs.standing(&plan);
    while engine.spend(1)? {
        let temperature = TEMPERATURE * costs.mean_area * (1.0 - engine.progress()?);
        let allowance = -temperature * (1.0 - engine.random()?).ln();
        if relayer.change(&mut plan, allowance)? && costs.standing(&plan) < record {
            record = costs.standing(&plan);
            engine.offer(&plan.layout(engine)?)?;
        }
    }
    Ok(())
}
