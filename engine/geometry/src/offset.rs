use crate::{Point, Ring, Rotation, Shape, Vector};
use std::f64::consts::{FRAC_PI_2, PI};

impl Shape {
    /// Grown by `distance`, or shrunk by a negative one.
    ///
    /// Straight edges move by exactly that much. Arcs are approximated from outside, by at most `tolerance`: no point
    /// of the new boundary is nearer to the old one than `distance`.
    pub fn offset(&self, distance: f64, tolerance: f64) -> Self {
        if distance == 0.0 {
            return self.clone();
        }
        let widest_step = (2.0 * (distance.abs() / (distance.abs() + tolerance)).acos()).clamp(0.01, FRAC_PI_2);
        let rings: Vec<Ring> = self.rings.iter().map(|ring| raw_offset(ring, distance, widest_step)).collect();
        Self::from_winding(&rings)
    }
}

/// The ring with its edges moved and joined. It crosses itself; the loops that makes wind the wrong way and drop out.
fn raw_offset(ring: &[Point], distance: f64, widest_step: f64) -> Ring {
    let mut ring = ring.to_vec();
    ring.dedup();
    if ring.first() == ring.last() {
        ring.pop();
    }
    let mut moved = Ring::with_capacity(ring.len() * 3);
    for (index, &corner) in ring.iter().enumerate() {
        let before = corner - ring[(index + ring.len() - 1) % ring.len()];
        let after = ring[(index + 1) % ring.len()] - corner;
        let turn = before.cross(after).atan2(before.dot(after));
        let turn = if turn.abs() == PI { PI.copysign(distance) } else { turn };
        let (first, last) = (before.right_normal() * distance, after.right_normal() * distance);
        let edges_are_long = 4.0 * distance.abs() * (turn / 2.0).tan().abs() < before.length().min(after.length());
        if turn * distance >= 0.0 {
            moved.extend(tangent_corners(first, turn, widest_step).map(|reach| corner + reach));
        } else if edges_are_long && turn.abs() <= FRAC_PI_2 {
            moved.extend(tangent_corners(first, turn, PI).map(|reach| corner + reach));
        } else {
            moved.extend([corner + first, corner, corner + last]);
        }
    }
    moved
}

/// The corners of a chain of tangents to the arc that `radius` sweeps over `turn` radians.
fn tangent_corners(radius: Vector, turn: f64, widest_step: f64) -> impl Iterator<Item = Vector> {
    let steps = (turn.abs() / widest_step - 1e-9).ceil().max(1.0);
    let step = turn / steps;
    let reach = radius * (step / 2.0).cos().recip();
    (0..steps as usize).map(move |index| Rotation::degrees(((index as f64 + 0.5) * step).to_degrees()).apply(reach))
}
