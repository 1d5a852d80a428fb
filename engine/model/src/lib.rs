//! Jobs, layouts and budgets as plain data, and the exact check that judges a layout.
//!
//! It knows nothing of files, plugins or terminals.

mod budget;
mod check;
mod figures;
mod job;
mod layout;
mod order;
mod rules;
mod ties;
mod turns;
mod validation;

pub use budget::Budget;
pub use check::{Checker, Fault};
pub use figures::{Figures, Measurer};
pub use job::{Extras, Form, Job, JobBuilder, Objective, Owner, Part, Rotations, Stock, Units};
pub use layout::{Cut, Layout, Placement, Pose, Sheet, Unplaced};
pub use rules::{KeepApart, KeepOut, Mark, MarkForm, Rules, TurnRule};
pub use ties::{Grid, Group, Nearness};
pub use turns::{TurnRange, Turns};
pub use validation::JobError;
