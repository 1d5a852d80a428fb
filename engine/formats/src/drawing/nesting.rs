//! Which contour lies in which, and which cross.

use super::BoxIndex;
use super::contour::Contour;
use marquetry_geometry::Point;

/// The most contours whose bounds may meet those of a smaller one.
const MOST_NEIGHBOURS: usize = 2000;
/// Of the contours around one, only so many of the nearest are kept, and so many of those that cross it.
const MOST_KEPT: usize = 12;

/// How a contour lies to those that are at least as large.
#[derive(Default)]
pub(super) struct Position {
    /// The contours around it, the nearest first.
    pub around: Vec<usize>,
    pub crossings: Vec<Crossing>,
    /// Those that it only repeats.
    pub twins: Vec<usize>,
}

pub(super) struct Crossing {
    pub other: usize,
    pub at: Point,
    /// The share of the smaller one's area that lies in the other.
    pub overlap: f64,
}

enum Relation {
    Apart,
    Inside,
    Same,
    Crossing(Point, f64),
}

/// The numbers of the contours, the largest first.
pub(super) fn by_size(contours: &[Contour]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..contours.len()).collect();
    order.sort_by(|&a, &b| contours[b].area.total_cmp(&contours[a].area));
    order
}

/// The error is a point where thousands of contours are piled up.
pub(super) fn positions(contours: &[Contour], tolerance: f64) -> Result<Vec<Position>, Point> {
    let order = by_size(contours);
    let index = BoxIndex::new(order.iter().map(|&number| contours[number].bounds));
    // Each contour asks for the smaller ones around it, so that a plate with many holes is not a heap.
    let mut larger: Vec<Vec<usize>> = vec![Vec::new(); contours.len()];
    let mut positions: Vec<Position> = contours.iter().map(|_| Position::default()).collect();
    for (rank, &number) in order.iter().enumerate() {
        let own = &contours[number];
        let position = &mut positions[number];
        let mut repeats_its_like = false;
        for other in std::mem::take(&mut larger[number]).into_iter().rev() {
            if repeats_its_like || position.around.len() >= MOST_KEPT {
                break;
            }
            // Once it crosses many, only what is around it matters.
            if position.crossings.len() >= MOST_KEPT
                && !own.bounds.corners().iter().all(|&at| contours[other].bounds.contains(at))
            {
                continue;
            }
            match relation(own, &contours[other], tolerance) {
                Relation::Apart => {}
                Relation::Inside => position.around.push(other),
                Relation::Crossing(at, overlap) => position.crossings.push(Crossing { other, at, overlap }),
                Relation::Same => {
                    position.twins.push(other);
                    repeats_its_like = own.paths[0].pen == contours[other].paths[0].pen;
                }
            }
        }
        if repeats_its_like {
            continue;
        }
        for smaller in index.meeting(own.bounds, usize::MAX).into_iter().filter(|&other| other > rank) {
            larger[order[smaller]].push(number);
            if larger[order[smaller]].len() > MOST_NEIGHBOURS {
                return Err(own.start());
            }
        }
    }
    Ok(positions)
}

/// How a contour lies to one that is at least as large. Contours may touch, and overlap by a hair.
fn relation(small: &Contour, large: &Contour, tolerance: f64) -> Relation {
    let Some(contact) = small.indexed().boundary_within(large.indexed(), tolerance) else {
        return if large.indexed().contains(small.region.outline()[0]) { Relation::Inside } else { Relation::Apart };
    };
    let shared = small.region.intersection(&large.region).area();
    let hair = (0.02 * small.area).min(small.region.perimeter() * (tolerance + 2e-4 * large.bounds.longer_side()));
    if large.area - shared <= hair.min(small.region.perimeter() * tolerance / 2.0) {
        Relation::Same
    } else if small.area - shared <= hair {
        Relation::Inside
    } else if shared <= hair {
        Relation::Apart
    } else {
        let at = small.indexed().boundary_within(large.indexed(), 0.0).unwrap_or(contact);
        Relation::Crossing(at, shared / small.area)
    }
}
