use marquetry_sdk::{Point, Result, Shape};

pub type Edge = [Point; 2];

/// The edges of all rings, each ring's in order.
pub fn edges(shape: &Shape) -> Result<Vec<Edge>> {
    let mut edges = Vec::new();
    for index in 0..shape.ring_count()? {
        let ring = shape.ring(index)?;
        edges.extend((0..ring.len()).map(|corner| [ring[corner], ring[(corner + 1) % ring.len()]]));
    }
    Ok(edges)
}
