//! `regroup`: empties the last sheet by moving whole kins, which no move of a single part can do.
//!
//! It plans by areas alone, which is quick, and lets the overlap search say whether the plan holds.

use crate::separator::Separator;
use marquetry_sdk::{Description, Engine, Layout, Objective, Options, Part, Result, Stock, Strategy, Trait};
use std::collections::{BTreeMap, HashMap};

/// The workers share their best assignment under this topic.
const TOPIC: usize = 0;
/// Random changes of the assignment that one plan is chosen from.
const PLANNING_STEPS: usize = 3000;
/// Each failure to pack a set of units makes it count as fuller by this share of the sheet.
const DISCOURAGEMENT: f64 = 0.006;
/// Of plans that are equally tight, the one that moves less area is preferred.
const PRICE_OF_MOVING: f64 = 0.01;
/// How far planning wanders from the best plan so far, in shares of a sheet.
const TEMPERATURE: f64 = 0.02;
/// The share of its used length that the last sheet loses at a time.
const CUT: f64 = 0.02;

marquetry_sdk::options! {
    pub struct Regroup {
        /// It ends after this many plans in a row have failed.
        patience: usize = 40, 1..=1_000_000;
        /// How many times the parts of one plan are separated before it counts as failed.
        attempts: usize = 3, 1..=1000;
    }
}

/// What moves from sheet to sheet as one: a kin, or an item that has none.
struct Unit {
    /// The first of its kin, or its part.
    name: usize,
    items: Vec<usize>,
    area: f64,
    sheet: usize,
    is_kin: bool,
    is_locked: bool,
}

/// The sheets as the planner sees them.
struct Assignment {
    units: Vec<Unit>,
    /// By sheet.
    stocks: Vec<Stock>,
    /// The sheet with the least on it.
    last: usize,
}

/// How often packing has failed, by the sum of the fingerprints of a sheet's stock and units.
type Failures = HashMap<u64, usize>;

impl Strategy for Regroup {
    fn describe() -> Description {
        let help = "Moves whole kits and other kins from sheet to sheet, to empty the last one. \
                    Does nothing on other jobs. An iteration is one sweep over the overlapping parts.";
        let description = Description::new("regroup", help).options::<Self>().objectives([Objective::MinCost]);
        description.traits(Trait::PLACEMENT).traits([Trait::EveryWorker])
    }

    fn new(engine: &Engine) -> Result<Self> {
        Self::read(engine)
    }

    fn run(&mut self, engine: &Engine) -> Result<()> {
        let parts = engine.parts()?;
        let kins = parts.iter().map(|part| engine.kin(part.index)).collect::<Result<Vec<_>>>()?;
        let Some(start) = engine.best()?.filter(|_| kins.iter().any(Option::is_some)) else { return Ok(()) };
        let separator = Separator::new(engine)?;
        let mut failures = Failures::new();
        let mut in_a_row = 0;
        while in_a_row < self.patience && engine.spend(1)? {
            separator.overlap.load(&engine.shared_layout(TOPIC)?.unwrap_or(start.clone()))?;
            let Some(assignment) = Assignment::of(&separator, &parts, &kins)? else { break };
            in_a_row += 1;
            let Some(plan) = assignment.plan(engine, &failures)? else { continue };
            if assignment.carry_out(&separator, &plan, &parts)?
                && separator.separate(self.attempts)?
                && keep(&separator)?
            {
                in_a_row = 0;
                continue;
            }
            let fingerprints = assignment.fingerprints(&plan);
            let mut troubled: Vec<usize> = separator.overlap.overlapping()?;
            troubled =
                troubled.into_iter().map(|item| Ok(separator.overlap.item(item)?.sheet)).collect::<Result<_>>()?;
            for sheet in (0..fingerprints.len()).filter(|sheet| troubled.is_empty() || troubled.contains(sheet)) {
                *failures.entry(fingerprints[sheet]).or_default() += 1;
            }
        }
        Ok(())
    }
}

