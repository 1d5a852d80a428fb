//! The four kinds of plugin. The engine makes one instance per thread, and calls it on that thread only.

use crate::{Description, Engine, Kind, Layout, Nest, Placement, Result};

/// Takes a budget and the best layout so far, and offers better ones.
pub trait Strategy {
    fn describe() -> Description
    where
        Self: Sized;

    /// Reads the options. It is called before any step runs, so an error here costs the user no time.
    fn new(engine: &Engine) -> Result<Self>
    where
        Self: Sized;

    /// Searches until it is done or [`Engine::spend`] says that the budget is.
    fn run(&mut self, engine: &Engine) -> Result<()>;
}

/// Scores candidate placements.
pub trait Criterion {
    fn describe() -> Description
    where
        Self: Sized;

    fn new(engine: &Engine) -> Result<Self>
    where
        Self: Sized;

    /// Writes one score per candidate, lower being better. The candidates are legal poses of one part on one sheet.
    fn score(&mut self, nest: &Nest, candidates: &[Placement], scores: &mut [f64]) -> Result<()>;
}

/// Narrows what is legal.
pub trait Constraint {
    fn describe() -> Description
    where
        Self: Sized;

    fn new(engine: &Engine) -> Result<Self>
    where
        Self: Sized;

    /// Declares turns, keep-outs, distances, grids and groups, once per job. The search pays no call for them, and the
    /// exact check enforces them.
    fn declare(&mut self, _engine: &Engine) -> Result<()> {
        Ok(())
    }

    /// Clears `allowed` for each candidate that may not join the nest. Needs [`Trait::Vetoes`](crate::Trait::Vetoes).
    fn veto(&mut self, _nest: &Nest, _candidates: &[Placement], _allowed: &mut [bool]) -> Result<()> {
        Ok(())
    }

    /// A veto that can be followed: writes about how far each candidate has to move to be legal, and leaves 0 for one
    /// that is. Needs [`Trait::Penalises`](crate::Trait::Penalises).
    fn penalty(&mut self, _nest: &Nest, _candidates: &[Placement], _distances: &mut [f64]) -> Result<()> {
        Ok(())
    }

    /// Judges a whole layout, calling [`Engine::fault`] for each thing wrong with it.
    fn check(&mut self, _engine: &Engine, _layout: &Layout) -> Result<()> {
        Ok(())
    }

    /// Adds cuts and offcuts to a layout that is about to be written.
    fn annotate(&mut self, _engine: &Engine, _layout: &Layout) -> Result<()> {
        Ok(())
    }
}

/// An objective: says which of two layouts is better.
pub trait Ranking {
    fn describe() -> Description
    where
        Self: Sized;

    fn new(engine: &Engine) -> Result<Self>
    where
        Self: Sized;

    /// Lower is better. Where a job asks for all of its parts, this decides only among layouts that place as much.
    fn rank(&mut self, engine: &Engine, layout: &Layout) -> Result<f64>;

    /// Adds offcuts to a layout that is about to be written.
    fn annotate(&mut self, _engine: &Engine, _layout: &Layout) -> Result<()> {
        Ok(())
    }
}

/// A plugin at work on one thread.
#[non_exhaustive]
pub enum Instance {
    Strategy(Box<dyn Strategy>),
    Criterion(Box<dyn Criterion>),
    Constraint(Box<dyn Constraint>),
    Objective(Box<dyn Ranking>),
}

type Factory = dyn Fn(&Engine) -> Result<Instance> + Send + Sync;

/// A description, and the means to make instances.
pub struct Plugin {
    pub(crate) kind: Kind,
    pub(crate) description: Description,
    pub(crate) factory: Box<Factory>,
}

impl Plugin {
    /// For a plugin that is put together at run time. The factory must make instances of `kind`.
    pub fn new(
        kind: Kind,
        description: Description,
        factory: impl Fn(&Engine) -> Result<Instance> + Send + Sync + 'static,
    ) -> Self {
        Self { kind, description, factory: Box::new(factory) }
    }

    pub fn strategy<T: Strategy + 'static>() -> Self {
        Self::new(Kind::Strategy, T::describe(), |engine| Ok(Instance::Strategy(Box::new(T::new(engine)?))))
    }

    pub fn criterion<T: Criterion + 'static>() -> Self {
        Self::new(Kind::Criterion, T::describe(), |engine| Ok(Instance::Criterion(Box::new(T::new(engine)?))))
    }

    pub fn constraint<T: Constraint + 'static>() -> Self {
        Self::new(Kind::Constraint, T::describe(), |engine| Ok(Instance::Constraint(Box::new(T::new(engine)?))))
    }

    pub fn objective<T: Ranking + 'static>() -> Self {
        Self::new(Kind::Objective, T::describe(), |engine| Ok(Instance::Objective(Box::new(T::new(engine)?))))
    }
}

/// Lists a crate's plugins. It defines `pub fn library()`, by which a program links them.
///
/// Under the crate's own `export` feature it also exports the symbol by which the engine loads a shared library.
/// That is a feature because several linked crates would clash on the symbol.
#[macro_export]
macro_rules! library {
    ($($plugin:expr),+ $(,)?) => {
        /// The plugins of this crate.
        pub fn library() -> &'static $crate::abi::Export {
            static EXPORT: ::std::sync::OnceLock<$crate::abi::Export> = ::std::sync::OnceLock::new();
            EXPORT.get_or_init(|| $crate::abi::Export::new(vec![$($plugin),+]))
        }

        #[cfg(feature = "export")]
        #[allow(unsafe_code)]
        // SAFETY: only a shared library of one plugin crate is built with this feature, so the symbol is unique.
        #[unsafe(no_mangle)]
        extern "C" fn marquetry_library() -> *const $crate::abi::Library {
            // A panic in a `describe` must not cross the boundary. The engine reports the null.
            ::std::panic::catch_unwind(|| library().raw()).unwrap_or(::std::ptr::null())
        }
    };
}
