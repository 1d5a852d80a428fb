//! Two ways of taking material from the roll, or from the sheet with the largest offcut: a slice, and pressing.

use crate::Separator;
use marquetry_sdk::{Layout, Result, Sheet};

#[derive(Clone, Copy)]
pub struct Shortener<'a> {
    pub separator: &'a Separator<'a>,
    /// No layout of all parts on a roll ends before this.
    pub shortest: f64,
}

impl Shortener<'_> {
    fn emptiest(self, sheets: &[Sheet]) -> Option<usize> {
        let bounds = |sheet: usize| self.separator.facts.stocks[sheets[sheet].stock].bounds;
        let offcut = |sheet: usize| (bounds(sheet).right - sheets[sheet].end) * bounds(sheet).height();
        (0..sheets.len()).filter(|&sheet| sheets[sheet].filled > 0.0).max_by(|&a, &b| offcut(a).total_cmp(&offcut(b)))
    }

    /// The used length of the roll, or of all sheets in a row.
    pub fn used_length(self, sheets: &[Sheet]) -> f64 {
        let used = sheets.iter().filter(|sheet| sheet.filled > 0.0);
        used.map(|sheet| sheet.end - self.separator.facts.stocks[sheet.stock].bounds.left).sum()
    }

    /// Where the used length of the emptiest sheet ends.
    pub fn end_of(self, layout: &Layout) -> Result<f64> {
        let sheets = layout.sheets()?;
        Ok(self.emptiest(&sheets).map_or(f64::INFINITY, |last| sheets[last].end))
    }

    /// Takes `share` of the material out of the overlap, at a random seam. False where that cannot work.
    pub fn slice(self, share: f64, has_every_part: bool) -> Result<bool> {
        let Separator { engine, overlap, settings, facts, .. } = self.separator;
        let sheets = overlap.sheets()?;
        let Some(last) = self.emptiest(&sheets) else { return Ok(false) };
        let left = facts.stocks[sheets[last].stock].bounds.left;
        let end = sheets[last].end;
        let limit = end - share * self.used_length(&sheets).min(settings.span * facts.mean_size);
        let limit = if has_every_part { limit.max(self.shortest) } else { limit };
        let seam = left + (end - left) * engine.random()?;
        Ok((limit < end || share <= 0.0)
            && overlap.resize(last, end, f64::INFINITY)?
            && overlap.resize(last, limit, seam)?)
    }

    /// Presses the emptiest sheet, eases the items on the others apart, and offers the result. False unless it can be cut
    /// and ends by `limit`.
    pub fn press(self, layout: &Layout, limit: f64) -> Result<bool> {
        let Separator { engine, settings, .. } = self.separator;
        let Some(last) = self.emptiest(&layout.sheets()?).filter(|_| settings.press_depth > 0.0) else {
            return Ok(false);
        };
        let is_legal = layout.press(last, settings.fine_detail, settings.press_depth, limit)?
            && self.separator.ease_apart(layout, Some(last))?;
        let least_missing = engine.best_figures()?.map_or(f64::INFINITY, |best| best.missing_area);
        if is_legal && layout.figures()?.missing_area <= least_missing {
            engine.offer(layout)?;
        }
        Ok(is_legal)
    }
}
