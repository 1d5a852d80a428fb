//! Putting candidates to the constraints' vetoes and the step's criteria.

use crate::session::Session;
use marquetry_sdk::abi::Handle;
use marquetry_sdk::{Placement, Result};
use std::rc::Rc;

/// Scores tie if they differ by less than this share of the batch's largest. Parts that touch overlap by a hair, and
/// that must not decide.
const TIE: f64 = 1e-5;

/// Candidates still in the running, with their indices in the batch.
struct Field {
    candidates: Vec<Placement>,
    indices: Vec<usize>,
}

impl Field {
    fn keep(&mut self, kept: impl Iterator<Item = bool> + Clone) {
        let (mut first, mut second) = (kept.clone(), kept);
        self.candidates.retain(|_| first.next() == Some(true));
        self.indices.retain(|_| second.next() == Some(true));
    }

    fn keep_lowest(&mut self, scores: &[f64], tie: f64) {
        let lowest = scores.iter().copied().fold(f64::INFINITY, f64::min);
        self.keep(scores.iter().map(|&score| score <= lowest + tie));
    }
}

impl Session {
    /// The candidates that no constraint vetoes.
    pub fn unvetoed(self: &Rc<Self>, nest: Handle, candidates: Vec<Placement>) -> Result<Vec<Placement>> {
        Ok(self.after_vetoes(nest, candidates, true)?.candidates)
    }

    /// Their indices.
    pub fn unvetoed_indices(self: &Rc<Self>, nest: Handle, candidates: Vec<Placement>) -> Result<Vec<usize>> {
        Ok(self.after_vetoes(nest, candidates, true)?.indices)
    }

    fn after_vetoes(self: &Rc<Self>, nest: Handle, candidates: Vec<Placement>, asks: bool) -> Result<Field> {
        let mut field = Field { indices: (0..candidates.len()).collect(), candidates };
        for constraint in &self.context.plan.constraints {
            if asks && constraint.plugin.vetoes() && !field.candidates.is_empty() {
                let distances = self.distances_from(constraint, nest, &field.candidates)?;
                field.keep(distances.iter().map(|&distance| distance == 0.0));
            }
        }
        Ok(field)
    }

    /// The index of the best candidate under the step's criteria; the last ties go to the left, then to the bottom.
    /// With `asks_vetoes`, only those count that no constraint vetoes.
    pub fn choose(
        self: &Rc<Self>,
        nest: Handle,
        candidates: Vec<Placement>,
        asks_vetoes: bool,
    ) -> Result<Option<usize>> {
        let mut field = self.after_vetoes(nest, candidates, asks_vetoes)?;
        self.keep_best(nest, &mut field)?;
        let lefts: Vec<f64> = field.candidates.iter().map(|candidate| candidate.bounds.left).collect();
        field.keep_lowest(&lefts, 10.0 * self.problem()?.tolerance);
        let lowest =
            field.candidates.iter().zip(field.indices).min_by(|a, b| a.0.bounds.bottom.total_cmp(&b.0.bounds.bottom));
        Ok(lowest.map(|(_, index)| index))
    }

    /// The indices of the candidates that the step's criteria find equally best. No constraint is asked.
    pub fn tied_for_best(self: &Rc<Self>, nest: Handle, candidates: Vec<Placement>) -> Result<Vec<usize>> {
        let mut field = self.after_vetoes(nest, candidates, false)?;
        self.keep_best(nest, &mut field).map(|()| field.indices)
    }

    fn keep_best(self: &Rc<Self>, nest: Handle, field: &mut Field) -> Result<()> {
        for criterion in self.frame().iter().flat_map(|frame| &frame.step.criteria) {
            if field.candidates.len() < 2 {
                break;
            }
            let instance = self.instance(criterion)?;
            let scores = instance.score(nest, &field.candidates)?;
            if let Some(index) = scores.iter().position(|score| score.is_nan()) {
                let part = &self.context.job.parts[field.candidates[index].part].id;
                return Err(instance.failure(&format!("it gave part \"{part}\" a score that is not a number (NaN)")));
            }
            let largest =
                scores.iter().filter(|score| score.is_finite()).fold(0.0, |largest, score| score.abs().max(largest));
            let lowest = scores.iter().copied().fold(f64::INFINITY, f64::min);
            // A huge penalty on other candidates must not blur the differences among the good ones.
            field.keep_lowest(
                &scores,
                TIE * largest.min(10.0 * lowest.abs() + 1e-3 * largest.min(self.problem()?.mean_size)),
            );
        }
        Ok(())
    }
}
