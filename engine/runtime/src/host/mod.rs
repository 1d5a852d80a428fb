//! The engine's side of each service. A function here has the name and the arguments that the SDK declares.
//!
//! Plugins may pass anything, so every index and number is checked on the way in.

pub(crate) mod choice;
pub(crate) mod convert;
pub(crate) mod decoder;
pub(crate) mod evaluation;
pub(crate) mod geometry;
pub(crate) mod job;
pub(crate) mod layout;
pub(crate) mod objects;
pub(crate) mod overlap;
pub(crate) mod placement;
pub(crate) mod rules;
pub(crate) mod run;
pub(crate) mod sub_job;

use crate::boundary::Caller;
use marquetry_model::Job;
use marquetry_sdk::{Error, Result};

/// No sensible length or count comes near this, and arithmetic on it stays finite.
const LARGEST: f64 = 1e30;

pub(crate) fn in_range(what: &str, index: usize, count: usize) -> Result<usize> {
    let error = || Error::new(format_args!("there is no {what} {}: there are {count}", index.cast_signed()));
    if index < count { Ok(index) } else { Err(error()) }
}

pub(crate) fn finite(numbers: impl IntoIterator<Item = f64>) -> Result<()> {
    match numbers.into_iter().find(|number| number.is_nan() || number.abs() > LARGEST) {
        Some(number) => Err(Error::new(format_args!("{number} is not a usable number"))),
        None => Ok(()),
    }
}

pub(crate) fn between(what: &str, value: f64, least: f64, most: f64) -> Result<f64> {
    let error = || Error::new(format_args!("{what} must be from {least} to {most}, not {value}"));
    if (least..=most).contains(&value) { Ok(value) } else { Err(error()) }
}

impl Caller {
    pub fn job(&self) -> &Job {
        &self.session.context.job
    }

    pub fn part(&self, part: usize) -> Result<usize> {
        in_range("part", part, self.job().parts.len())
    }

    pub fn stock(&self, stock: usize) -> Result<usize> {
        in_range("stock", stock, self.job().stock.len())
    }
}
