//! Greedy layouts for the search to start from.

use crate::{Facts, Settings, goes_on};
use marquetry_sdk::{Engine, Layout, Nest, Objective, Result};

/// The most of the budget that goes to the gaps of a layout which may leave parts out.
const FOR_GAPS: f64 = 0.3;
/// The most of the budget that goes to trying the orders of a few parts.
const FOR_ORDERS: f64 = 0.15;
/// That ends after this many orders for each pair of copies.
const ORDERS_PER_PAIR: usize = 60;
/// The chance that it goes on from an order that is worse than the one before.
const WANDERING: f64 = 0.1;

/// A greedy layout is made of these, one for each copy.
#[derive(Clone, Copy)]
struct Pick {
    part: usize,
    /// From 0 up to 1: which of its orientations it takes.
    turn: f64,
    /// The stock that is opened for it, if no open sheet has room.
    stock: usize,
}

/// Makes sure that there is a layout, and that it lacks no part which can simply be added.
pub fn make(engine: &Engine, settings: &Settings, facts: &Facts) -> Result<()> {
    match engine.best()? {
        None => complete(engine, facts, &engine.new_nest(settings.detail)?, false)?,
        Some(best) if best.figures()?.unplaced > 0 => {
            let may_leave_parts = engine.objective()? == Objective::MaxValue;
            complete(engine, facts, &best.to_nest(settings.detail)?, may_leave_parts)?;
        }
        Some(_) => {}
    }
    find_an_accepted_start(engine, settings, facts)?;
    let copies: usize = facts.placeable.iter().map(|&part| facts.parts[part].quantity).sum();
    if (1..=settings.few_parts).contains(&copies) { try_orders(engine, settings, facts) } else { Ok(()) }
}

/// Where a rule has refused the greedy layout, tries with more care, and then in random orders.
fn find_an_accepted_start(engine: &Engine, settings: &Settings, facts: &Facts) -> Result<()> {
    let mut parts = facts.largest_first(facts.placeable.clone());
    while engine.best_figures()?.is_none() && engine.has_rules()? && !parts.is_empty() {
        let nest = engine.new_nest(settings.detail)?;
        nest.be_thorough()?;
        for &part in &parts {
            while nest.place_best(part)?.is_some() {}
        }
        engine.offer(&nest.to_layout()?)?;
        if !engine.spend(1)? {
            break;
        }
        for index in 1..parts.len() {
            parts.swap(index, engine.random_below(index + 1)?);
        }
    }
    Ok(())
}

/// Offers the nest with as many more parts as find a place: the most valuable for their area first, then the largest.
fn complete(engine: &Engine, facts: &Facts, nest: &Nest, may_stop: bool) -> Result<()> {
    let mut parts = facts.largest_first(facts.placeable.clone());
    if engine.objective()? == Objective::MaxValue {
        // In `f32`, values that merely follow the area come out equal.
        let density = |part: usize| (facts.parts[part].value / facts.parts[part].area) as f32;
        parts.sort_by(|&a, &b| density(b).total_cmp(&density(a)));
    }
    for part in parts {
        if engine.is_out_of_time()? {
            nest.close_behind(2.0 * facts.parts[part].hull_area.sqrt())?;
        }
        while (!may_stop || goes_on(engine, 0, FOR_GAPS)?) && nest.place_best(part)?.is_some() {}
    }
    engine.offer(&nest.to_layout()?).map(drop)
}

/// Among a few parts, the best layout may need every one of them turned, or other stock; no thin slice leads there.
/// So it varies the order, the orientations and the stock of a greedy layout.
fn try_orders(engine: &Engine, settings: &Settings, facts: &Facts) -> Result<()> {
    let empty = engine.new_nest(settings.fine_detail)?;
    let mut picks = Vec::new();
    for part in facts.largest_first(facts.placeable.clone()) {
        let pick = Pick { part, turn: 0.0, stock: facts.random_stock(engine)? };
        picks.extend(std::iter::repeat_n(pick, empty.remaining(part)?));
    }
    let mut score = f64::INFINITY;
    for _ in 0..ORDERS_PER_PAIR * picks.len() * picks.len() {
        if !goes_on(engine, 1, FOR_ORDERS)? {
            break;
        }
        let changed = changed(engine, facts, picks.clone())?;
        let layout = place(engine, &empty.copy()?, &changed)?;
        let own_score = layout.figures()?.score;
        engine.offer(&layout)?;
        if own_score <= score || engine.random()? < WANDERING {
            picks = changed;
            score = own_score;
        }
    }
    Ok(())
}

fn changed(engine: &Engine, facts: &Facts, mut picks: Vec<Pick>) -> Result<Vec<Pick>> {
    let index = engine.random_below(picks.len())?;
    let turn = engine.random()?;
    match engine.random_below(if facts.in_stock.len() > 1 { 4 } else { 3 })? {
        0 => {
            let pick = picks.remove(index);
            picks.insert(engine.random_below(picks.len() + 1)?, pick);
        }
        1 => picks[index].turn = turn,
        2 => {
            let part = picks[index].part;
            picks.iter_mut().filter(|pick| pick.part == part).for_each(|pick| pick.turn = turn);
        }
        _ => picks[index].stock = facts.random_stock(engine)?,
    }
    Ok(picks)
}

fn place(engine: &Engine, nest: &Nest, picks: &[Pick]) -> Result<Layout> {
    for pick in picks {
        // The pick's own sheet stays empty if an earlier one has room.
        if !nest.sheets()?.iter().any(|sheet| sheet.stock == pick.stock && sheet.filled == 0.0) {
            nest.open_sheet(pick.stock)?;
        }
        if !place_turned(engine, nest, pick)? {
            nest.place_best(pick.part)?;
        }
    }
    nest.to_layout()
}

/// On the first sheet that is in use or of the pick's own stock, and has room.
fn place_turned(engine: &Engine, nest: &Nest, pick: &Pick) -> Result<bool> {
    let sheets = nest.sheets()?;
    let in_use = (0..sheets.len()).filter(|&sheet| sheets[sheet].filled > 0.0);
    let own = sheets.iter().position(|sheet| sheet.stock == pick.stock && sheet.filled == 0.0);
    for sheet in in_use.chain(own) {
        let turns = engine.turns(pick.part, sheets[sheet].stock)?;
        if let Some(&turn) = turns.get((pick.turn * turns.len() as f64) as usize)
            && let Some(candidate) = nest.choose(&nest.candidates_turned(pick.part, sheet, turn)?)?
        {
            nest.place(candidate)?;
            return Ok(true);
        }
    }
    Ok(false)
}
