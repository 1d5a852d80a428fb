//! Plane geometry for nesting. It knows nothing of jobs.
//!
//! Coordinates are `f64`, y points up, and angles are degrees, counter-clockwise.

mod boolean;
mod bounds;
mod box_index;
mod contact;
mod depth;
mod field;
mod hull;
mod kernels;
mod minkowski;
mod offset;
mod point;
mod segment;
mod shape;
mod simplify;
mod transform;
mod walls;

pub use bounds::Bounds;
pub use box_index::BoxIndex;
pub use contact::{IndexedShape, self_crossing};
pub use depth::{DepthPolygon, DepthQuestions, Penetration};
pub use field::{DepthMap, Field, Low, Terms};
pub use hull::convex_hull;
pub use kernels::Kernel;
pub use point::{Point, Vector};
pub use segment::Segment;
pub use shape::{Ring, Shape, ring_edges, signed_area};
pub use transform::{Rotation, Transform};
pub use walls::{Walk, Wall};
