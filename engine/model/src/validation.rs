use crate::{Form, Job, Objective, Owner, Rotations};
use marquetry_geometry::{Shape, self_crossing};
use std::collections::HashSet;
use std::fmt;

/// The largest coordinate or distance. Beyond it `f64` no longer resolves the tolerance of ordinary parts.
const LARGEST_LENGTH: f64 = 1e12;
/// The most copies of all parts together.
const MOST_COPIES: u64 = 1_000_000;
const MOST_POINTS: usize = 100_000;
const MOST_ROTATIONS: usize = 720;

/// What is wrong with a job, and where in it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct JobError {
    pub owner: Owner,
    /// The key of the owner that is at fault; empty for the owner as a whole.
    pub key: String,
    pub message: String,
}

impl fmt::Display for JobError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for JobError {}

/// Checks the keys of one owner.
struct Inspection<'a>(&'a Job, Owner);

impl Inspection<'_> {
    fn require(&self, holds: bool, key: &str, cause: impl fmt::Display) -> Result<(), JobError> {
        let message = || format!("the {key} of {} {cause}", self.0.describe(self.1));
        if holds { Ok(()) } else { Err(JobError { owner: self.1, key: key.into(), message: message() }) }
    }

    fn amount(&self, value: f64, key: &str, most: f64) -> Result<(), JobError> {
        self.require((0.0..=most).contains(&value), key, format_args!("must be from 0 to {most:e}, not {value}"))
    }

    fn count(&self, count: usize, key: &str, things: &str, most: usize) -> Result<(), JobError> {
        self.require(count <= most, key, format_args!("would take {count} {things}; the limit is {most}"))
    }

    fn coordinates(&self, shape: &Shape, key: &str) -> Result<(), JobError> {
        self.count(shape.points().count(), key, "points", MOST_POINTS)?;
        let in_range = shape.points().all(|point| point.x.abs() <= LARGEST_LENGTH && point.y.abs() <= LARGEST_LENGTH);
        self.require(in_range, key, format_args!("has a coordinate that is not a number within ±{LARGEST_LENGTH:e}"))
    }

    fn outline(&self, shape: &Shape) -> Result<(), JobError> {
        self.coordinates(shape, "outline")?;
        self.require(shape.area() > 0.0, "outline", "encloses no area")?;
        match shape.rings().iter().find_map(|ring| self_crossing(ring)) {
            Some((point, ..)) => self.require(false, "outline", format_args!("crosses itself at {point}")),
            None => Ok(()),
        }
    }
}

impl Job {
    /// Everything that a search relies on.
    pub fn validate(&self) -> Result<(), JobError> {
        self.validate_contents()?;
        let message = "the job has no stock to cut from".into();
        if self.stock.is_empty() { Err(JobError { owner: Owner::Job, key: "stock".into(), message }) } else { Ok(()) }
    }

    /// As [`Job::validate`], but the job may still lack stock.
    #[doc(hidden)]
    pub fn validate_contents(&self) -> Result<(), JobError> {
        let job = Inspection(self, Owner::Job);
        job.amount(self.spacing, "spacing", LARGEST_LENGTH)?;
        job.amount(self.margin, "margin", LARGEST_LENGTH)?;
        job.require(!self.parts.is_empty(), "parts", "are missing: there is nothing to nest")?;
        let copies: u64 = self.parts.iter().map(|part| u64::from(part.quantity)).sum();
        job.require(
            copies <= MOST_COPIES,
            "parts",
            format_args!("come to {copies} copies; the limit is {MOST_COPIES}"),
        )?;
        self.validate_parts()?;
        self.validate_stock()
    }

    fn validate_parts(&self) -> Result<(), JobError> {
        let mut ids = HashSet::new();
        for (index, part) in self.parts.iter().enumerate() {
            let inspection = Inspection(self, Owner::Part(index));
            inspection.require(ids.insert(&part.id), "id", "is used by an earlier part too")?;
            inspection.outline(&part.shape)?;
            inspection.amount(part.value.unwrap_or(0.0), "value", LARGEST_LENGTH * LARGEST_LENGTH)?;
            if let Rotations::Listed(angles) = &part.rotations {
                inspection.require(!angles.is_empty(), "rotations", "are empty: list at least one angle")?;
                inspection.count(angles.len(), "rotations", "angles", MOST_ROTATIONS)?;
                inspection.require(angles.iter().all(|angle| angle.abs() <= 3600.0), "rotations", "must be degrees")?;
            }
        }
        Ok(())
    }

    fn validate_stock(&self) -> Result<(), JobError> {
        let mut ids = HashSet::new();
        let wants_length = self.objective() == Objective::MinLength;
        for (index, stock) in self.stock.iter().enumerate() {
            let inspection = Inspection(self, Owner::Stock(index));
            inspection.require(ids.insert(&stock.id), "id", "is used by an earlier stock too")?;
            inspection.amount(stock.cost.unwrap_or(0.0), "cost", LARGEST_LENGTH * LARGEST_LENGTH)?;
            match &stock.form {
                Form::Roll { width, holes } => {
                    inspection.amount(*width, "roll", LARGEST_LENGTH)?;
                    inspection.require(*width > 0.0, "roll", "has no width")?;
                    inspection.coordinates(holes, "holes")?;
                    self.roll_conflict(index).map_or(Ok(()), |cause| inspection.require(false, "roll", cause))?;
                    inspection.require(stock.quantity == Some(1), "quantity", "must be 1: a roll has no end")?;
                    let cause = format_args!("has no end, so it takes `min-length`, not `{}`", self.objective());
                    inspection.require(wants_length, "roll", cause)?;
                }
                Form::Sheet(shape) => {
                    inspection.outline(shape)?;
                    let cause = "is `min-length`, which takes a roll; use `min-cost` on sheets";
                    Inspection(self, Owner::Job).require(!wants_length, "objective", cause)?;
                }
            }
        }
        Ok(())
    }
}
