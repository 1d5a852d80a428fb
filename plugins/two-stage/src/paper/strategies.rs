//! The paper's methods as strategies. Each finds the patterns of an order one after another.

use super::{Method, PieceGrasp, StripGrasp};
use crate::job::{SawRules, Translation};
use crate::strategy::{describe, publishing, saw};
use marquetry_sdk::{Description, Engine, Error, Options, Result, Strategy};
use std::marker::PhantomData;

marquetry_sdk::options! {
    pub struct BottomLeft {
        /// How many random orders of the parts to try; with 0, the widest parts come first.
        random_orders: usize = 0;
    }
}

marquetry_sdk::choices! {
    pub enum Knapsack {
        Exact = "exact",
        Greedy = "greedy",
    }
}

marquetry_sdk::choices! {
    pub enum StripValue {
        Relative = "relative",
        Absolute = "absolute",
    }
}

marquetry_sdk::choices! {
    pub enum Refill {
        BottomLeft = "bottom-left",
        Knapsack = "knapsack",
    }
}

marquetry_sdk::choices! {
    pub enum Replacement {
        None = "none",
        OneForOne = "one-for-one",
        TwoForOne = "two-for-one",
    }
}

marquetry_sdk::options! {
    pub struct StripSettings {
        /// How many solutions to build from strips.
        strip_iterations: usize = 200, 1..=1e9;
        /// A strip is drawn from those that score at least this share of the best; 1 is greedy.
        strip_alpha: f64 = 0.9, 0.0..=1.0;
        /// How each strip is filled.
        knapsack: Knapsack = Knapsack::Exact;
        /// Whether a strip scores its value per width, or its value.
        strip_value: StripValue = StripValue::Relative;
        /// Whether the strips that leave no room for another count as one candidate, as in the paper.
        merge_last: bool = false;
        /// Whether each solution is improved by replacing strips.
        improve_strips: bool = true;
        /// How freed space is filled again: by the `bottom-left` procedure, as in the paper, or also by a `knapsack`
        /// for each strip, keeping the better result.
        refill: Refill = Refill::Knapsack;
    }
}

marquetry_sdk::options! {
    pub struct PieceSettings {
        /// How many solutions to build from pieces.
        piece_iterations: usize = 2000, 1..=1e9;
        /// Widths and pieces are drawn from those that score at least this share of the best; 1 is greedy.
        piece_alpha: f64 = 0.75, 0.0..=1.0;
        /// What may take a piece's place when a solution is improved.
        improve_pieces: Replacement = Replacement::TwoForOne;
    }
}

marquetry_sdk::options! {
    pub struct Relinking {
        /// How many of the best solutions of each GRASP are relinked.
        elite: usize = 5, 1..=100;
        /// Whether each solution on a path is improved by replacing strips, which the paper does not do.
        improve_paths: bool = true;
    }
}

impl From<StripSettings> for StripGrasp {
    fn from(settings: StripSettings) -> Self {
        Self {
            iterations: settings.strip_iterations as u64,
            alpha: settings.strip_alpha,
            exact: settings.knapsack == Knapsack::Exact,
            relative: settings.strip_value == StripValue::Relative,
            merge_last: settings.merge_last,
            improve: settings.improve_strips,
            knapsack_refills: settings.refill == Refill::Knapsack,
        }
    }
}

impl From<PieceSettings> for PieceGrasp {
    fn from(settings: PieceSettings) -> Self {
        Self {
            iterations: settings.piece_iterations as u64,
            alpha: settings.piece_alpha,
            improve: settings.improve_pieces != Replacement::None,
            pairs: settings.improve_pieces == Replacement::TwoForOne,
        }
    }
}

/// The options from which one method is made.
pub trait Settings {
    fn describe() -> Description;

    fn method(engine: &Engine) -> Result<Method>;
}

impl Settings for BottomLeft {
    fn describe() -> Description {
        describe("bottom-left-strips", "Lays parts in strips for a saw, in one order or in many random ones.")
            .options::<Self>()
    }

    fn method(engine: &Engine) -> Result<Method> {
        Ok(Method::BottomLeft { random_orders: Self::read(engine)?.random_orders as u64 })
    }
}

impl Settings for StripSettings {
    fn describe() -> Description {
        describe("grasp-strips", "Builds two-stage patterns from strips that knapsacks fill.").options::<Self>()
    }

    fn method(engine: &Engine) -> Result<Method> {
        Ok(Method::Strips(Self::read(engine)?.into()))
    }
}

impl Settings for PieceSettings {
    fn describe() -> Description {
        describe("grasp-pieces", "Builds two-stage patterns a piece at a time.").options::<Self>()
    }

    fn method(engine: &Engine) -> Result<Method> {
        Ok(Method::Pieces(Self::read(engine)?.into()))
    }
}

impl Settings for Relinking {
    fn describe() -> Description {
        let help = "Blends the best two-stage patterns of `grasp-strips` and `grasp-pieces`.";
        describe("path-relinking", help).options::<StripSettings>().options::<PieceSettings>().options::<Self>()
    }

    fn method(engine: &Engine) -> Result<Method> {
        let (strips, pieces) = (StripSettings::read(engine)?.into(), PieceSettings::read(engine)?.into());
        let Self { elite, improve_paths } = Self::read(engine)?;
        Ok(Method::Relinking { strips, pieces, elite, improve_paths })
    }
}

pub struct PaperStrategy<T>(Method, PhantomData<T>);

impl<T: Settings> Strategy for PaperStrategy<T> {
    fn describe() -> Description {
        T::describe()
    }

    fn new(engine: &Engine) -> Result<Self> {
        if SawRules::read(engine)?.stages < 2 {
            return Err(Error::new("it cuts in two stages, but `guillotine` allows only one; use `saw-search`"));
        }
        Ok(Self(T::method(engine)?, PhantomData))
    }

    fn run(&mut self, engine: &Engine) -> Result<()> {
        let job = Translation::read(engine, &SawRules::read(engine)?)?;
        if !job.order.panels.iter().all(|panel| panel.is_clear()) {
            return Err(Error::new("it needs plain rectangular stock, without flaws; use `saw-search`"));
        }
        let mut saw = saw(engine, &job, 2)?;
        saw.method = Some(self.0);
        publishing(engine, &job, |keeper| {
            saw.construct(keeper);
            Ok(())
        })
    }
}