/// Shares a layout in which nothing overlaps, then shortens its last sheet and offers it. False if a rule refuses it.
fn keep(separator: &Separator) -> Result<bool> {
    let Separator { engine, overlap } = separator;
    let layout = without_empty_sheets(engine, &overlap.to_layout()?)?;
    if !layout.faults()?.is_empty() {
        return Ok(false);
    }
    let stocks = engine.stocks()?;
    let sheets = overlap.sheets()?;
    let used = (0..sheets.len()).filter(|&sheet| sheets[sheet].filled > 0.0);
    let Some(last) = used.min_by(|&a, &b| sheets[a].filled.total_cmp(&sheets[b].filled)) else { return Ok(false) };
    let stock = stocks[sheets[last].stock];
    engine.share(TOPIC, &layout, layout.figures()?.cost - stock.cost * (1.0 - sheets[last].filled / stock.area))?;
    loop {
        engine.offer(&overlap.to_layout()?)?;
        let end = overlap.sheets()?[last].end;
        let length = end - stock.bounds.left;
        let is_cut = overlap.resize(last, end, f64::INFINITY)?
            && overlap.resize(last, end - CUT * length, end - length * engine.random()?)?;
        if length <= 0.0 || !is_cut || !separator.separate(1)? || !engine.spend(0)? {
            return Ok(true);
        }
    }
}

fn without_empty_sheets(engine: &Engine, layout: &Layout) -> Result<Layout> {
    let kept = engine.new_layout()?;
    for (index, _) in layout.sheets()?.iter().enumerate().filter(|(_, sheet)| sheet.filled > 0.0) {
        kept.copy_sheet(layout, index, 1)?;
    }
    Ok(kept)
}

fn fingerprint(number: usize) -> u64 {
    let mixed = (number as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9)
}

impl Assignment {
    /// `None` if there is nothing to gain: there is one sheet, or no kin on the last, or a kin lies on several.
    fn of(separator: &Separator, parts: &[Part], kins: &[Option<usize>]) -> Result<Option<Self>> {
        let mut units: BTreeMap<(bool, usize), Unit> = BTreeMap::new();
        for (index, item) in separator.overlap.items()?.into_iter().enumerate() {
            let kin = kins[item.part];
            let name = kin.unwrap_or(item.part);
            let empty =
                Unit { name, items: Vec::new(), area: 0.0, sheet: item.sheet, is_kin: kin.is_some(), is_locked: false };
            let unit = units.entry((kin.is_some(), kin.unwrap_or(index))).or_insert(empty);
            if unit.sheet != item.sheet {
                return Ok(None);
            }
            unit.items.push(index);
            unit.area += parts[item.part].area;
            unit.is_locked |= item.locked;
        }
        let sheets = separator.overlap.sheets()?;
        let all_stocks = separator.engine.stocks()?;
        let stocks = sheets.iter().map(|sheet| all_stocks[sheet.stock]).collect();
        let last = (0..sheets.len()).min_by(|&a, &b| sheets[a].filled.total_cmp(&sheets[b].filled)).unwrap_or(0);
        let units: Vec<Unit> = units.into_values().collect();
        let can_gain =
            sheets.len() > 1 && units.iter().any(|unit| unit.sheet == last && unit.is_kin && !unit.is_locked);
        Ok(can_gain.then_some(Self { units, stocks, last }))
    }

    /// By sheet. A plan gives each unit its sheet.
    fn fingerprints(&self, plan: &[usize]) -> Vec<u64> {
        let mut sums: Vec<u64> = self.stocks.iter().map(|stock| !fingerprint(stock.index)).collect();
        for (unit, &sheet) in self.units.iter().zip(plan) {
            sums[sheet] = sums[sheet].wrapping_add(fingerprint(unit.name));
        }
        sums
    }

