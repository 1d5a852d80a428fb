//! Placing a part at its best candidate.

use super::Nest;
use crate::{Item, VariantId};
use marquetry_model::Form;
use std::cell::RefCell;

/// Judges candidates for one part on one sheet. It may read the nest.
pub trait Chooser {
    type Error;

    /// The best of the candidates that no rule refuses.
    fn choose(&mut self, candidates: &[Item]) -> Result<Option<usize>, Self::Error>;

    /// Whether a pose that is no corner may be allowed where every corner is refused.
    fn has_edges(&self) -> bool;

    /// As in a [`Verdict`](crate::Verdict).
    fn distances(&mut self, candidates: &[Item]) -> Vec<f64>;
}

/// A bare choice looks no further than the corners.
impl<E, F: FnMut(&[Item]) -> Result<Option<usize>, E>> Chooser for F {
    type Error = E;

    fn choose(&mut self, candidates: &[Item]) -> Result<Option<usize>, E> {
        self(candidates)
    }

    fn has_edges(&self) -> bool {
        false
    }

    fn distances(&mut self, candidates: &[Item]) -> Vec<f64> {
        vec![0.0; candidates.len()]
    }
}

/// Places a copy of `part`, in any orientation or only in `variant`, on this sheet.
pub fn place_best_on<C: Chooser>(
    nest: &RefCell<Nest>,
    sheet: usize,
    part: usize,
    variant: Option<VariantId>,
    chooser: &mut C,
) -> Result<Option<Item>, C::Error> {
    let best = nest.borrow().best_on(sheet, part, variant, chooser)?;
    Ok(best.inspect(|&item| nest.borrow_mut().place(item)))
}

/// Places a copy of `part`, in any orientation or only in `variant`, on the first sheet with room. If none has any,
/// it opens the stock with the lowest cost per area on which the part finds a place.
pub fn place_best<C: Chooser>(
    nest: &RefCell<Nest>,
    part: usize,
    variant: Option<VariantId>,
    chooser: &mut C,
) -> Result<Option<Item>, C::Error> {
    let mut try_sheet = |sheet: usize| place_best_on(nest, sheet, part, variant, chooser);
    let open = nest.borrow().sheet_count();
    for sheet in 0..open {
        if let Some(item) = try_sheet(sheet)? {
            return Ok(Some(item));
        }
    }
    let stocks = nest.borrow().stocks_by_price();
    for stock in stocks {
        let Some(sheet) = nest.borrow_mut().open_sheet(stock) else { continue };
        match try_sheet(sheet)? {
            Some(item) => return Ok(Some(item)),
            None => nest.borrow_mut().sheets.truncate(open),
        }
    }
    Ok(None)
}

impl Nest {
    /// The corners for every orientation that searches try, or for `only` if the stock allows it.
    pub fn corners(&self, part: usize, sheet: usize, only: Option<VariantId>) -> Vec<Item> {
        let mut corners = Vec::new();
        for variant in self.variants_on(part, sheet, only) {
            self.add_corners(variant, sheet, &mut corners);
        }
        corners
    }

    fn best_on<C: Chooser>(
        &self,
        sheet: usize,
        part: usize,
        only: Option<VariantId>,
        chooser: &mut C,
    ) -> Result<Option<Item>, C::Error> {
        let corners = self.corners(part, sheet, only);
        let has_ties = !self.problem().ties.is_empty;
        if !has_ties && !chooser.has_edges() {
            return self.best_among(corners, chooser);
        }
        if let Some(best) = self.best_among(corners, chooser)? {
            return Ok(Some(best));
        }
        let found = self.probe(&self.untied_corners(part, sheet, only), &mut |items| chooser.distances(items));
        self.best_among(found, chooser)
    }

    /// The corners as they are before grids and groups have their say.
    fn untied_corners(&self, part: usize, sheet: usize, only: Option<VariantId>) -> Vec<Item> {
        let corners = |variant: VariantId| {
            let points = self.sheets[sheet].corners(&self.lookup, variant);
            points.into_iter().map(move |at| Item::new(variant, sheet, at))
        };
        self.variants_on(part, sheet, only).into_iter().flat_map(corners).collect()
    }

    fn variants_on(&self, part: usize, sheet: usize, only: Option<VariantId>) -> Vec<VariantId> {
        let (problem, stock) = (self.problem(), self.stock(sheet));
        let variants = if only.is_some() { only.as_slice() } else { problem.turns(part, stock) };
        variants.iter().copied().filter(|&variant| problem.allows(variant, stock)).collect()
    }

    fn best_among<C: Chooser>(&self, mut candidates: Vec<Item>, chooser: &mut C) -> Result<Option<Item>, C::Error> {
        while !candidates.is_empty() {
            let Some(chosen) = chooser.choose(&candidates)? else { break };
            let item = candidates.remove(chosen);
            if self.is_legal(&item) {
                return Ok(Some(item));
            }
        }
        Ok(None)
    }

    /// Among equal prices, the larger first.
    fn stocks_by_price(&self) -> Vec<usize> {
        let sheets = self.problem().job.stock.iter().enumerate().filter_map(|(index, stock)| match &stock.form {
            Form::Sheet(shape) => Some((index, stock.cost.map_or(1.0, |cost| cost / shape.area()), shape.area())),
            Form::Roll { .. } => None,
        });
        let mut sheets: Vec<_> = sheets.collect();
        sheets.sort_by(|a, b| a.1.total_cmp(&b.1).then(b.2.total_cmp(&a.2)));
        sheets.into_iter().map(|sheet| sheet.0).collect()
    }
}
