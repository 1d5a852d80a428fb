//! Looking inside a search, for those who debug one.

use crate::run::renumbered;
use crate::{Cache, EngineOptions, Solution, lock};
use marquetry_formats::JobFile;
use marquetry_geometry::{Point, Ring, Shape};
use marquetry_model::{Layout, Pose, Sheet};
use marquetry_services::{Item, Nest, Overlap, Problem, Workspace};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Duration;

/// The share of area that the outlines behind [`Regions`] may add.
const DETAIL: f64 = 0.0005;
/// More no-fit polygons than this only hide each other.
const NEIGHBOURS: usize = 24;

/// Samples the layout that a run's first worker is separating. Until it is asked, it costs the search one load a sweep.
#[derive(Clone, Default)]
pub struct Probe {
    slot: Arc<Slot>,
    whole: Option<Arc<Whole>>,
}

/// The job that samples are shown in, with the index there of each part and stock of the job that is searched.
struct Whole {
    job: Arc<JobFile>,
    parts: Vec<usize>,
    stock: Vec<usize>,
}

#[derive(Default)]
struct Slot {
    is_wanted: AtomicBool,
    sample: Mutex<Option<Working>>,
    filled: Condvar,
}

/// A layout in which parts may overlap. It is to be looked at, never cut.
#[non_exhaustive]
pub struct Working {
    pub job: Arc<JobFile>,
    pub layout: Layout,
    /// For each sheet, the x at which its used length has to end.
    pub limits: Vec<f64>,
    /// For each placement of each sheet, whether it overlaps something.
    pub overlaps: Vec<Vec<bool>>,
}

impl Probe {
    /// `None` if no strategy has used the overlap service in that time.
    pub fn sample(&self, patience: Duration) -> Option<Working> {
        let mut sample = lock(&self.slot.sample);
        *sample = None;
        self.slot.is_wanted.store(true, Relaxed);
        let waited = self.slot.filled.wait_timeout_while(sample, patience, |sample| sample.is_none());
        waited.unwrap_or_else(PoisonError::into_inner).0.take()
    }

    /// For a search of only these parts and this stock of `job`.
    pub(crate) fn within(&self, job: &Arc<JobFile>, parts: &[usize], stock: &[usize]) -> Self {
        let whole = Whole { job: job.clone(), parts: parts.to_vec(), stock: stock.to_vec() };
        Self { slot: self.slot.clone(), whole: Some(Arc::new(whole)) }
    }

    pub(crate) fn is_wanted(&self) -> bool {
        self.slot.is_wanted.load(Relaxed)
    }

    pub(crate) fn fill(&self, job: &Arc<JobFile>, overlap: &Overlap) {
        let (sheets, mut by_item) = (0..overlap.sheet_count(), vec![false; overlap.items().len()]);
        overlap.overlapping().for_each(|item| by_item[item] = true);
        let mut overlaps = vec![Vec::new(); sheets.len()];
        overlap.items().iter().zip(by_item).for_each(|(item, flag)| overlaps[item.sheet as usize].push(flag));
        let limits = sheets.map(|sheet| overlap.limit(sheet)).collect();
        let mut working = Working { job: job.clone(), layout: overlap.to_layout(), limits, overlaps };
        if let Some(Whole { job, parts, stock }) = self.whole.as_deref() {
            working.job = job.clone();
            working.layout.sheets = renumbered(&working.layout.sheets, |part| parts[part], |own| stock[own]);
        }
        let mut sample = lock(&self.slot.sample);
        *sample = Some(working);
        self.slot.is_wanted.store(false, Relaxed);
        self.slot.filled.notify_all();
    }
}

/// Where the centre of a part's drawn bounds may and may not lie on a sheet.
#[non_exhaustive]
pub struct Regions {
    /// The orientations that the part has on this stock, as poses at the origin, and the index of the one shown.
    pub turns: Vec<Pose>,
    pub turn: usize,
    /// Of the copy that was lifted out.
    pub centre: Option<Point>,
    pub feasible: Shape,
    /// Around the nearest parts, spacing included.
    pub no_fit: Vec<Vec<Ring>>,
}

impl Solution {
    /// With the placement `lifted` taken out. `turn` indexes [`Regions::turns`], and defaults to that placement's.
    /// `None` if an index is out of range, or the part has no orientation on that stock.
    pub fn regions(&self, sheet: usize, part: usize, lifted: Option<usize>, turn: Option<usize>) -> Option<Regions> {
        let Sheet { stock, mut placements, .. } = self.layout.sheets.get(sheet).cloned()?;
        self.job.job.parts.get(part)?;
        let lifted = match lifted {
            Some(index) if placements.get(index)?.part != part => return None,
            index => index.map(|index| placements.remove(index)),
        };
        let (job, steps) = (Arc::new(self.job.job.clone()), EngineOptions::default().rotation_steps as u32);
        let problem = Arc::new(Problem::new(job, self.rules.clone(), Arc::<Cache>::default(), steps));
        let own = lifted.map(|placement| problem.item(&placement, 0));
        let mut variants = problem.turns(part, stock).to_vec();
        variants.extend(own.map(|own| own.variant).filter(|own| !variants.contains(own)));
        let turn = turn.or_else(|| variants.iter().position(|&variant| Some(variant) == own.map(|own| own.variant)));
        let (turn, variant) = (turn.unwrap_or(0), *variants.get(turn.unwrap_or(0))?);

        let rest = Layout::new(vec![Sheet::new(stock, placements)]);
        let nest = Nest::new(&Workspace::new(problem.clone()), DETAIL, &rest);
        // A further copy is most likely to find room at the far end.
        let focus = own.map_or(nest.used_bounds(0).max, |own| own.at);
        let mut neighbours = nest.items(0).to_vec();
        neighbours.sort_by(|a, b| a.at.distance(focus).total_cmp(&b.at.distance(focus)));
        let no_fit = |item: &Item| nest.no_fit_rings(item.variant, variant, item.at.to_vector());
        let pose = |&id: &_| Pose {
            rotation: problem.variant(id).angle,
            mirror: problem.variant(id).mirror,
            ..Pose::default()
        };
        Some(Regions {
            turns: variants.iter().map(pose).collect(),
            turn,
            centre: own.map(|own| own.at),
            feasible: nest.feasible_region(variant, 0),
            no_fit: neighbours.iter().take(NEIGHBOURS).map(no_fit).collect(),
        })
    }
}
