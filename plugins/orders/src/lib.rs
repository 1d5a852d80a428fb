//! Steps for whole orders. Each divides the job in its own way, and hands the sub-jobs to the step's `inner` strategy.
//! Each returns at once from a job that is not of its kind.
//!
//! `sets` tries up to three divisors, and only those that may lower the cost.
//!
//! `patterns` finds the most copies that a pattern can have while the order still leaves it a choice of parts
//! (`choice`). It does nothing if those are fewer than five. The inner strategy fills one sheet from that share,
//! starting from a sheet that is already known. Each pattern gets time in proportion to its copies. A part's worth to a
//! sheet is its area to a power just above 1 (`worth_power`), so that small parts are kept for the gaps. After each
//! pass, the parts that were left to poor sheets rise in worth. If the first, quick pass lies far behind the best
//! layout (`give_up`), the step leaves its time to the next.
//!
//! In `renest`, each thread takes two or three sheets (`group`), and has them nested anew on any stock that is left.
//! One group holds the emptiest sheet.
//!
//! In `refill`, each thread has a sheet of its own and a portion of the pool. After each pass (`passes`) the pool is
//! nested on the stock that is left. Once the pool is empty, the next sheet is emptied. Where parts are left over, as
//! under `max-value`, those are the pool.
//!
//! `blocks` divides an order that makes at least three blocks of `block` parts. If all quantities have a common
//! divisor, blocks of whole sets compete with that division in two short trials. The best gets the rest of the
//! step, unless it lies far behind the best layout. In a shorter order, one set competes with a search of the whole.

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
