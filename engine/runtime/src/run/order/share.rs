//! Which parts are nested together, and on what.

use marquetry_formats::{Diagnostic, JobFile};
use marquetry_model::{Job, Layout, Owner, Placement, Sheet};
use marquetry_services::Problem;
use std::collections::{BTreeMap, BTreeSet};

/// Copies by part. None is listed with zero.
pub(super) type Counts = BTreeMap<usize, u32>;

/// The sheets of one material, or its length of one roll. Parts and stock have the indices of the whole job.
#[derive(Clone, Default)]
pub(super) struct Share {
    pub material: Option<String>,
    pub stock: Vec<usize>,
    /// The parts that may be cut here, and that are no larger than the stock.
    pub may_hold: BTreeSet<usize>,
    /// The copies that are to be cut here.
    pub demand: Counts,
    pub sheets: Vec<Sheet>,
    /// The placements that the user has locked.
    pub locked: Vec<Sheet>,
    /// A proven limit on the objective for the demand.
    pub bound: Option<f64>,
    /// More searching would not help.
    pub is_settled: bool,
    /// The parts that it has had too little room for, and has passed on.
    turned_away: BTreeSet<usize>,
}

/// The shares of a job, with the sheets of the layout to start from, less its spares.
pub(super) fn divide(problem: &Problem, start: &Layout) -> Vec<Share> {
    let job = &problem.job;
    let materials = job.materials();
    let mut shares = empty_shares(problem, &materials);
    let mut start = start.clone();
    remove_spares(job, &mut start);
    for sheet in &start.sheets {
        let material = job.material_of_sheet(sheet).filter(|material| materials.contains(material));
        let is_home = |share: &&mut Share| share.material == material && share.stock.contains(&sheet.stock);
        shares.iter_mut().find(is_home).into_iter().for_each(|share| share.sheets.push(sheet.clone()));
    }
    for share in &mut shares {
        share.demand = placed(&share.sheets);
        share.locked = retained(&share.sheets, |placement| placement.locked);
    }
    problem.rules.groups.iter().for_each(|group| keep_together(&mut shares, &group.parts));
    let prices: Vec<f64> = (0..job.stock.len()).map(|stock| price(job, stock)).collect();
    for (part, placed) in start.placed_counts(job).into_iter().enumerate() {
        let missing = u64::from(job.parts[part].quantity).saturating_sub(placed) as u32;
        let hosts = shares.iter_mut().filter(|share| missing > 0 && share.may_hold.contains(&part));
        let least_price = |share: &Share| {
            let usable = share.stock.iter().filter(|&&stock| !problem.turns(part, stock).is_empty());
            usable.map(|&stock| prices[stock]).fold(f64::INFINITY, f64::min)
        };
        if let Some(host) = hosts.min_by(|a, b| least_price(a).total_cmp(&least_price(b))) {
            *host.demand.entry(part).or_default() += missing;
        }
    }
    shares
}

/// One for each material, then one for the parts without. Where those do as well in an earlier share, they join it.
/// A search takes one roll, so a material has a share on each roll that it may use, its own first.
fn empty_shares(problem: &Problem, materials: &[String]) -> Vec<Share> {
    let job = &problem.job;
    let of_parts: Vec<_> = (0..job.parts.len()).map(|part| job.material(Owner::Part(part))).collect();
    let of_stock: Vec<_> = (0..job.stock.len()).map(|stock| job.material(Owner::Stock(stock))).collect();
    let mut shares = Vec::new();
    for material in materials.iter().cloned().map(Some).chain([None]) {
        let serves = |&stock: &usize| match &of_stock[stock] {
            None => true,
            Some(own) => material.as_ref() == Some(own) || material.is_none() && !materials.contains(own),
        };
        let mut stock: Vec<usize> = (0..job.stock.len()).filter(serves).collect();
        let is_on_rolls = job.stock.iter().any(|stock| stock.is_roll());
        if is_on_rolls {
            stock.sort_by_key(|&roll| of_stock[roll].is_none());
        }
        for stock in stock.chunks(if is_on_rolls { 1 } else { usize::MAX }) {
            let belongs = |&part: &usize| of_parts[part].is_none() || of_parts[part] == material;
            let has_a_turn = |&part: &usize| stock.iter().any(|&stock| !problem.turns(part, stock).is_empty());
            let may_hold = (0..job.parts.len()).filter(belongs).filter(has_a_turn).collect();
            shares.push(Share { material: material.clone(), stock: stock.to_vec(), may_hold, ..Share::default() });
        }
    }
    shares
}

/// Leaves parts that must lie on one sheet no choice of shares.
fn keep_together(shares: &mut [Share], parts: &[usize]) {
    let has_begun = |share: &Share| parts.iter().any(|part| share.demand.contains_key(part));
    let holds_all = |share: &Share| parts.iter().all(|part| share.may_hold.contains(part));
    let Some(home) = shares.iter().position(has_begun).or_else(|| shares.iter().position(holds_all)) else { return };
    for (_, share) in shares.iter_mut().enumerate().filter(|&(index, _)| index != home) {
        parts.iter().for_each(|part| _ = share.may_hold.remove(part));
    }
}

