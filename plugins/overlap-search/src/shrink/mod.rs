//! Using less material for the same parts: the phases, in their order.

mod descent;
mod fillers;
mod race;
mod restock;
mod shortener;
mod symmetry;
mod topics;

use crate::Separator;
use descent::{Descent, Until};
use marquetry_sdk::Result;
use shortener::Shortener;

/// Where it only presses, the search on coarse outlines goes on until at least this share of the budget.
const PRESSING_FROM: f64 = 0.97;

/// No layout of all parts on a roll ends before `shortest`.
pub fn run(separator: &Separator, shortest: f64) -> Result<()> {
    let Separator { engine, settings, facts, .. } = separator;
    let Some(start) = engine.best()? else { return Ok(()) };
    if !separator.goes_on(1.0)? || start.figures()?.placed == 0 {
        return Ok(());
    }
    // A squeeze would spend its time on new polygons: for each pressed part's own angle, or for a hide's fine edge.
    let only_presses = facts.turns_freely || facts.in_stock.iter().any(|&stock| !facts.stocks[stock].is_plain);
    let end = if only_presses { settings.squeeze_from.max(PRESSING_FROM) } else { settings.squeeze_from };
    let shortener = Shortener { separator, shortest };
    let mut descent = Descent::new(shortener, topics::FIRST, true);
    descent.record(&start)?;
    let until_fillers = Until { progress: settings.fillers_join.min(end), failures: settings.stall };
    fillers::advance_without(&descent, topics::FIRST_WITHOUT_FILLERS, until_fillers)?;
    let latest_race = settings.race_from.min(settings.race_until).min(end);
    descent.advance(Until { progress: latest_race, failures: settings.stall })?;
    if !descent.is_spent && separator.goes_on(latest_race)? {
        descent = race::run(descent, &start)?;
    }
    descent.advance(Until::progress(end))?;
    if separator.goes_on(1.0)? {
        descent.pressed()?;
    }
    if only_presses && !descent.is_spent { descent.advance(Until::progress(1.0)) } else { squeeze(shortener) }
}

/// On fine outlines: ever thinner slices from the best layout.
fn squeeze(shortener: Shortener) -> Result<()> {
    let separator = shortener.separator;
    let Separator { engine, overlap, settings, .. } = separator;
    let mut share = settings.fine_cut;
    if separator.goes_on(1.0)? {
        overlap.tune("detail", settings.fine_detail)?;
    }
    while separator.goes_on(1.0)?
        && let Some(best) = engine.best()?
    {
        overlap.load(&best)?;
        let is_sliced = shortener.slice(share, true)?;
        if is_sliced && separator.separate(settings.fine_patience, 1.0)?.is_none() {
            engine.offer(&overlap.to_layout()?)?;
            share = (share * 1.5).min(settings.fine_cut);
        } else if is_sliced || share > settings.finest_cut {
            share = (share * 0.8).max(settings.finest_cut);
        } else {
            break;
        }
    }
    Ok(())
}
