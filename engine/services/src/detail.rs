//! The outlines that searches work with: grown by half the spacing, and simplified outward.

use crate::cache::shape_fingerprint;
use crate::obstacles::Obstacles;
use crate::press::Skin;
use crate::{PartFacts, Problem};
use marquetry_geometry::{Shape, Transform, convex_hull, signed_area};
use std::f64::consts::PI;
use std::sync::OnceLock;

/// Arcs follow at least this share, so that exact outlines do not get hundreds of points per corner.
const FINEST_ARCS: f64 = 2e-4;

/// A part is snug in a hole if it takes at least this share of it. Both then keep outlines this fine.
const SNUG: f64 = 0.75;
const SNUG_SHARE: f64 = 1e-4;
/// Fine outlines are slow, so only the tightest fits get them.
const MOST_SNUG_FITS: usize = 24;

/// Every outline at one degree of simplification, made on first use.
pub(crate) struct Detail {
    /// The most area that simplification adds, as a share of a part's.
    pub share: f64,
    /// By part: whether it is snug in a hole, or has such a hole.
    is_snug: Vec<bool>,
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
        Self {
            share,
            is_snug: snug_parts(problem),
            outlines,
            obstacles: problem.job.stock.iter().map(on_stock).collect(),
        }
    }

    pub fn outline(&self, problem: &Problem, part: usize, mirror: bool) -> &Outline {
        self.outlines[part][usize::from(mirror)].get_or_init(|| {
            let shape = if mirror {
                self.outline(problem, part, false).shape.transformed(Transform::turn(0.0, true))
            } else {
                let open =
                    problem.parts[part].shape.retaining_holes(|hole| -signed_area(hole) > 0.99 * problem.smallest_area);
                let share = if self.is_snug[part] { self.share.min(SNUG_SHARE) } else { self.share };
                grown(problem, &open, problem.job.spacing / 2.0 - problem.shrink, share)
            };
            Outline { fingerprint: shape_fingerprint(&shape), shape, skin: OnceLock::new() }
        })
    }

    pub fn obstacles(&self, problem: &Problem, part: usize, stock: usize) -> &Obstacles {
        self.obstacles[stock][part].get_or_init(|| Obstacles::new(problem, self, part, stock))
    }

    /// A shape the size of a part, grown by at least `distance` and simplified.
    pub fn grown(&self, problem: &Problem, shape: &Shape, distance: f64) -> Shape {
        grown(problem, shape, distance, self.share)
    }

    /// A region of a stock, simplified until it strays about as far as an average part's outline does.
    pub fn roughened(&self, problem: &Problem, region: &Shape) -> Shape {
        region
            .simplified_outward(self.share * problem.mean_size / 4.0 * region.perimeter(), problem.smallest_area / 2.0)
    }
}

fn grown(problem: &Problem, shape: &Shape, distance: f64, share: f64) -> Shape {
    let arc_tolerance = share.max(FINEST_ARCS) * shape.area().sqrt() / 8.0;
    // The shrinking leaves specks of edges at some corners, which even exact outlines can do without.
    let budget = share * shape.area() + 10.0 * problem.tolerance.powi(2);
    let offset = shape.offset(distance, arc_tolerance);
    if offset.is_empty() { shape } else { &offset }.simplified_outward(budget, problem.smallest_area / 2.0)
}

/// Simplifying makes a part larger and a hole smaller, which would keep a part out of a hole that it only just fits.
fn snug_parts(problem: &Problem) -> Vec<bool> {
    let spacing = problem.job.spacing;
    let room_needed = |part: &PartFacts| part.hull.area() + part.hull.perimeter() * spacing + PI * spacing * spacing;
    let mut needs: Vec<(f64, usize)> = problem.parts.iter().map(room_needed).zip(0..).collect();
    needs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut fits = Vec::new();
    for (host, part) in problem.parts.iter().enumerate() {
        for hole in part.shape.rings().iter().filter(|ring| signed_area(ring) < 0.0) {
            let room = signed_area(&convex_hull(hole.iter().copied()));
            let small_enough = &needs[..needs.partition_point(|need| need.0 <= room * (1.0 + SNUG_SHARE))];
            let snug = small_enough.iter().rev().take(MOST_SNUG_FITS).take_while(|need| need.0 >= SNUG * room);
            fits.extend(snug.map(|&(need, guest)| (need / room, [host, guest])));
        }
    }
    fits.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut is_snug = vec![false; problem.parts.len()];
    fits.iter().take(MOST_SNUG_FITS).flat_map(|fit| fit.1).for_each(|part| is_snug[part] = true);
    is_snug
}
