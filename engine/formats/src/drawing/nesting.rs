//! Which contour lies in which. Outermost ones are outlines, those in them holes, those in holes outlines again.

use super::BoxIndex;
use super::contour::Contour;
use marquetry_geometry::Point;

/// The most contours whose bounds may meet those of a smaller one.
const MOST_NEIGHBOURS: usize = 2000;

/// An outline and its holes, by index.
pub(super) struct Family {
    pub outline: usize,
    pub holes: Vec<usize>,
}

pub(super) enum Tangle {
    Crossing([usize; 2], Point),
    Heap(Point),
}

enum Relation {
    Apart,
    Inside,
    Same,
    Crossing(Point),
}

/// The families in the order of the file. Adds a point of each contour that only repeats another to `duplicates`.
pub(super) fn nest(contours: &[Contour], tolerance: f64, duplicates: &mut Vec<Point>) -> Result<Vec<Family>, Tangle> {
    let mut order: Vec<usize> = (0..contours.len()).collect();
    order.sort_by(|&a, &b| contours[b].area.total_cmp(&contours[a].area));
    let index = BoxIndex::new(order.iter().map(|&number| contours[number].bounds));
    // Each contour asks for the smaller ones around it, so that a plate with many holes is not a heap.
    let mut larger: Vec<Vec<usize>> = vec![Vec::new(); contours.len()];
    let mut depths: Vec<Option<usize>> = vec![None; contours.len()];
    let mut holes: Vec<Vec<usize>> = vec![Vec::new(); contours.len()];
    'contours: for (rank, &number) in order.iter().enumerate() {
        let (own, mut parent, mut crossed) = (&contours[number], None, Vec::new());
        for other in std::mem::take(&mut larger[number]).into_iter().rev() {
            match relation(own, &contours[other], tolerance) {
                Relation::Apart => {}
                Relation::Crossing(point) => crossed.push((other, point)),
                Relation::Same => {
                    duplicates.push(own.start());
                    continue 'contours;
                }
                Relation::Inside => {
                    parent = Some(other);
                    break;
                }
            }
        }
        let depth = parent.and_then(|parent| depths[parent]).map_or(0, |depth| depth + 1);
        // Holes that overlap each other just make one larger hole.
        if let Some(&(other, point)) = crossed.iter().find(|(other, _)| depth % 2 == 0 || depths[*other] != Some(depth))
        {
            return Err(Tangle::Crossing([number, other], point));
        }
        depths[number] = Some(depth);
        parent.filter(|_| depth % 2 == 1).into_iter().for_each(|parent| holes[parent].push(number));
        for smaller in index.meeting(own.bounds, usize::MAX).into_iter().filter(|&other| other > rank) {
            larger[order[smaller]].push(number);
            if larger[order[smaller]].len() > MOST_NEIGHBOURS {
                return Err(Tangle::Heap(own.start()));
            }
        }
    }
    holes.iter_mut().for_each(|holes| holes.sort_unstable());
    let families = holes.into_iter().enumerate().map(|(outline, holes)| Family { outline, holes });
    Ok(families.filter(|family| depths[family.outline].is_some_and(|depth| depth % 2 == 0)).collect())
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
        Relation::Crossing(small.indexed().boundary_within(large.indexed(), 0.0).unwrap_or(contact))
    }
}
