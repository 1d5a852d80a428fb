//! The work that searches ask for: no-fit polygons from a bounded cache, legal placements, and overlap removal.
//!
//! It knows nothing of files, plugins or terminals. A [`Problem`] is shared by all threads; each thread has its own
//! [`Workspace`], and the [`Nest`]s and [`Overlap`]s made from it.

mod cache;
mod decoder;
mod detail;
mod lookup;
mod minimiser;
mod nest;
mod obstacles;
mod overlap;
mod press;
mod problem;
mod ties;
mod variant;
mod vetoes;

pub use cache::Cache;
pub use decoder::{Decoded, Decoder, DecoderSettings, Evaluation, Judge, Pick, PlacementRule};
pub use lookup::Workspace;
pub use nest::{Chooser, Nest, place_best, place_best_on};
pub use overlap::{Contact, Overlap, Snapshot, Tuning};
pub use press::Pressing;
pub use problem::{PartFacts, Problem};
pub use variant::{Item, Variant, VariantId};
pub use vetoes::{Verdict, Vetoes};

/// A named generator, whose numbers stay the same from release to release.
pub type Random = rand_xoshiro::Xoshiro256PlusPlus;
