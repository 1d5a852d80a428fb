//! `legal-start`: a first whole layout, where placing the largest parts first runs into the rules.

use marquetry_sdk::{Description, Engine, Nest, Objective, Options, Part, Placement, Result, Stock, Strategy, Trait};
use std::collections::BTreeMap;

/// A kin is tried with all of a roll closed but the last so many of its longest part's lengths.
const OPEN_LENGTHS: [f64; 5] = [f64::INFINITY, 3.0, 1.5, 0.75, 0.0];

marquetry_sdk::options! {
    pub struct LegalStart {
        /// The most area that simplifying its outline adds to a part, as a share.
        detail: f64 = 0.01, 0.0..=1.0;
        /// While the rules keep parts out, other orders are tried, until this many in a row have gained nothing.
        retries: usize = 12, 0..=1_000_000;
    }
}

/// Parts that are placed one after the other: a kin, or a single part.
#[derive(Clone)]
struct Bunch {
    parts: Vec<Part>,
    is_kin: bool,
}

impl Strategy for LegalStart {
    fn describe() -> Description {
        let help = "Places parts that belong together one kin at a time, and finds a start that the checks accept. \
                    Does nothing on a job without such rules. An iteration is one layout.";
        Description::new("legal-start", help).options::<Self>().traits(Trait::PLACEMENT).traits([Trait::UsesCriteria])
    }

    fn new(engine: &Engine) -> Result<Self> {
        Self::read(engine)
    }

    fn run(&mut self, engine: &Engine) -> Result<()> {
        if !engine.has_rules()? {
            return Ok(());
        }
        let mut bunches = bunches(engine)?;
        if bunches.iter().any(|bunch| bunch.is_kin) {
            self.lay(engine, &bunches, false)?;
        }
        let mut failures = 0;
        while self.retries > 0 && is_wanting(engine)? {
            failures = if self.lay(engine, &bunches, true)? { 0 } else { failures + 1 };
            let has_layout = engine.best_figures()?.is_some();
            if !engine.spend(1)? || (has_layout && failures >= self.retries) {
                break;
            }
            reorder(engine, &mut bunches)?;
        }
        Ok(())
    }
}

fn is_wanting(engine: &Engine) -> Result<bool> {
    let may_leave_parts = engine.objective()? == Objective::MaxValue;
    Ok(engine.best_figures()?.is_none_or(|best| best.unplaced > 0 && !may_leave_parts))
}

/// The largest first, and under `max-value` the most valuable for their area.
fn bunches(engine: &Engine) -> Result<Vec<Bunch>> {
    let mut by_first: BTreeMap<usize, Bunch> = BTreeMap::new();
    let mut parts = engine.parts()?;
    parts.sort_by(|a, b| b.hull_area.total_cmp(&a.hull_area));
    for part in parts.into_iter().filter(|part| part.quantity > 0) {
        let kin = engine.kin(part.index)?;
        let empty = Bunch { parts: Vec::new(), is_kin: kin.is_some() };
        by_first.entry(kin.unwrap_or(part.index)).or_insert(empty).parts.push(part);
    }
    let by_value = engine.objective()? == Objective::MaxValue;
    // In `f32`, values that merely follow the area come out equal.
    let density = |bunch: &Bunch| {
        if by_value { (bunch.sum(|part| part.value) / bunch.sum(|part| part.area)) as f32 } else { 0.0 }
    };
    let size = |bunch: &Bunch| if bunch.is_kin { bunch.sum(|part| part.hull_area) } else { bunch.parts[0].hull_area };
    let mut bunches: Vec<Bunch> = by_first.into_values().collect();
    bunches.sort_by(|a, b| density(b).total_cmp(&density(a)).then(size(b).total_cmp(&size(a))));
    Ok(bunches)
}

impl Bunch {
    fn sum(&self, of: fn(&Part) -> f64) -> f64 {
        self.parts.iter().map(|part| of(part) * part.quantity as f64).sum()
    }
}

