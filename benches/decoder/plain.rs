//! The plainest decoder, which unions the no-fit polygons anew for every placement. It is the benchmark's baseline
//! and the tests' oracle.

use marquetry_formats::{ImportOptions, read_job};
use marquetry_geometry::{Bounds, Shape};
use marquetry_model::Layout;
use marquetry_services::{Item, Judge, Nest, Pick, Problem, Workspace};
use std::cell::RefCell;
use std::convert::Infallible;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

/// An empty nest for one of the jobs in `examples/`, and an order of all its copies.
pub fn example(name: &str) -> (Nest, Vec<Pick>) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples").join(name);
    let job = read_job(&[path], &ImportOptions::default()).unwrap().job;
    let copies =
        job.parts.iter().enumerate().flat_map(|(part, facts)| vec![Pick { part, turn: None }; facts.quantity as usize]);
    let order = copies.collect();
    let problem = Problem::new(Arc::new(job), Arc::default(), Arc::default(), 4);
    (Nest::new(&Workspace::new(Arc::new(problem)), 0.0, &Layout::default()), order)
}

/// The `bottom-left` criterion.
pub fn score(problem: &Problem, item: &Item) -> f64 {
    let corner = problem.bounds(item).min;
    corner.x + 1e-3 * corner.y
}

/// The part's best position on a plain roll.
pub fn plain_choice(nest: &Nest, part: usize) -> Option<Item> {
    let problem = nest.problem();
    let corners = problem.turns(part, 0).iter().flat_map(|&variant| {
        let room = problem.room(problem.variant(variant).bounds, problem.stock_bounds(0)).unwrap();
        let no_fits =
            nest.items(0).iter().flat_map(|item| nest.no_fit_rings(item.variant, variant, item.at.to_vector()));
        let taken = Shape::from_winding(&no_fits.collect::<Vec<_>>());
        let free = Shape::rectangle(room.grown(problem.touch / 2.0)).difference(&taken);
        // Whether a gap that is a mere point shows at all is up to rounding.
        let is_gap = |ring: &&Vec<_>| Bounds::around(ring.iter().copied()).longer_side() > problem.tolerance;
        free.rings().iter().filter(is_gap).flatten().map(|&at| Item::new(variant, 0, at)).collect::<Vec<_>>()
    });
    corners.min_by(|a, b| score(problem, a).total_cmp(&score(problem, b)))
}

/// Chooses by [`score`], with no vetoes and no clock.
pub struct BottomLeft;

impl Judge for BottomLeft {
    type Error = Infallible;

    fn choose(&mut self, nest: &Rc<RefCell<Nest>>, candidates: &[Item]) -> Result<Option<usize>, Infallible> {
        let nest = nest.borrow();
        let scores = candidates.iter().map(|item| score(nest.problem(), item)).enumerate();
        Ok(scores.min_by(|a, b| a.1.total_cmp(&b.1)).map(|best| best.0))
    }

    fn draw(&mut self, nest: &Rc<RefCell<Nest>>, candidates: &[Item], _: u64) -> Result<Option<usize>, Infallible> {
        self.choose(nest, candidates)
    }

    fn allowed(&mut self, _: &Rc<RefCell<Nest>>, candidates: &[Item]) -> Result<Vec<usize>, Infallible> {
        Ok((0..candidates.len()).collect())
    }

    fn has_time(&mut self) -> bool {
        true
    }
}
