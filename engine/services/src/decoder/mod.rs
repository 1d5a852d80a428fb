//! The decoder service: an order of parts becomes a layout, a part at a time, and the layout a cost.

mod evaluation;
mod prefixes;
mod rows;
mod touching;

pub use evaluation::Evaluation;

use crate::nest::place_best;
use crate::{Item, Nest, VariantId};
use evaluation::Evaluator;
use marquetry_model::{Figures, Layout};
use prefixes::{Prefixes, mix};
use rows::Row;
use std::cell::RefCell;
use std::rc::Rc;
use touching::Meetings;

/// About so many beginnings of each order are kept. Keeping one costs a fraction of placing a part.
const STOPS: usize = 12;

/// One copy of a part in an order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pick {
    pub part: usize,
    /// The angle, and whether it is mirrored. Without one, or if it finds no room, the judge chooses.
    pub turn: Option<(f64, bool)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlacementRule {
    Anywhere,
    /// Against the parts of the last row, as they are.
    Rows,
    /// Against the convex hull of the last row.
    HullRows,
    /// Against the parts of the last row, wherever it stays small enough for the stock. On a roll there is only one.
    Cluster,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DecoderSettings {
    pub placement: PlacementRule,
    /// Tries only the positions at which two vertices meet, where there is one.
    pub vertices_only: bool,
    pub evaluation: Evaluation,
    pub cache_bytes: usize,
    /// Copies of one shape are told apart, because a constraint may do so.
    pub by_name: bool,
}

impl Default for DecoderSettings {
    fn default() -> Self {
        let (placement, evaluation) = (PlacementRule::Anywhere, Evaluation::Length);
        Self { placement, vertices_only: false, evaluation, cache_bytes: 16 << 20, by_name: false }
    }
}

/// The criteria, the vetoes and the clock.
pub trait Judge {
    type Error;

    /// The best of the candidates that no constraint vetoes.
    fn choose(&mut self, nest: &Rc<RefCell<Nest>>, candidates: &[Item]) -> Result<Option<usize>, Self::Error>;

    /// One of the candidates that the criteria find equally best, drawn by `lot`. No constraint is asked.
    fn draw(&mut self, nest: &Rc<RefCell<Nest>>, candidates: &[Item], lot: u64) -> Result<Option<usize>, Self::Error>;

    /// The indices of the candidates that no constraint vetoes.
    fn allowed(&mut self, nest: &Rc<RefCell<Nest>>, candidates: &[Item]) -> Result<Vec<usize>, Self::Error>;

    fn has_time(&mut self) -> bool;
}

#[derive(Clone, Debug)]
pub struct Decoded {
    pub layout: Layout,
    pub figures: Figures,
    pub cost: f64,
}

/// A beginning of an order, decoded.
#[derive(Clone)]
struct Stage {
    nest: Nest,
    row: Option<Rc<Row>>,
    /// The part of the cost that the copies without a place have earned.
    penalty: f64,
}

pub struct Decoder {
    settings: DecoderSettings,
    start: Stage,
    /// By part, those that may stand in for it.
    twins: Vec<Rc<[usize]>>,
    evaluator: Evaluator,
    prefixes: Prefixes<Stage>,
    meetings: Meetings,
}

impl Decoder {
    /// Every order is placed on top of `start`.
    pub fn new(start: Nest, settings: DecoderSettings) -> Self {
        let parts = &start.problem().parts;
        let class = |part: usize| if settings.by_name { part } else { parts[part].twin };
        let mut members = vec![Vec::new(); parts.len()];
        (0..parts.len()).for_each(|part| members[class(part)].push(part));
        let members: Vec<Rc<[usize]>> = members.into_iter().map(Rc::from).collect();
        Self {
            twins: (0..parts.len()).map(|part| members[class(part)].clone()).collect(),
            evaluator: Evaluator::new(start.problem(), settings.evaluation),
            prefixes: Prefixes::new(settings.cache_bytes),
            meetings: Meetings::default(),
            start: Stage { nest: start, row: None, penalty: 0.0 },
            settings,
        }
    }

    pub fn rate(&self, layout: Layout) -> Decoded {
        let problem = self.start.nest.problem();
        let figures = problem.checker.measurer().figures(&layout);
        Decoded { cost: self.evaluator.cost(problem, &layout, &figures), layout, figures }
    }

    /// `None` as soon as the cost is sure to be above `bar`.
    ///
    /// Random ties are drawn by the order itself, so every decoder gives it the same layout. With `afresh` they are drawn
    /// by that number too, the cache is not asked, and the outcome replaces what it held.
    pub fn decode<J: Judge>(
        &mut self,
        order: &[Pick],
        bar: f64,
        afresh: Option<u64>,
        judge: &mut J,
    ) -> Result<Option<Decoded>, J::Error> {
        let extend = |key: &mut u64, pick: &Pick| {
            let turn = pick.turn.map_or(u64::MAX, |(angle, mirror)| mix(angle.to_bits(), mirror.into()));
            *key = mix(mix(*key, self.twins[pick.part][0] as u64), turn);
            Some(*key)
        };
        let keys: Vec<u64> = order.iter().scan(0, extend).collect();
        let stride = order.len().div_ceil(STOPS);
        let is_stop = |index: usize| (order.len() - 1 - index).is_multiple_of(stride);
        let mut stops = (0..order.len()).rev().filter(|&index| afresh.is_none() && is_stop(index));
        let known = stops.find_map(|index| Some((index + 1, self.prefixes.get(keys[index])?)));
        let (done, Stage { nest, mut row, mut penalty }) = known.unwrap_or_else(|| (0, self.start.clone()));

        let nest = Rc::new(RefCell::new(nest));
        for index in done..order.len() {
            if !judge.has_time() {
                break;
            }
            if bar.is_finite() && self.evaluator.is_above(bar - penalty, &nest.borrow(), row.as_deref()) {
                return Ok(None);
            }
            let pick = order[index];
            let unused = self.twins[pick.part].iter().find(|&&part| nest.borrow().remaining(part) > 0);
            let Some(&part) = unused else { continue };
            let variant = pick.turn.map(|(angle, mirror)| nest.borrow().problem().variant_id(part, angle, mirror));
            let lot = mix(keys[index], afresh.unwrap_or(0));
            let placed = self.place(&nest, &mut row, (part, variant), lot, judge)?
                || (variant.is_some() && self.place(&nest, &mut row, (part, None), lot, judge)?);
            if !placed {
                penalty += self.evaluator.penalties[part];
            }
            if is_stop(index) && self.settings.cache_bytes > 0 {
                let stage = Stage { nest: nest.borrow().clone(), row: row.clone(), penalty };
                self.prefixes.insert(keys[index], stage.nest.bytes(), stage);
            }
        }
        let layout = nest.borrow().to_layout();
        Ok(Some(self.rate(layout)))
    }

    fn place<J: Judge>(
        &mut self,
        nest: &Rc<RefCell<Nest>>,
        row: &mut Option<Rc<Row>>,
        (part, variant): (usize, Option<VariantId>),
        lot: u64,
        judge: &mut J,
    ) -> Result<bool, J::Error> {
        if self.settings.placement != PlacementRule::Anywhere {
            let grown = match row {
                Some(row) => {
                    let candidates = row.candidates(part, variant, self.settings, &mut self.meetings);
                    row.grown(nest, &candidates, lot, judge)?
                }
                None => None,
            };
            let next = if grown.is_some() { grown } else { Row::begin(nest, part, variant, judge)? };
            return Ok(next.map(|next| *row = Some(Rc::new(next))).is_some());
        }
        let sheets = if self.settings.vertices_only { nest.borrow().sheet_count() } else { 0 };
        for sheet in 0..sheets {
            let mut candidates = self.meetings.around(&nest.borrow(), sheet, part, variant);
            candidates.retain(|item| nest.borrow().is_legal(item));
            if let Some(chosen) = judge.choose(nest, &candidates)? {
                nest.borrow_mut().place(candidates[chosen]);
                return Ok(true);
            }
        }
        Ok(place_best(nest, part, variant, &mut |candidates: &[Item]| judge.choose(nest, candidates))?.is_some())
    }
}
