//! Marquetry lays parts out on rolls, sheets, panels and hides so that the least material is wasted.
//!
//! Describe the job, choose a pipeline, solve. The caller owns the stop condition, the seed and all printing.
//!
//! ```
//! use marquetry::{Job, Part, Pipeline, Solver, Stock, Stop};
//!
//! let job = Job::builder()
//!     .stock(Stock::roll("canvas", 1500.0))
//!     .part(Part::rectangle("back", 400.0, 300.0).quantity(5))
//!     .build()?;
//! let layout = Solver::new(Pipeline::default()).seed(7).solve(&job, Stop::after_iterations(100))?;
//! assert!(layout.utilisation() > 0.99);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod documents;
mod geo;
mod plugins;
mod solver;

pub use documents::JobDocument;
pub use geo::FromPolygon;
pub use marquetry_formats::Diagnostic as Error;
pub use marquetry_geometry::{Point, Shape};
pub use marquetry_model::{
    Cut, Figures, Form, Job, JobBuilder, JobError, Objective, Part, Placement, Pose, Rotations, Sheet, Stock, Units,
    Unplaced,
};
pub use marquetry_runtime::{Best, Cancel};
#[doc(hidden)]
pub use plugins::registry;
pub use solver::{Layout, Pipeline, Solver, Stop, read_job, read_part};
