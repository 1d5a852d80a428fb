//! The smallest parts wait until the others have found their arrangement.

use super::descent::{Descent, Until};
use super::shortener::Shortener;
use crate::Separator;
use marquetry_sdk::Result;

/// The share of the budget at which progress without the fillers is first shown. It doubles from there.
const FIRST_SHOWING: f64 = 0.04;

/// Descends from the layout of `whole` without the fillers, under another `topic`, and hands back the result with them.
pub fn advance_without(whole: &Descent, topic: usize, until: Until) -> Result<()> {
    let Separator { engine, overlap, .. } = whole.separator();
    if !whole.load()? {
        return Ok(());
    }
    let fillers = take_out(whole.separator())?;
    if fillers.is_empty() {
        return Ok(());
    }
    let mut bare = Descent::new(whole.shortener, topic, false);
    bare.is_symmetric = whole.is_symmetric;
    bare.record(&overlap.to_layout()?)?;
    loop {
        let progress = (2.0 * engine.progress()?).max(FIRST_SHOWING).min(until.progress);
        bare.advance(Until { progress, ..until })?;
        if progress == until.progress || engine.progress()? < progress {
            break;
        }
        if engine.worker()? == 0 {
            show_progress(&bare, &fillers, until)?;
        }
    }
    if bare.load()? && put_back(whole.shortener, &fillers)? {
        whole.record(&overlap.to_layout()?)?;
    }
    Ok(())
}

/// Removes the smallest items, and returns their parts, largest first.
fn take_out(separator: &Separator) -> Result<Vec<usize>> {
    let Separator { overlap, settings, facts, .. } = separator;
    let items = overlap.items()?;
    let area = |item: usize| facts.parts[items[item].part].area;
    let mut allowed = (0..items.len()).map(area).sum::<f64>() * settings.fillers;
    let mut fillers = Vec::new();
    for (index, item) in items.iter().enumerate().filter(|(_, item)| !item.locked && settings.fillers_join > 0.0) {
        // A kin would close up without its small parts, and leave them no place within its rule.
        fillers.extend(separator.engine.kin(item.part)?.is_none().then_some(index));
    }
    fillers.sort_by(|&a, &b| area(a).total_cmp(&area(b)));
    fillers.retain(|&item| {
        allowed -= area(item);
        allowed >= 0.0
    });
    fillers.sort_unstable();
    fillers.iter().rev().try_for_each(|&item| overlap.remove(item))?;
    Ok(facts.largest_first(fillers.into_iter().map(|item| items[item].part).collect()))
}

/// Offers the best layout without fillers with those placed greedily, so that a run stopped early keeps its gains.
fn show_progress(bare: &Descent, fillers: &[usize], until: Until) -> Result<()> {
    let separator = bare.separator();
    let Some(layout) = bare.layout()? else { return Ok(()) };
    let nest = layout.to_nest(separator.settings.detail)?;
    for &part in fillers {
        if !separator.goes_on(until.progress)? || nest.place_best(part)?.is_none() {
            return Ok(());
        }
    }
    separator.engine.offer(&nest.to_layout()?).map(drop)
}

/// Adds the fillers, and gives back material until they fit. False if they never do.
fn put_back(shortener: Shortener, fillers: &[usize]) -> Result<bool> {
    let separator = shortener.separator;
    let Separator { overlap, settings, .. } = separator;
    shortener.slice(0.0, true)?;
    for &part in fillers {
        if !separator.goes_on(1.0)? || overlap.add(part)?.is_none() {
            return Ok(false);
        }
    }
    let mut growth = settings.cut;
    while let Some(miss) = separator.separate(settings.patience.div_ceil(4), 1.0)? {
        overlap.restore(&miss.state)?;
        if growth > 1.0 || !separator.goes_on(1.0)? || !shortener.slice(-growth, true)? {
            return Ok(false);
        }
        growth *= 1.5;
    }
    Ok(true)
}
