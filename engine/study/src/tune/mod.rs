//! Searching a pipeline's options by iterated racing.

mod race;
mod space;

pub use race::{Contest, FEWEST_RUNS, Trial, Winner, search};
pub use space::{Setting, Space};