/// An error if parts that must lie on one sheet are of different materials.
pub(super) fn check_groups(problem: &Problem, file: &JobFile) -> Result<(), Diagnostic> {
    let job = &problem.job;
    for group in &problem.rules.groups {
        let ordered = group.parts.iter().filter(|&&part| job.parts[part].quantity > 0).map(|&part| Owner::Part(part));
        let mut materials = ordered.filter_map(|part| Some((part, job.material(part)?)));
        let Some((first, own)) = materials.next() else { continue };
        if let Some((second, other)) = materials.find(|(_, material)| *material != own) {
            let [first_name, second_name] = [first, second].map(|part| job.describe(part));
            let message =
                format!("{first_name} and {second_name} must lie on one sheet, but are of \"{own}\" and \"{other}\"");
            let error = Diagnostic::new(message).at(&file.locate(second, "material"));
            let note = format!("on another sheet, it would be {}", group.reason);
            return Err(error.note(note).help("group the parts of each material apart"));
        }
    }
    Ok(())
}

/// The cost per area. Rolls are all alike, since only their length counts.
fn price(job: &Job, stock: usize) -> f64 {
    let stock = &job.stock[stock];
    stock.cost.filter(|_| !stock.is_roll()).map_or(1.0, |cost| cost / stock.shape(0.0).area())
}

/// Takes out the last copies of each part that exceed its quantity, unless they are locked.
fn remove_spares(job: &Job, layout: &mut Layout) {
    let counts = layout.placed_counts(job).into_iter().zip(&job.parts);
    let mut surplus: Vec<u64> = counts.map(|(placed, part)| placed.saturating_sub(part.quantity.into())).collect();
    for sheet in layout.sheets.iter_mut().rev() {
        let copies = u64::from(sheet.copies);
        for index in (0..sheet.placements.len()).rev() {
            let Placement { part, locked, .. } = sheet.placements[index];
            if !locked && surplus[part] >= copies {
                surplus[part] -= copies;
                sheet.placements.remove(index);
            }
        }
    }
    layout.sheets.retain(|sheet| !sheet.placements.is_empty());
}

/// Passes the copies that one share has no room for to another that may hold them, and returns that one.
pub(super) fn move_a_guest(shares: &mut [Share]) -> Option<usize> {
    for from in 0..shares.len() {
        let missing = shares[from].missing();
        let welcomes = |to: usize, part: &usize| {
            to != from && shares[to].may_hold.contains(part) && !shares[to].turned_away.contains(part)
        };
        let Some(to) = (0..shares.len()).find(|&to| missing.keys().any(|part| welcomes(to, part))) else { continue };
        let moving: Counts = missing.into_iter().filter(|(part, _)| welcomes(to, part)).collect();
        shares[from].demand = less(&shares[from].demand, &moving);
        shares[from].turned_away.extend(moving.keys());
        shares[to].demand = plus(&shares[to].demand, &moving);
        shares[to].is_settled = false;
        return Some(to);
    }
    None
}

impl Share {
    /// How much of the budget it deserves beside the others.
    pub fn need(&self) -> f64 {
        self.demand.values().copied().map(f64::from).sum()
    }

    pub fn missing(&self) -> Counts {
        less(&self.demand, &placed(&self.sheets))
    }

    pub fn is_short(&self) -> bool {
        !self.missing().is_empty()
    }

    pub fn pieces_of(&self, stock: usize) -> u32 {
        self.sheets.iter().filter(|sheet| sheet.stock == stock).map(|sheet| sheet.copies).sum()
    }

    /// Takes the sheets unless they lack more than its own. Says whether it did.
    pub fn adopt(&mut self, job: &Job, sheets: Vec<Sheet>) -> bool {
        let is_taken = !shortfall(job, &self.sheets).is_below(&shortfall(job, &sheets));
        if is_taken {
            self.sheets = sheets;
        }
        is_taken
    }
}

pub(super) fn placed<'a>(sheets: impl IntoIterator<Item = &'a Sheet>) -> Counts {
    let mut counts = Counts::new();
    for sheet in sheets {
        sheet.placements.iter().for_each(|placement| *counts.entry(placement.part).or_default() += sheet.copies);
    }
    counts
}

pub(super) fn less(counts: &Counts, taken: &Counts) -> Counts {
    let rest = |(&part, count): (&usize, &u32)| (part, count.saturating_sub(taken.get(&part).copied().unwrap_or(0)));
    counts.iter().map(rest).filter(|&(_, count)| count > 0).collect()
}

pub(super) fn plus(counts: &Counts, more: &Counts) -> Counts {
    let mut sum = counts.clone();
    more.iter().for_each(|(&part, count)| *sum.entry(part).or_default() += count);
    sum
}

/// The sheets with only some of their placements.
fn retained(sheets: &[Sheet], stays: impl Fn(&Placement) -> bool) -> Vec<Sheet> {
    let mut sheets = sheets.to_vec();
    sheets.iter_mut().for_each(|sheet| sheet.placements.retain(&stays));
    sheets.retain(|sheet| !sheet.placements.is_empty());
    sheets
}

/// How much of the job is missing at each priority, the highest first.
pub(super) struct Shortfall(Vec<f64>);

pub(super) fn shortfall<'a>(job: &Job, sheets: impl IntoIterator<Item = &'a Sheet>) -> Shortfall {
    let placed = placed(sheets);
    let priorities = job.priorities();
    let mut missing = vec![0.0; priorities.len()];
    for (index, part) in job.parts.iter().enumerate() {
        let tier = priorities.partition_point(|&priority| priority > job.priority(index));
        let copies = part.quantity.saturating_sub(placed.get(&index).copied().unwrap_or(0));
        missing[tier] += f64::from(copies) * job.stake(index);
    }
    Shortfall(missing)
}

impl Shortfall {
    /// The highest priority at which they differ by more than rounding decides.
    pub fn is_below(&self, other: &Self) -> bool {
        let mut pairs = self.0.iter().zip(&other.0);
        pairs.find(|&(a, b)| (a - b).abs() > 1e-11 * a.max(*b)).is_some_and(|(own, theirs)| own < theirs)
    }
}
