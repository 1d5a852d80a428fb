//! Steps for whole orders. Each divides the job in its own way, and hands the sub-jobs to the step's `inner` strategy.
//! Each returns at once from a job that is not of its kind.

mod blocks;
mod division;
mod order;
mod pattern;
mod patterns;
mod refill;
mod renest;
mod sets;

use marquetry_sdk::{Description, Engine, Error, Plugin, Result, Trait};

marquetry_sdk::library![
    Plugin::strategy::<blocks::Blocks>(),
    Plugin::strategy::<patterns::Patterns>(),
    Plugin::strategy::<refill::Refill>(),
    Plugin::strategy::<renest::Renest>(),
    Plugin::strategy::<sets::Sets>(),
];

/// The rules are the inner strategy's to keep.
fn describe(name: &str, help: &str) -> Description {
    Description::new(name, help).traits(Trait::PLACEMENT).traits([Trait::UsesInner])
}

fn require_inner(engine: &Engine) -> Result<()> {
    let advice = "it needs a strategy for its sub-jobs, such as `inner: {use: overlap-search}`";
    if engine.has_inner()? { Ok(()) } else { Err(Error::new(advice)) }
}
