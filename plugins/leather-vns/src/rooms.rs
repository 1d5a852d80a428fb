//! The inner-fit polygons of a part on a partly filled hide, here called rooms.

use marquetry_sdk::{Nest, Point, Result, Turn};

/// One connected piece of a feasible region.
pub struct Room {
    pub part: usize,
    pub turn: Turn,
    pub area: f64,
    /// Of its outline and of its holes.
    pub corners: Vec<Point>,
}

pub fn rooms(nest: &Nest, part: usize, sheet: usize, turn: Turn) -> Result<Vec<Room>> {
    let region = nest.feasible_region(part, sheet, turn)?;
    let mut rooms: Vec<Room> = Vec::new();
    for index in 0..region.ring_count()? {
        let corners = region.ring(index)?;
        let area = signed_area(&corners);
        match rooms.last_mut() {
            Some(room) if area < 0.0 => {
                room.area += area;
                room.corners.extend(corners);
            }
            _ => rooms.push(Room { part, turn, area, corners }),
        }
    }
    Ok(rooms)
}

pub fn signed_area(ring: &[Point]) -> f64 {
    let twice = |pair: &[Point]| {
        (pair[0].x - ring[0].x) * (pair[1].y - ring[0].y) - (pair[0].y - ring[0].y) * (pair[1].x - ring[0].x)
    };
    ring.windows(2).map(twice).sum::<f64>() / 2.0
}
