//! The outlines that searches work with: grown by half the spacing, and simplified outward.

use crate::Problem;
use crate::cache::shape_fingerprint;
use crate::obstacles::Obstacles;
use crate::press::Skin;
use marquetry_geometry::{Shape, Transform, signed_area};
use std::sync::OnceLock;

/// Arcs follow at least this share, so that exact outlines do not get hundreds of points per corner.
const FINEST_ARCS: f64 = 2e-4;

/// Every outline at one degree of simplification, made on first use.
pub(crate) struct Detail {
    /// The most area that simplification adds, as a share of a part's.
    pub share: f64,
    /// As drawn, and mirrored.
    outlines: Vec<[OnceLock<Outline>; 2]>,
    /// By stock and part.
    obstacles: Vec<Vec<OnceLock<Obstacles>>>,
}

pub(crate) struct Outline {
    pub shape: Shape,
    pub fingerprint: u64,
    skin: OnceLock<Skin>,
}

impl Outline {
    pub fn skin(&self, problem: &Problem) -> &Skin {
        self.skin.get_or_init(|| Skin::new(&self.shape, problem.kernel))
    }
}

impl Detail {
    pub fn new(problem: &Problem, share: f64) -> Self {
        let outlines = problem.parts.iter().map(|_| Default::default()).collect();
        let on_stock = |_| problem.parts.iter().map(|_| OnceLock::new()).collect();
        Self { share, outlines, obstacles: problem.job.stock.iter().map(on_stock).collect() }
    }

    pub fn outline(&self, problem: &Problem, part: usize, mirror: bool) -> &Outline {
        self.outlines[part][usize::from(mirror)].get_or_init(|| {
            let shape = if mirror {
                self.outline(problem, part, false).shape.transformed(Transform::turn(0.0, true))
            } else {
                let open =
                    problem.parts[part].shape.retaining_holes(|hole| -signed_area(hole) > 0.99 * problem.smallest_area);
                self.grown(problem, &open, problem.job.spacing / 2.0 - problem.shrink)
            };
            Outline { fingerprint: shape_fingerprint(&shape), shape, skin: OnceLock::new() }
        })
    }

    pub fn obstacles(&self, problem: &Problem, part: usize, stock: usize) -> &Obstacles {
        self.obstacles[stock][part].get_or_init(|| Obstacles::new(problem, self, part, stock))
    }

    /// A shape the size of a part, grown by at least `distance` and simplified.
    pub fn grown(&self, problem: &Problem, shape: &Shape, distance: f64) -> Shape {
        let arc_tolerance = self.share.max(FINEST_ARCS) * shape.area().sqrt() / 8.0;
        // The shrinking leaves specks of edges at some corners, which even exact outlines can do without.
        let budget = self.share * shape.area() + 10.0 * problem.tolerance.powi(2);
        let offset = shape.offset(distance, arc_tolerance);
        if offset.is_empty() { shape } else { &offset }.simplified_outward(budget, problem.smallest_area / 2.0)
    }

    /// A region of a stock, simplified until it strays about as far as an average part's outline does.
    pub fn roughened(&self, problem: &Problem, region: &Shape) -> Shape {
        region
            .simplified_outward(self.share * problem.mean_size / 4.0 * region.perimeter(), problem.smallest_area / 2.0)
    }
}
