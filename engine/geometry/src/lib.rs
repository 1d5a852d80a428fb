//! Plane geometry for nesting. It knows nothing of jobs.
//!
//! Coordinates are `f64`, y points up, and angles are degrees, counter-clockwise.

mod boolean;
mod bounds;
mod contact;
mod hull;
mod offset;
mod point;
mod segment;
mod shape;
mod transform;

pub use bounds::Bounds;
pub use contact::{IndexedShape, self_crossing};
pub use hull::convex_hull;
pub use point::{Point, Vector};
pub use segment::Segment;
pub use shape::{Ring, Shape, ring_edges, signed_area};
pub use transform::{Rotation, Transform};