/// Brings forward what the best layout lacks; or, as often, shuffles all.
fn reorder(engine: &Engine, bunches: &mut [Bunch]) -> Result<()> {
    if let Some(best) = engine.best()?
        && engine.random()? < 0.5
    {
        let nest = best.to_nest(1.0)?;
        let mut is_placed = Vec::new();
        for part in engine.parts()? {
            is_placed.push(nest.remaining(part.index)? == 0);
        }
        bunches.iter_mut().for_each(|bunch| bunch.parts.sort_by_key(|part| is_placed[part.index]));
        bunches.sort_by_key(|bunch| is_placed[bunch.parts[0].index]);
        return Ok(());
    }
    for index in 1..bunches.len() {
        bunches.swap(index, engine.random_below(index + 1)?);
    }
    Ok(())
}

impl LegalStart {
    /// True if the layout became the best.
    fn lay(&self, engine: &Engine, bunches: &[Bunch], is_thorough: bool) -> Result<bool> {
        let stocks = engine.stocks()?;
        let nest = engine.new_nest(self.detail)?;
        if is_thorough {
            nest.be_thorough()?;
        }
        for bunch in bunches {
            if bunch.is_kin {
                place_together(&nest, bunch, &stocks)?;
            }
            place_anywhere(&nest, bunch)?;
        }
        // A part may be allowed only once another is there.
        bunches.iter().try_for_each(|bunch| place_anywhere(&nest, bunch))?;
        engine.offer(&nest.to_layout()?)
    }
}

fn place_anywhere(nest: &Nest, bunch: &Bunch) -> Result<()> {
    for part in &bunch.parts {
        while nest.place_best(part.index)?.is_some() {}
    }
    Ok(())
}

/// Places all of a kin on the first sheet, or stretch of the roll, that takes all of it; or nothing.
fn place_together(nest: &Nest, kin: &Bunch, stocks: &[Stock]) -> Result<()> {
    let area = kin.sum(|part| part.area);
    let length = kin.parts[0].bounds.width().max(kin.parts[0].bounds.height());
    for (index, sheet) in nest.sheets()?.into_iter().enumerate() {
        let stock = &stocks[sheet.stock];
        // A large kin that is spread over the gaps of others would leave the search no slack in its rule.
        let is_large = stock.is_roll && area > length * stock.bounds.height();
        let open_lengths = if is_large {
            &OPEN_LENGTHS[2..]
        } else if stock.is_roll {
            &OPEN_LENGTHS[..]
        } else {
            &OPEN_LENGTHS[..1]
        };
        for open in open_lengths.iter().filter(|_| sheet.filled + area <= stock.area) {
            let trial = nest.copy()?;
            trial.close_before(index, (sheet.end - open * length).max(stock.bounds.left))?;
            if let Some(placements) = place_on(&trial, kin, index)? {
                return placements.into_iter().try_for_each(|placement| nest.place(placement));
            }
        }
    }
    let mut sheets: Vec<&Stock> = stocks.iter().filter(|stock| !stock.is_roll && area <= stock.area).collect();
    sheets.sort_by(|a, b| (a.cost / a.area).total_cmp(&(b.cost / b.area)).then(b.area.total_cmp(&a.area)));
    for stock in sheets {
        let trial = nest.copy()?;
        if let Some(sheet) = trial.open_sheet(stock.index)?
            && let Some(placements) = place_on(&trial, kin, sheet)?
        {
            nest.open_sheet(stock.index)?;
            return placements.into_iter().try_for_each(|placement| nest.place(placement));
        }
    }
    Ok(())
}

/// `None` unless every copy finds a place.
fn place_on(nest: &Nest, kin: &Bunch, sheet: usize) -> Result<Option<Vec<Placement>>> {
    let mut placements = Vec::new();
    for part in &kin.parts {
        for _ in 0..nest.remaining(part.index)? {
            let Some(placement) = nest.place_best_on(part.index, sheet)? else { return Ok(None) };
            placements.push(placement);
        }
    }
    Ok(Some(placements))
}
