//! Parts that were drawn on top of each other, each from the same corner, for a nester to lay out.
//!
//! Two outlines make a stack if their corner is the origin. Anywhere else it takes three.

use super::BoxIndex;
use super::verdict::Scene;
use marquetry_geometry::Point;

/// The contours that are stacked. Only those that are `is_free` count.
pub(super) fn stacked(scene: &Scene, is_free: impl Fn(usize) -> bool) -> Vec<usize> {
    let Scene { contours, positions, styles, setting, .. } = scene;
    let origin = setting.to_file.inverse().apply(Point::ORIGIN);
    let mut found = Vec::new();
    // The bottom left corner, and the top left one for SVG, whose y runs down.
    for corner in [0, 3] {
        let at = |number: usize| contours[number].bounds.corners()[corner];
        let index = BoxIndex::of_points((0..contours.len()).map(at));
        let is_outermost =
            |number: &usize| is_free(*number) && !positions[*number].around.iter().any(|&other| is_free(other));
        for base in (0..contours.len()).filter(is_outermost) {
            let reach = setting.tolerance + 2e-4 * contours[base].bounds.longer_side();
            let mut stack = index.near(at(base), reach);
            stack.retain(|&other| is_free(other) && styles[other].is_like(styles[base]));
            // Elsewhere, two may be a plate and a piece that is cut out of its corner.
            let fewest = if at(base).distance(origin) <= reach { 2 } else { 3 };
            if stack.len() >= fewest {
                found.append(&mut stack);
            }
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}
