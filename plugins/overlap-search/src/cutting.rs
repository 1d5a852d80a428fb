//! Two ways of taking material from the roll, or from the sheet with the largest offcut: a slice, and pressing.

use crate::search::{Miss, Search};
use marquetry_sdk::{Layout, Result, Sheet};

impl Search<'_> {
    fn emptiest(&self, sheets: &[Sheet]) -> Option<usize> {
        let bounds = |sheet: usize| self.stocks[sheets[sheet].stock].bounds;
        let offcut = |sheet: usize| (bounds(sheet).right - sheets[sheet].end) * bounds(sheet).height();
        (0..sheets.len()).filter(|&sheet| sheets[sheet].filled > 0.0).max_by(|&a, &b| offcut(a).total_cmp(&offcut(b)))
    }

    /// The used length of the roll, or of all sheets in a row.
    pub fn material_length(&self) -> Result<f64> {
        Ok(self.length_of(&self.overlap.sheets()?))
    }

    fn length_of(&self, sheets: &[Sheet]) -> f64 {
        let used = sheets.iter().filter(|sheet| sheet.filled > 0.0);
        used.map(|sheet| sheet.end - self.stocks[sheet.stock].bounds.left).sum()
    }

    /// Where the used length of the emptiest sheet ends.
    pub fn end_of(&self, layout: &Layout) -> Result<f64> {
        let sheets = layout.sheets()?;
        Ok(self.emptiest(&sheets).map_or(f64::INFINITY, |last| sheets[last].end))
    }

    pub fn best_end(&self) -> Result<f64> {
        self.engine.best()?.map_or(Ok(f64::INFINITY), |best| self.end_of(&best))
    }

    /// Takes `share` of the material out at a random place. False where that cannot work.
    pub fn cut(&self, share: f64, is_whole: bool) -> Result<bool> {
        let sheets = self.overlap.sheets()?;
        let Some(last) = self.emptiest(&sheets) else { return Ok(false) };
        let (left, end) = (self.stocks[sheets[last].stock].bounds.left, sheets[last].end);
        let limit = end - share * self.length_of(&sheets).min(self.settings.span * self.mean_size);
        let limit = if is_whole { limit.max(self.shortest) } else { limit };
        let seam = left + (end - left) * self.engine.random()?;
        Ok((limit < end || share <= 0.0)
            && self.overlap.resize(last, end, f64::INFINITY)?
            && self.overlap.resize(last, limit, seam)?)
    }

    /// Presses the emptiest sheet, parts the items on the others, and offers the result. False unless it can be cut and
    /// ends by `limit`.
    pub fn press(&self, layout: &Layout, limit: f64) -> Result<bool> {
        let (sheets, settings) = (layout.sheets()?, self.settings);
        let Some(last) = self.emptiest(&sheets).filter(|_| settings.press_depth > 0.0) else { return Ok(false) };
        if !layout.press(last, settings.fine_detail, settings.press_depth, limit)? {
            return Ok(false);
        }
        if !self.part_sheets(layout, Some(last))? {
            return Ok(false);
        }
        if layout.figures()?.missing_area <= self.engine.best_figures()?.map_or(f64::INFINITY, |best| best.missing_area)
        {
            self.engine.offer(layout)?;
        }
        Ok(true)
    }

    /// Ends shallow overlaps by sliding and turning alone. False if that fails on some sheet.
    pub fn part_sheets(&self, layout: &Layout, except: Option<usize>) -> Result<bool> {
        for (index, sheet) in layout.sheets()?.iter().enumerate() {
            let is_due = Some(index) != except && sheet.filled > 0.0;
            if is_due && !layout.press(index, self.settings.fine_detail, 0.0, f64::INFINITY)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn press_miss(&self, miss: &Miss, limit: f64) -> Result<Option<Layout>> {
        let layout = self.spread(miss)?;
        Ok(self.press(&layout, limit)?.then_some(layout))
    }

    /// The miss with its few deep overlaps spread into many shallow ones.
    pub fn spread(&self, miss: &Miss) -> Result<Layout> {
        self.overlap.restore(&miss.state)?;
        self.overlap.relax(self.settings.relax_steps, self.settings.relax_reach, true)?;
        self.overlap.to_layout()
    }
}
