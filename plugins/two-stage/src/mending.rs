//! Honouring the rules that the saw's searches know nothing of: vetoes, checks, grids and groups.
//!
//! Orientations that a veto refuses everywhere are left out of the order. A plan that is still refused is laid again
//! through the placement service, which asks the saw's constraint as well as the user's.

use marquetry_sdk::{Bounds, Engine, Layout, Nest, Part, Placement, Pose, Result, Stock, Turn};

/// An orientation is tried at this many places along each side of the stock.
const PLACES: u8 = 7;
/// In choosing the order of placing, a part's area is blurred by up to this share.
const BLUR: f64 = 0.6;

/// An empty piece of one stock, on which to ask the vetoes.
pub struct Probe {
    nest: Nest,
    sheet: usize,
    room: Bounds,
}

impl Probe {
    /// `None` where nothing is to be learnt: no rule could refuse, or the stock has flaws that would confuse the answers.
    pub fn new(engine: &Engine, stock: &Stock, margin: f64) -> Result<Option<Self>> {
        if !stock.is_plain || !engine.has_rules()? {
            return Ok(None);
        }
        let layout = engine.new_layout()?;
        let sheet = layout.add_sheet(stock.index, 1)?;
        let Bounds { left, bottom, right, top } = stock.bounds;
        let right = if stock.is_roll { engine.stock_shape(stock.index)?.bounds()?.right } else { right };
        let room = Bounds { left: left + margin, bottom: bottom + margin, right: right - margin, top: top - margin };
        Ok(Some(Self { nest: layout.to_nest(0.0)?, sheet, room }))
    }

    /// Whether the part, which has these bounds when so turned, is refused wherever it is tried.
    pub fn bars(&self, part: usize, turn: Turn, bounds: Bounds) -> Result<bool> {
        let share = |place: u8| f64::from(place) / f64::from(PLACES - 1);
        for place in 0..PLACES * PLACES {
            let left = self.room.left + share(place / PLACES) * (self.room.width() - bounds.width());
            let bottom = self.room.bottom + share(place % PLACES) * (self.room.height() - bounds.height());
            if self.nest.candidate_at(part, self.sheet, turn.at(left - bounds.left, bottom - bounds.bottom))?.is_some()
            {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Keeps what is allowed of a refused layout, and then lays a few sheets of the best anew until the budget ends.
pub fn improve(engine: &Engine, refused: &Layout) -> Result<()> {
    let parts = engine.parts()?;
    let mut current = salvage(engine, refused, &parts)?;
    engine.offer(&current)?;
    while engine.spend(1)? {
        match engine.best()? {
            Some(best) if best.beats(&current)? || !current.faults()?.is_empty() => current = best,
            _ => {}
        }
        let next =
            if engine.random()? < 0.1 { salvage(engine, refused, &parts)? } else { relay(engine, &current, &parts)? };
        if engine.offer(&next)? || (!current.beats(&next)? && next.faults()?.is_empty()) {
            current = next;
        }
    }
    Ok(())
}

/// Each sheet is shifted to a random corner of its stock, which may get its parts out of a rule's way.
fn salvage(engine: &Engine, refused: &Layout, parts: &[Part]) -> Result<Layout> {
    let stocks = engine.stocks()?;
    let margin = engine.margin()?;
    let nest = engine.new_nest(0.0)?;
    // Sheets with locked parts, and a roll, are open already, and come first in a plan too.
    let open = nest.sheets()?.len();
    let mut laid = 0;
    for (index, sheet) in refused.sheets()?.into_iter().enumerate() {
        let placements = refused.placements(index)?;
        let Some(used) = placements.iter().map(|placement| placement.bounds).reduce(Bounds::union) else { continue };
        let stock = stocks[sheet.stock];
        for _ in 0..sheet.copies {
            let Some(target) = (if laid < open { Some(laid) } else { nest.open_sheet(sheet.stock)? }) else { break };
            laid += 1;
            let across =
                if stock.is_roll || engine.random()? < 0.7 { 0.0 } else { stock.bounds.right - margin - used.right };
            let up = if engine.random()? < 0.5 { 0.0 } else { stock.bounds.top - margin - used.top };
            for Placement { part, pose, .. } in
                placements.iter().copied().filter(|_| engine.is_out_of_time() == Ok(false))
            {
                let shifted = Pose { x: pose.x + across, y: pose.y + up, ..pose };
                if nest.remaining(part)? > 0
                    && let Some(candidate) = nest.candidate_at(part, target, shifted)?
                {
                    nest.place(candidate)?;
                }
            }
        }
    }
    complete(engine, &nest, parts)
}

/// Clears the emptiest sheet, and another from a random x on, with all that is kin to what lay there.
fn relay(engine: &Engine, layout: &Layout, parts: &[Part]) -> Result<Layout> {
    let whole = layout.to_nest(0.0)?;
    let sheets = whole.sheets()?;
    let emptiest = (0..sheets.len()).min_by(|&a, &b| sheets[a].filled.total_cmp(&sheets[b].filled));
    let other = engine.random_below(sheets.len().max(1))?;
    let from = sheets.get(other).map_or(0.0, |sheet| sheet.end) * (2.0 * engine.random()? - 1.0);
    let goes = |own: &Placement| if own.sheet == other { own.bounds.right > from } else { Some(own.sheet) == emptiest };
    let mut placements = Vec::new();
    let mut parted_kins = Vec::new();
    for sheet in 0..sheets.len() {
        for placement in whole.placements(sheet)? {
            parted_kins.extend(engine.kin(placement.part)?.filter(|_| goes(&placement)));
            placements.push(placement);
        }
    }
    let kept = engine.new_layout()?;
    for on_sheet in placements.chunk_by(|a, b| a.sheet == b.sheet) {
        let mut sheet = None;
        for placement in on_sheet {
            let is_parted = engine.kin(placement.part)?.is_some_and(|kin| parted_kins.contains(&kin));
            if placement.locked || !(goes(placement) || is_parted) {
                let index = sheet.map_or_else(|| kept.add_sheet(sheets[placement.sheet].stock, 1), Ok)?;
                kept.add(*sheet.insert(index), placement.part, placement.pose)?;
            }
        }
    }
    complete(engine, &kept.to_nest(0.0)?, parts)
}

/// Places what is missing: kin by kin, and roughly the largest first.
fn complete(engine: &Engine, nest: &Nest, parts: &[Part]) -> Result<Layout> {
    let lots = parts.iter().map(|_| engine.random()).collect::<Result<Vec<f64>>>()?;
    let mut order = Vec::new();
    for part in parts {
        let kin_lot = engine.kin(part.index)?.map_or(-1.0, |kin| lots[kin]);
        order.push((kin_lot, part.hull_area * (1.0 + BLUR * lots[part.index]), part.index));
    }
    order.sort_by(|a, b| b.0.total_cmp(&a.0).then(b.1.total_cmp(&a.1)));
    nest.be_thorough()?;
    for (_, _, part) in order {
        while nest.place_best(part)?.is_some() {}
    }
    nest.to_layout()
}
