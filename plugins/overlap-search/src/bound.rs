//! What no layout can beat.

use crate::Facts;
use marquetry_sdk::{Engine, Objective, Result};

/// Proves a bound where one is known, and returns the least length that the parts could take on a roll; else minus
/// infinity.
pub fn prove(engine: &Engine, facts: &Facts) -> Result<f64> {
    let parts = || facts.placeable.iter().map(|&part| &facts.parts[part]);
    match engine.objective()? {
        Objective::MinLength => {
            let margins = 2.0 * engine.margin()?;
            let area: f64 = parts().map(|part| part.area * part.quantity as f64).sum();
            let mut shortest = area / (facts.stocks[0].bounds.height() - margins);
            for part in parts() {
                shortest = shortest.max(least_length(engine, part.index)?);
            }
            let shortest = if area > 0.0 { shortest + margins } else { 0.0 };
            engine.prove(shortest)?;
            return Ok(shortest);
        }
        Objective::MaxValue => engine.prove(parts().map(|part| part.value * part.quantity as f64).sum())?,
        // Reaching the least cost would end the run while the offcut can still grow.
        _ => {}
    }
    Ok(f64::NEG_INFINITY)
}

/// Along the roll, in the part's shortest orientation; zero if it can take angles that are not listed.
fn least_length(engine: &Engine, part: usize) -> Result<f64> {
    if engine.turns_freely(part, 0)? {
        return Ok(0.0);
    }
    let shape = engine.part_shape(part)?;
    engine
        .turns(part, 0)?
        .into_iter()
        .try_fold(f64::INFINITY, |least, turn| Ok(least.min(shape.moved(turn.at(0.0, 0.0))?.bounds()?.width())))
}
