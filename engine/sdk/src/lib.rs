//! Write strategies, criteria, constraints and objectives for Marquetry.
//!
//! A plugin implements [`Strategy`], [`Criterion`], [`Constraint`] or [`Ranking`], and asks the [`Engine`] for everything else.
//! The same code is linked into a program or built as a shared library: either way it speaks the C ABI in [`abi`].
//!
//! ```
//! use marquetry_sdk::{Criterion, Description, Engine, Nest, Options, Placement, Plugin, Result};
//!
//! marquetry_sdk::options! {
//!     struct HugLeft {
//!         /// How much the height counts.
//!         downward_pull: f64 = 0.1, 0.0..=10.0;
//!     }
//! }
//!
//! impl Criterion for HugLeft {
//!     fn describe() -> Description {
//!         Description::new("hug-left", "Keeps parts to the left.").options::<Self>()
//!     }
//!
//!     fn new(engine: &Engine) -> Result<Self> {
//!         Self::read(engine)
//!     }
//!
//!     fn score(&mut self, _: &Nest, candidates: &[Placement], scores: &mut [f64]) -> Result<()> {
//!         for (candidate, score) in candidates.iter().zip(scores) {
//!             *score = candidate.bounds.right + self.downward_pull * candidate.bounds.bottom;
//!         }
//!         Ok(())
//!     }
//! }
//!
//! marquetry_sdk::library![Plugin::criterion::<HugLeft>()];
//! ```

pub mod abi;
mod arithmetic;
mod description;
mod error;
mod key;
mod options;
mod plugin;
mod records;
mod services;

pub use abi::connection::{Decoder, Engine, Layout, Nest, Overlap, Shape, Snapshot, SubJob};
pub use description::{Description, Kind, Objective, Trait};
pub use error::{Error, Result};
pub use key::Key;
pub use options::{OptionForm, OptionSpecification, OptionValue, Options};
pub use plugin::{Constraint, Criterion, Instance, Plugin, Ranking, Strategy};
pub use records::*;
/// The value of a job key.
pub use serde_json::Value;
