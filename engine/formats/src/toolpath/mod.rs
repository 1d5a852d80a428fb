//! What a tool follows on a sheet, and in what order.
//!
//! With common lines, edges count as shared within `SHARING_DISTANCE`. That distance, and the shortest stretch that is
//! worth sharing, are smaller on stock narrower than 100 mm.

mod kerf;
mod once;
mod pass;
mod precedence;
mod tour;
mod work;

pub(crate) use pass::Pass;

use crate::JobFile;
use crate::curves::rough_bounds;
use crate::drawing::{BoxIndex, Text};
use marquetry_geometry::{Point, Shape};
use marquetry_model::{Job, Placement, Sheet};
use precedence::Stop;
use std::cell::OnceCell;
use work::Work;

/// Two edges this near each other, in millimetres, are one. The part that is cut second grows by as much at most.
const SHARING_DISTANCE: f64 = 0.05;

/// What the tool does at one placed part before it moves on.
pub(crate) struct Visit {
    /// An index into the sheet's placements.
    pub placement: usize,
    pub texts: Vec<Text>,
    pub passes: Vec<Pass>,
}

/// Plans the sheets of one job.
pub(crate) struct Planner<'a> {
    file: &'a JobFile,
    parts: Vec<OnceCell<Work>>,
}

impl<'a> Planner<'a> {
    pub fn new(file: &'a JobFile) -> Self {
        Self { file, parts: file.job.parts.iter().map(|_| OnceCell::new()).collect() }
    }

    fn work(&self, part: usize) -> &Work {
        let job = &self.file.job;
        self.parts[part].get_or_init(|| {
            let work = Work::new(&self.file.artwork(part), sharing_distance(job) / 10.0, job.has_common_lines());
            if job.has_common_lines() && job.spacing > 0.0 { work.offset(job.spacing / 2.0, job.units) } else { work }
        })
    }

    /// Whether a slot or a hole of the part is too narrow for a tool that is as wide as the spacing.
    pub fn is_too_fine(&self, part: usize) -> bool {
        self.work(part).is_too_fine
    }

    /// The length that is cut through on one copy of the sheet.
    pub fn cut_length(&self, sheet: &Sheet) -> f64 {
        if self.file.job.has_common_lines() {
            return self.lengths_with_and_without_sharing(sheet)[0];
        }
        sheet.placements.iter().map(|placement| self.work(placement.part).cut_length).sum()
    }

    /// For a job with common lines.
    pub fn lengths_with_and_without_sharing(&self, sheet: &Sheet) -> [f64; 2] {
        let length = |works: &[Work]| works.iter().map(Work::length_cut_through).sum();
        let (_, mut works) = self.placed(sheet);
        let without = length(&works);
        drop_shared_edges(&mut works, sharing_distance(&self.file.job));
        [length(&works), without]
    }

    /// The shape and the work of each placement, where it lies.
    fn placed(&self, sheet: &Sheet) -> (Vec<Shape>, Vec<Work>) {
        let job = &self.file.job;
        let shapes: Vec<Shape> = sheet.placements.iter().map(|placement| placement.shape(job)).collect();
        let work = |placement: &Placement| self.work(placement.part).mapped(placement.pose.transform().into());
        let mut works: Vec<Work> = sheet.placements.iter().map(work).collect();
        if job.has_common_lines() && job.spacing > 0.0 {
            kerf::sharpen_corners(&mut works, &shapes, job.spacing / 2.0, sharing_distance(job) / 5.0);
        }
        spare_tabs(&mut works, sharing_distance(job));
        (shapes, works)
    }

