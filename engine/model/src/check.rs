//! The exact check: true shapes and plain edge tests, with none of the search's polygons.
//!
//! A part is judged by its core, which is its shape shrunk by the stock's tolerance. So parts may touch.

use crate::{Job, Layout, Measurer, Part, Placement, Rules, Sheet};
use marquetry_geometry::{IndexedShape, Shape};
use std::collections::HashMap;
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

/// Parts in one heap have as many faults as pairs, which would take the check for ever.
const MOST_FAULTS_PER_SHEET: usize = 10_000;

/// One reason why a layout cannot be cut.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    /// An index into the layout's sheets, unless the fault is in the layout as a whole.
    pub sheet: Option<usize>,
    pub message: String,
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.sheet {
            Some(sheet) => write!(formatter, "sheet {}: {}", sheet + 1, self.message),
            None => formatter.write_str(&self.message),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Source {
    Part(usize),
    KeepOut(usize),
}

/// By source and the bits of the tolerance.
type Cores = HashMap<(Source, u64), Arc<Shape>>;

/// Judges layouts of one job under one set of rules.
#[derive(Debug)]
pub struct Checker {
    job: Arc<Job>,
    rules: Arc<Rules>,
    measurer: Measurer,
    cores: Arc<Mutex<Cores>>,
}

impl Checker {
    pub fn new(job: Arc<Job>, rules: Arc<Rules>) -> Self {
        Self { measurer: Measurer::new(job.clone()), job, rules, cores: Arc::default() }
    }

    /// For a job that differs only in its quantities, values and objective.
    #[doc(hidden)]
    pub fn narrowed(&self, job: Arc<Job>) -> Self {
        Self {
            measurer: self.measurer.narrowed(job.clone()),
            job,
            rules: self.rules.clone(),
            cores: self.cores.clone(),
        }
    }

    pub fn measurer(&self) -> &Measurer {
        &self.measurer
    }

    /// Every fault of the layout; none means that it can be cut.
    pub fn faults(&self, layout: &Layout) -> Vec<Fault> {
        self.faults_beside(layout, &Layout::default())
    }

    /// The same, without testing the shapes on sheets that `sound`, which has passed this check, has too.
    pub fn faults_beside(&self, layout: &Layout, sound: &Layout) -> Vec<Fault> {
        if let Some(fault) = self.malformation(layout) {
            return vec![fault];
        }
        let mut faults: Vec<Fault> = self.count_faults(layout).map(|message| Fault { sheet: None, message }).collect();
        let mut passed: HashMap<_, Vec<&Sheet>> = HashMap::new();
        sound.sheets.iter().for_each(|sheet| passed.entry(likeness(sheet)).or_default().push(sheet));
        for (index, sheet) in layout.sheets.iter().enumerate() {
            let alike = passed.entry(likeness(sheet)).or_default();
            if sheet.copies > 0 && alike.iter().any(|other| other.placements == sheet.placements) {
                continue;
            }
            let found = self.sheet_faults(sheet);
            alike.extend(found.is_empty().then_some(sheet));
            faults.extend(found.into_iter().map(|message| Fault { sheet: Some(index), message }));
        }
        faults.extend(self.rules.tie_faults(&self.job, &self.measurer, layout));
        faults
    }

    /// A fault that keeps the layout from being measured at all: an unknown part or stock, or a pose that is no number.
    pub fn malformation(&self, layout: &Layout) -> Option<Fault> {
        let known = |part: usize| part < self.job.parts.len();
        let sound = |placement: &Placement| {
            let pose = placement.pose;
            known(placement.part) && [pose.x, pose.y, pose.rotation].iter().all(|value| value.abs() < 1e100)
        };
        let sheet = (layout.sheets.iter())
            .position(|sheet| sheet.stock >= self.job.stock.len() || !sheet.placements.iter().all(sound));
        let message = "it names a part or stock that the job lacks, or a pose that is not a finite number";
        (sheet.is_some() || !layout.unplaced.iter().all(|entry| known(entry.part)))
            .then(|| Fault { sheet, message: message.into() })
    }

    fn count_faults(&self, layout: &Layout) -> impl Iterator<Item = String> {
        let mut unplaced = vec![0; self.job.parts.len()];
        layout.unplaced.iter().for_each(|entry| unplaced[entry.part] += u64::from(entry.quantity));
        let used = self.job.stock_used(&layout.sheets);
        let counts = layout.placed_counts(&self.job).into_iter().zip(unplaced);
        let parts = counts.enumerate().filter_map(|(part, (placed, unplaced))| {
            let Part { id, quantity, .. } = &self.job.parts[part];
            let spare = self.job.spare(part);
            let most = u64::from(*quantity) + if unplaced == 0 { u64::from(spare) } else { 0 };
            let spares = if spare > 0 { format!(" and at most {spare} spare") } else { String::new() };
            (!(u64::from(*quantity)..=most).contains(&(placed + unplaced))).then(|| {
                format!("part \"{id}\" has {placed} placed and {unplaced} unplaced, but {quantity} ordered{spares}")
            })
        });
        let stock = self.job.stock.iter().zip(used).filter_map(|(stock, used)| {
            let quantity = stock.quantity.filter(|&quantity| used > u64::from(quantity))?;
            Some(format!("stock \"{}\" is used {used} times, but there are only {quantity}", stock.id))
        });
        parts.chain(stock)
    }

    /// The faults of one well-formed sheet.
    pub fn sheet_faults(&self, sheet: &Sheet) -> Vec<String> {
        if sheet.placements.is_empty() || sheet.copies == 0 {
            return vec!["it is empty".into()];
        }
        let stock = &self.job.stock[sheet.stock];
        let material = IndexedShape::new(&stock.shape(self.measurer.used_end(sheet)));
        let core = |placement: &Placement| self.placed_core(Source::Part(placement.part), placement, stock.tolerance());
        let cores: Vec<IndexedShape> = sheet.placements.iter().map(core).collect();
        let mut faults = Vec::from_iter(self.job.material_fault(sheet));
        let mut regions = HashMap::new();
        for (index, (placement, core)) in sheet.placements.iter().zip(&cores).enumerate() {
            let mut causes = self.turn_faults(placement, sheet.stock);
            if let Some(point) = core.escape_from(&material) {
                causes.push(format!("outside the stock at {point}"));
            } else if self.job.margin > 0.0
                && let Some(point) = core.boundary_within(&material, self.job.margin)
            {
                causes.push(format!("inside the margin at {point}"));
            }
            causes.extend(self.keep_out_faults(placement, sheet.stock, &mut regions));
            faults.extend(causes.into_iter().map(|cause| format!("{} is {cause}", self.name(sheet, index))));
        }
        self.add_pair_faults(sheet, &cores, &mut faults);
        faults
    }

    fn turn_faults(&self, placement: &Placement, stock: usize) -> Vec<String> {
        let (part, pose) = (&self.job.parts[placement.part], placement.pose);
        if pose.mirror && !part.mirror {
            return vec!["mirrored, which the job does not allow".into()];
        }
        if !part.turns().contains(pose.rotation, pose.mirror) {
            return vec![format!("turned by {}°, which the job does not allow", pose.rotation)];
        }
        let holds_here = |region: &Shape| {
            let centre = pose.transform().apply(part.shape.bounds().centre());
            region.contains(centre) && region.distance_to_boundary(centre) > self.job.stock[stock].tolerance()
        };
        (self.rules.turns.iter())
            .filter(|rule| (rule.part, rule.stock) == (placement.part, stock))
            .filter(|rule| {
                !rule.turns.contains(pose.rotation, pose.mirror) && rule.region.as_ref().is_none_or(holds_here)
            })
            .map(|rule| {
                let bars_every_turn = rule.turns.0.is_empty();
                if bars_every_turn {
                    rule.reason.clone()
                } else {
                    format!("{} (turned by {}°)", rule.reason, pose.rotation)
                }
            })
            .collect()
    }

    fn keep_out_faults(
        &self,
        placement: &Placement,
        stock: usize,
        regions: &mut HashMap<usize, IndexedShape>,
    ) -> Vec<String> {
        (self.rules.keep_outs.iter().enumerate())
            .filter(|(_, rule)| (rule.part, rule.stock) == (placement.part, stock))
            .filter_map(|(index, rule)| {
                let core = self.placed_core(Source::KeepOut(index), placement, self.job.stock[stock].tolerance());
                let region = regions.entry(index).or_insert_with(|| IndexedShape::new(&rule.stock_region));
                core.within(region, 0.0).map(|point| format!("{} at {point}", rule.reason))
            })
            .collect()
    }

    fn add_pair_faults(&self, sheet: &Sheet, cores: &[IndexedShape], faults: &mut Vec<String>) {
        let reach = self.job.spacing + self.rules.distances.iter().map(|rule| rule.extra).fold(0.0, f64::max);
        let mut order: Vec<usize> = (0..cores.len()).collect();
        order.sort_by(|&a, &b| cores[a].bounds().min.x.total_cmp(&cores[b].bounds().min.x));
        for (rank, &first) in order.iter().enumerate() {
            if faults.len() >= MOST_FAULTS_PER_SHEET {
                faults.push(format!("past {MOST_FAULTS_PER_SHEET} faults, no more pairs of parts were compared"));
                return;
            }
            let window = cores[first].bounds().grown(reach);
            let later = order[rank + 1..].iter().take_while(|&&other| cores[other].bounds().min.x <= window.max.x);
            for &second in later.filter(|&&other| cores[other].bounds().meets(window)) {
                let extra = self.rules.extra_distance(sheet.placements[first].part, sheet.placements[second].part);
                let least = self.job.spacing + extra;
                let Some(point) = cores[first].within(&cores[second], least) else { continue };
                let cause = match cores[first].within(&cores[second], 0.0) {
                    Some(point) => format!("overlap at {point}"),
                    None => format!("are closer than {least} {} at {point}", self.job.units),
                };
                let [first, second] = [first.min(second), first.max(second)].map(|index| self.name(sheet, index));
                faults.push(format!("{first} and {second} {cause}"));
            }
        }
    }

    fn name(&self, sheet: &Sheet, index: usize) -> String {
        format!("part \"{}\" (placement {})", self.job.parts[sheet.placements[index].part].id, index + 1)
    }

    fn placed_core(&self, source: Source, placement: &Placement, tolerance: f64) -> IndexedShape {
        let shrink = || {
            let shape = match source {
                Source::Part(part) => &self.job.parts[part].shape,
                Source::KeepOut(rule) => &self.rules.keep_outs[rule].part_region,
            };
            Arc::new(shape.offset(-tolerance, tolerance / 20.0))
        };
        let mut cores = self.cores.lock().unwrap_or_else(PoisonError::into_inner);
        let core = cores.entry((source, tolerance.to_bits())).or_insert_with(shrink).clone();
        drop(cores);
        IndexedShape::new(&core.transformed(placement.pose.transform()))
    }
}

/// Equal for equal sheets, and seldom for others.
fn likeness(sheet: &Sheet) -> (usize, usize, Option<[u64; 2]>) {
    let last = sheet.placements.last().map(|last| [last.pose.x, last.pose.y].map(f64::to_bits));
    (sheet.stock, sheet.placements.len(), last)
}
