//! Placing a part at its best candidate.

use super::Nest;
use crate::{Item, VariantId};
use marquetry_model::Form;
use std::cell::RefCell;

/// Picks among candidates for one part on one sheet, or turns them all down. It may read the nest.
pub type Chooser<'a, E> = dyn FnMut(&[Item]) -> Result<Option<usize>, E> + 'a;

/// Places a copy of `part`, in any orientation or only in `variant`, on the first sheet with room. If none has any,
/// it opens the stock with the lowest cost per area on which the part finds a place.
pub fn place_best<E>(
    nest: &RefCell<Nest>,
    part: usize,
    variant: Option<VariantId>,
    choose: &mut Chooser<E>,
) -> Result<Option<Item>, E> {
    let mut try_sheet = |sheet: usize| {
        let best = nest.borrow().best_on(sheet, part, variant, choose)?;
        Ok(best.inspect(|&item| nest.borrow_mut().place(item)))
    };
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
        let (problem, stock, mut corners) = (self.problem(), self.stock(sheet), Vec::new());
        let variants = if only.is_some() { only.as_slice() } else { problem.turns(part, stock) };
        for &variant in variants.iter().filter(|&&variant| problem.allows(variant, stock)) {
            self.add_corners(variant, sheet, &mut corners);
        }
        corners
    }

    fn best_on<E>(
        &self,
        sheet: usize,
        part: usize,
        only: Option<VariantId>,
        choose: &mut Chooser<E>,
    ) -> Result<Option<Item>, E> {
        let mut candidates = self.corners(part, sheet, only);
        while !candidates.is_empty() {
            let Some(chosen) = choose(&candidates)? else { break };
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