    /// In the order of cutting, from the stock's lower left corner.
    pub fn visits(&self, sheet: &Sheet) -> Vec<Visit> {
        let job = &self.file.job;
        let tolerance = sharing_distance(job);
        let (shapes, mut works) = self.placed(sheet);
        let plan = match job.has_common_lines() {
            true => precedence::for_common_lines(&shapes, &works, tolerance),
            false => precedence::for_separate_parts(&shapes),
        };
        let home = job.stock[sheet.stock].bounds().min;
        let place = |stop: &Stop| shapes[stop.placement].bounds().centre();
        let order = tour::short_tour(home, &plan.stops.iter().map(place).collect::<Vec<_>>(), &plan.rules);
        let stops: Vec<Stop> = order.into_iter().map(|index| plan.stops[index]).collect();
        let mut taken: Vec<Work> = stops.iter().map(|stop| works[stop.placement].take(stop.stage)).collect();
        if job.has_common_lines() {
            drop_shared_edges(&mut taken, tolerance);
        }
        let mut position = home;
        let visit = |(index, work): (usize, Work)| {
            let onward = stops.get(index + 1).map(place);
            let passes = route([work.marks, work.inside, work.outline], &mut position, onward);
            Visit { placement: stops[index].placement, texts: work.texts, passes }
        };
        taken.into_iter().enumerate().map(visit).collect()
    }
}

/// Less on stock so small that its numbers can hardly mean millimetres.
fn sharing_distance(job: &Job) -> f64 {
    let sides = job.stock.iter().map(|stock| stock.bounds().width().min(stock.bounds().height()));
    sides.map(|side| 5e-4 * side).fold(SHARING_DISTANCE / job.units.in_millimetres(), f64::min)
}

fn contours(works: &[Work]) -> impl Iterator<Item = &Pass> {
    works.iter().flat_map(|work| work.inside.iter().chain(&work.outline)).filter(|pass| pass.is_contour())
}

/// `remains` has what is left of each of the [`contours`], or `None` for one that stays whole.
fn shorten_contours(works: &mut [Work], mut remains: impl Iterator<Item = Option<Vec<Pass>>>) {
    for passes in works.iter_mut().flat_map(|work| [&mut work.inside, &mut work.outline]) {
        let rest = |pass: Pass| pass.is_contour().then(|| remains.next()).flatten().flatten().unwrap_or(vec![pass]);
        *passes = std::mem::take(passes).into_iter().flat_map(rest).collect();
    }
}

/// Leaves each shared edge to the first that cuts it.
fn drop_shared_edges(works: &mut [Work], tolerance: f64) {
    let remains = once::remains(&Vec::from_iter(contours(works)), tolerance, once::SHORTEST_SKIP * tolerance);
    shorten_contours(works, remains.into_iter());
}

/// Takes each holding tab out of every contour that runs over it.
fn spare_tabs(works: &mut [Work], tolerance: f64) {
    let tabs: Vec<Pass> = works.iter_mut().flat_map(|work| std::mem::take(&mut work.tabs)).collect();
    if tabs.is_empty() {
        return;
    }
    let index = BoxIndex::new(tabs.iter().map(|tab| rough_bounds(tab.curves())));
    let rest = |contour: &Pass| {
        let near = index.meeting(rough_bounds(contour.curves()).grown(tolerance), usize::MAX);
        let passes: Vec<&Pass> = near.into_iter().map(|tab| &tabs[tab]).chain([contour]).collect();
        once::remains(&passes, tolerance, 0.0).pop().flatten()
    };
    let remains: Vec<_> = contours(works).map(rest).collect();
    shorten_contours(works, remains.into_iter());
}

/// One group after the other, each in a short order and each pass from its best start. Moves `position` along.
fn route(groups: [Vec<Pass>; 3], position: &mut Point, onward: Option<Point>) -> Vec<Pass> {
    let mut passes: Vec<Pass> = Vec::new();
    for group in groups {
        let places: Vec<Point> = group.iter().map(Pass::middle).collect();
        let from = passes.last().map_or(*position, Pass::middle);
        let mut unused: Vec<Option<Pass>> = group.into_iter().map(Some).collect();
        passes.extend(tour::short_tour(from, &places, &[]).into_iter().filter_map(|index| unused[index].take()));
    }
    for index in 0..passes.len() {
        let next = passes.get(index + 1).map(Pass::middle).or(onward);
        passes[index].start_between(*position, next);
        *position = passes[index].end();
    }
    passes
}
