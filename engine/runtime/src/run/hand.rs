//! What it takes to arrange parts by hand: where a part may lie, and the way out through the gate.

use super::Run;
use crate::board::{Record, Records};
use crate::judge::completed;
use crate::{Result, Solution};
use marquetry_geometry::{Bounds, Point, Vector};
use marquetry_model::{Fault, Layout, Placement, Pose, Rules, Sheet, Turns};
use marquetry_services::{Item, Nest, Problem};
use std::sync::Arc;
use std::time::Instant;

/// The share of area that the outlines may add. It shows as a hair's gap between curved parts.
const DETAIL: f64 = 0.0005;
/// A push tries this many steps for each length of the part, so it jumps over nothing that is thicker than a step.
const STEPS_PER_LENGTH: f64 = 64.0;
const MOST_STEPS: f64 = 20_000.0;

/// Positions come from no-fit polygons, which know the declared rules but no vetoes: [`Run::check`] has the last word.
#[doc(hidden)]
impl Run {
    fn problem(&self) -> Option<&Arc<Problem>> {
        self.session.0.problem().ok()
    }

    /// What the constraints have declared.
    pub fn rules(&self) -> Option<Arc<Rules>> {
        self.problem().map(|problem| problem.rules.clone())
    }

    /// The orientations that a part may take on a stock.
    pub fn turns(&self, part: usize, stock: usize) -> Turns {
        self.problem().map(|problem| problem.rules.allowed_turns(&problem.job, part, stock)).unwrap_or_default()
    }

    /// The sheet with only those parts that `item` could meet within `reach` of where it is.
    fn surroundings(&self, sheet: &Sheet, item: &Item, reach: Bounds) -> Option<Nest> {
        let problem = self.problem()?;
        let extra = problem.rules.distances.iter().map(|rule| rule.extra).fold(0.0, f64::max);
        let own = problem.bounds(item);
        let window = Bounds { min: own.min + reach.min.to_vector(), max: own.max + reach.max.to_vector() };
        let window = window.grown(1.1 * (problem.job.spacing + extra) + 0.01 * own.longer_side());
        let is_near = |other: &&Placement| problem.bounds(&problem.item(other, 0)).meets(window);
        let near = Sheet::new(sheet.stock, sheet.placements.iter().filter(is_near).copied().collect());
        Some(Nest::new(self.session.0.workspace().ok()?, DETAIL, &Layout::new(vec![near])))
    }

    /// The free pose on the sheet that is nearest to a placement's and has its orientation, if one is within `reach`.
    /// A placement that is free already is drawn into contact from up to `pull` away.
    pub fn nearest_free_pose(&self, sheet: &Sheet, wanted: &Placement, reach: f64, pull: f64) -> Option<Pose> {
        let problem = self.problem()?;
        let item = problem.item(wanted, 0);
        let nest = self.surroundings(sheet, &item, Bounds::around([Point::ORIGIN]).grown(reach.max(pull)))?;
        let region = nest.feasible_region(item.variant, 0);
        let distance = |point: &Point| point.distance(item.at);
        let nearest =
            |points: &mut dyn Iterator<Item = Point>| points.min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let on_edge = nearest(&mut region.edges().map(|edge| edge.nearest(item.at)))?;
        if region.contains(item.at) && distance(&on_edge) > pull {
            return Some(wanted.pose);
        }
        // Many corners of the region are places where the part touches on two sides.
        let corner = nearest(&mut region.points()).filter(|corner| corner.distance(on_edge) <= pull);
        let at = corner.filter(|corner| distance(corner) <= reach.max(pull)).unwrap_or(on_edge);
        (distance(&at) <= reach.max(pull)).then(|| problem.placement(&Item { at, ..item }).pose)
    }

    /// Where a placement stops when it is pushed along `way`. `None` if it is not free where it starts.
    pub fn pushed_pose(&self, sheet: &Sheet, start: &Placement, way: Vector) -> Option<Pose> {
        let problem = self.problem()?;
        let item = problem.item(start, 0);
        let nest = self.surroundings(sheet, &item, Bounds::around([Point::ORIGIN, way.to_point()]))?;
        let moved = |share: f64| Item { at: item.at + way * share, ..item };
        let size = problem.bounds(&item).longer_side();
        let steps = (STEPS_PER_LENGTH * way.length() / size).ceil().clamp(1.0, MOST_STEPS);
        let Some(blocked) = (0..=steps as u32).find(|&step| !nest.is_legal(&moved(f64::from(step) / steps))) else {
            return Some(problem.placement(&moved(1.0)).pose);
        };
        let mut free = f64::from(blocked.checked_sub(1)?) / steps;
        let mut taken = f64::from(blocked) / steps;
        for _ in 0..50 {
            let middle = free.midpoint(taken);
            *(if nest.is_legal(&moved(middle)) { &mut free } else { &mut taken }) = middle;
        }
        // The test lets the part sink in by a share of the tolerance, and the exact contact is just before.
        let stopped = problem.placement(&moved(free));
        self.nearest_free_pose(sheet, &stopped, 4.0 * problem.tolerance, 0.0).or(Some(stopped.pose))
    }

    /// The faults of some sheets, as if every other part were unplaced.
    pub fn check_sheets(&self, sheets: Vec<Sheet>) -> Result<Vec<Fault>> {
        self.check(&completed(&Layout::new(sheets), &self.session.0.context.job))
    }

    /// A layout made ready to be written, as a search's best is. If it cannot be cut, its faults instead.
    pub fn solution_of(&self, sheets: Vec<Sheet>) -> Result<Result<Solution, Vec<Fault>>> {
        let session = &self.session.0;
        let layout = completed(&Layout::new(sheets), &session.context.job);
        let faults = self.check(&layout)?;
        if !faults.is_empty() {
            return Ok(Err(faults));
        }
        let mut records = Records::new(session.context.job.objective());
        records.offer(&Arc::new(Record { figures: self.figures(&layout), layout, found: Instant::now() }));
        session.finish(&records).map(Ok).map_err(|error| session.context.cause_of(error))
    }
}
