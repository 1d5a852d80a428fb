use crate::{OptionSpecification, Options};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Kind {
    Strategy = 1,
    Criterion = 2,
    Constraint = 3,
    Objective = 4,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Objective {
    MinLength = 1,
    MinCost = 2,
    MaxValue = 4,
}

/// Something that a plugin says of itself. The values are the bits of the descriptor's `traits`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Trait {
    /// The strategy runs once on every worker thread, not just once.
    EveryWorker = 1,
    /// The strategy places parts by the step's `criteria`.
    UsesCriteria = 2,
    /// The strategy can call the step's `inner` strategy.
    UsesInner = 4,
    /// The strategy keeps to the orientations that constraints allow.
    HonoursTurns = 8,
    /// The strategy keeps parts out of the regions that constraints declare.
    HonoursKeepOuts = 16,
    /// The strategy keeps the extra distances that constraints declare.
    HonoursDistances = 32,
    /// The strategy places nothing that a constraint vetoes.
    HonoursVetoes = 64,
    /// The strategy leaves locked placements where they are.
    HonoursLocks = 128,
    /// The constraint vetoes placements. Without this its `veto` is never called.
    Vetoes = 256,
    /// The constraint says how far from legal a pose is. Without this its `penalty` is never called.
    Penalises = 512,
    /// The constraint's `check` finds all that its `veto` would, so the vetoes need not be replayed on a whole layout.
    ChecksItsVetoes = 1024,
}

/// What `marquetry list` shows of a plugin, and what pipelines are checked against.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Description {
    pub name: String,
    pub help: String,
    pub options: Vec<OptionSpecification>,
    /// Bits of [`Trait`].
    pub traits: u32,
    /// Bits of the [`Objective`]s that a strategy or an objective serves; none stands for all.
    pub objectives: u32,
    /// The job keys that it reads, as `job.KEY`, `part.KEY` or `stock.KEY`.
    pub claims: Vec<String>,
    /// The constraints that a strategy builds in, so that it needs no veto from them.
    pub builds_in: Vec<String>,
    /// The built-in pipeline whose steps suit a constraint or an objective; empty for the usual ones.
    pub default_pipeline: String,
}

impl Description {
    pub fn new(name: impl Into<String>, help: impl Into<String>) -> Self {
        Self { name: name.into(), help: help.into(), ..Self::default() }
    }

    /// Adds the options of a struct declared with [`options!`](crate::options).
    pub fn options<T: Options>(mut self) -> Self {
        self.options.extend(T::specifications());
        self
    }

    pub fn traits(self, traits: impl IntoIterator<Item = Trait>) -> Self {
        Self { traits: traits.into_iter().fold(self.traits, |bits, added| bits | added as u32), ..self }
    }

    pub fn objectives(self, objectives: impl IntoIterator<Item = Objective>) -> Self {
        Self { objectives: objectives.into_iter().fold(0, |bits, added| bits | added as u32), ..self }
    }

    pub fn claims<'a>(self, keys: impl IntoIterator<Item = &'a str>) -> Self {
        Self { claims: keys.into_iter().map(String::from).collect(), ..self }
    }

    pub fn builds_in(mut self, constraint: impl Into<String>) -> Self {
        self.builds_in.push(constraint.into());
        self
    }

    pub fn default_pipeline(self, name: impl Into<String>) -> Self {
        Self { default_pipeline: name.into(), ..self }
    }

    pub fn has(&self, wanted: Trait) -> bool {
        self.traits & wanted as u32 != 0
    }

    pub fn serves(&self, objective: Objective) -> bool {
        self.objectives == 0 || self.objectives & objective as u32 != 0
    }
}

impl Trait {
    /// What a strategy honours that makes poses of its own from no-fit polygons.
    pub const OVERLAP: [Self; 4] =
        [Self::HonoursTurns, Self::HonoursKeepOuts, Self::HonoursDistances, Self::HonoursLocks];
    /// What a strategy honours by using the placement or the overlap service.
    pub const PLACEMENT: [Self; 5] =
        [Self::HonoursTurns, Self::HonoursKeepOuts, Self::HonoursDistances, Self::HonoursLocks, Self::HonoursVetoes];
}

impl Objective {
    #[doc(hidden)]
    pub const ALL: [Self; 3] = [Self::MinLength, Self::MinCost, Self::MaxValue];

    /// As a job spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::MinLength => "min-length",
            Self::MinCost => "min-cost",
            Self::MaxValue => "max-value",
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Strategy => "strategy",
            Self::Criterion => "criterion",
            Self::Constraint => "constraint",
            Self::Objective => "objective",
        })
    }
}