    /// How full the fullest sheet that gains a unit would be. `None` unless the last sheet loses area.
    fn risk(&self, plan: &[usize], failures: &Failures) -> Option<f64> {
        let mut loads = vec![0.0; self.stocks.len()];
        let mut arrivals = vec![0.0; self.stocks.len()];
        for (unit, &sheet) in self.units.iter().zip(plan) {
            loads[sheet] += unit.area;
            arrivals[sheet] += if sheet == unit.sheet { 0.0 } else { unit.area };
        }
        let before: f64 = self.units.iter().filter(|unit| unit.sheet == self.last).map(|unit| unit.area).sum();
        let fingerprints = self.fingerprints(plan);
        let fullness = |sheet: usize| {
            let failed = failures.get(&fingerprints[sheet]).copied().unwrap_or(0);
            loads[sheet] / self.stocks[sheet].area + DISCOURAGEMENT * failed as f64
        };
        let fullest = (0..loads.len()).filter(|&sheet| arrivals[sheet] > 0.0).map(fullness).fold(0.0, f64::max);
        let moved = arrivals.iter().sum::<f64>() / self.stocks[self.last].area;
        (loads[self.last] < before * (1.0 - 1e-9)).then_some(fullest + PRICE_OF_MOVING * moved)
    }

    /// The least risky plan that annealing finds, among those that take a kin off the last sheet.
    fn plan(&self, engine: &Engine, failures: &Failures) -> Result<Option<Vec<usize>>> {
        let movable: Vec<usize> = (0..self.units.len()).filter(|&unit| !self.units[unit].is_locked).collect();
        let draw = |units: &[usize]| Ok::<_, marquetry_sdk::Error>(units[engine.random_below(units.len())?]);
        let is_leaving = |&unit: &usize| self.units[unit].is_kin && self.units[unit].sheet == self.last;
        let leaving = draw(&movable.iter().copied().filter(is_leaving).collect::<Vec<_>>())?;
        let mut plan: Vec<usize> = self.units.iter().map(|unit| unit.sheet).collect();
        plan[leaving] = (self.last + 1 + engine.random_below(self.stocks.len() - 1)?) % self.stocks.len();
        let mut risk = self.risk(&plan, failures).unwrap_or(f64::INFINITY);
        let mut best = (risk, plan.clone());
        for step in 0..PLANNING_STEPS {
            let mut next = plan.clone();
            let unit = draw(&movable)?;
            if engine.random()? < 0.5 {
                next.swap(unit, draw(&movable)?);
            } else {
                next[unit] = engine.random_below(self.stocks.len())?;
            }
            let temperature = TEMPERATURE * (1.0 - step as f64 / PLANNING_STEPS as f64);
            let allowance = -temperature * (1.0 - engine.random()?).ln();
            let own = self.risk(&next, failures).filter(|&own| own <= risk + allowance && next[leaving] != self.last);
            if let Some(own) = own {
                risk = own;
                plan = next;
                if risk < best.0 {
                    best = (risk, plan.clone());
                }
            }
        }
        Ok((best.0 <= 1.0 + TEMPERATURE).then_some(best.1))
    }

    /// Takes the units that move off their sheets, and adds them where they overlap least. False if one has no room.
    fn carry_out(&self, separator: &Separator, plan: &[usize], parts: &[Part]) -> Result<bool> {
        let overlap = &separator.overlap;
        let items = overlap.items()?;
        let moving = self.units.iter().zip(plan).filter(|&(unit, &sheet)| unit.sheet != sheet);
        let mut moves: Vec<(usize, usize)> =
            moving.flat_map(|(unit, &sheet)| unit.items.iter().map(move |&item| (item, sheet))).collect();
        moves.sort_unstable();
        moves.iter().rev().try_for_each(|&(item, _)| overlap.remove(item))?;
        moves.sort_by(|a, b| parts[items[b.0].part].area.total_cmp(&parts[items[a.0].part].area));
        for (item, sheet) in moves {
            let bounds = self.stocks[sheet].bounds;
            if overlap.add_near(items[item].part, sheet, bounds.centre(), bounds.width() + bounds.height())?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
