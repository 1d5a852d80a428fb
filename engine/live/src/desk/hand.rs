//! Moving one part by hand: where it comes to lie, and what forbids it there.

use super::Result;
use super::arrangement::Arrangement;
use marquetry_formats::Diagnostic;
use marquetry_geometry::{Bounds, Point, Vector};
use marquetry_model::{Fault, Job, Placement, Pose, Sheet};
use marquetry_runtime::Run;
use serde::Deserialize;

/// A part that may take any angle turns in this many steps.
const STEPS_PER_CIRCLE: u32 = 24;
/// How far a part lags behind the pointer to stay in contact, in its own lengths. Beyond that it shows as overlapping.
const LAG: f64 = 0.5;
/// Beyond any stock, and well within what the geometry can take.
const FARTHEST: f64 = 1e13;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Move {
    from: Source,
    to: Target,
    /// Of the part's drawn bounds, about which it turns. This and the next two default to what the part has.
    centre: Option<[f64; 2]>,
    rotation: Option<f64>,
    mirror: Option<bool>,
    /// To the next allowed angle: 1 is counter-clockwise and -1 clockwise.
    #[serde(default)]
    turn: i8,
    settle: Settle,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Source {
    /// A sheet, and an index into its placements.
    Placed(usize, usize),
    /// A copy of this part that is not placed.
    Unplaced(usize),
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Target {
    Sheet(usize),
    /// Of this stock.
    NewSheet(usize),
    /// The first sheet with room, or else a new one.
    Anywhere,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Settle {
    /// Where it is put.
    Exactly,
    /// At the nearest free place close by. A free part is drawn into contact from this far.
    Slide(f64),
    /// Moved along this way until it touches something.
    Push([f64; 2]),
    /// At the nearest free place of the whole sheet, in any orientation if its own has none.
    Fit,
}

/// A move, worked out and not yet made.
pub(super) struct Landing {
    source: Source,
    /// An index into the sheets; their count for a new one.
    pub sheet: usize,
    /// That sheet without the part.
    others: Sheet,
    pub placement: Placement,
}

fn centre_of(job: &Job, placement: &Placement) -> Point {
    placement.pose.transform().apply(job.parts[placement.part].shape.bounds().centre())
}

fn placed_at(job: &Job, part: usize, centre: Point, (rotation, mirror): (f64, bool)) -> Placement {
    let turned = Pose { x: 0.0, y: 0.0, rotation: rotation.rem_euclid(360.0), mirror };
    let shift = centre - centre_of(job, &Placement::new(part, turned));
    Placement::new(part, Pose { x: shift.x, y: shift.y, ..turned })
}

impl Move {
    pub fn work_out(&self, arrangement: &Arrangement, gate: &Run) -> Result<Landing> {
        let job = &arrangement.job.job;
        let start = self.start(arrangement)?;
        let count = arrangement.sheets.len();
        let on_sheet = |index: usize| {
            let mut others = arrangement.sheets.get(index)?.clone();
            if let Source::Placed(sheet, place) = self.from
                && sheet == index
            {
                others.placements.remove(place);
            }
            Some((index, others))
        };
        let on_new_sheet = |stock: usize| (stock < job.stock.len()).then(|| (count, Sheet::new(stock, Vec::new())));
        let land = |(sheet, others): (usize, Sheet)| {
            let (placement, is_free) = self.settle_on(&others, start, job, gate)?;
            Ok((Landing { source: self.from, sheet, others, placement }, is_free))
        };
        let only = match self.to {
            Target::Sheet(index) => on_sheet(index),
            Target::NewSheet(stock) => on_new_sheet(stock),
            Target::Anywhere => {
                let sheets = (0..count).filter_map(on_sheet).chain((0..job.stock.len()).filter_map(on_new_sheet));
                for candidate in sheets.filter(|(_, sheet)| job.materials_agree(start.part, sheet.stock)) {
                    let (landing, is_free): (Landing, bool) = land(candidate)?;
                    if is_free && landing.is_within_stock(arrangement) && landing.faults(arrangement, gate)?.is_empty()
                    {
                        return Ok(landing);
                    }
                }
                let id = &job.parts[start.part].id;
                return Err(Diagnostic::new(format!("no free place was found for \"{id}\"; make room, or add stock")));
            }
        };
        land(only.ok_or_else(|| Diagnostic::new("there is no such sheet"))?).map(|(landing, _)| landing)
    }

    fn start(&self, arrangement: &Arrangement) -> Result<Placement> {
        let job = &arrangement.job.job;
        let way = match self.settle {
            Settle::Push(way) => way,
            Settle::Slide(pull) => [pull; 2],
            _ => [0.0; 2],
        };
        if !self.centre.iter().chain([&way]).flatten().chain(&self.rotation).all(|number| number.abs() < FARTHEST) {
            return Err(Diagnostic::new("that place is out of range"));
        }
        let own = match self.from {
            Source::Placed(sheet, index) => arrangement.placement(sheet, index)?,
            Source::Unplaced(part) if arrangement.missing().get(part).is_some_and(|&count| count > 0) => {
                placed_at(job, part, Point::ORIGIN, (0.0, false))
            }
            Source::Unplaced(_) => return Err(Diagnostic::new("every copy of that part is placed")),
        };
        if own.locked {
            return Err(Diagnostic::new("this part is locked; unlock it to move it"));
        }
        let centre = self.centre.map_or(centre_of(job, &own), Point::from);
        let orientation = (self.rotation.unwrap_or(own.pose.rotation), self.mirror.unwrap_or(own.pose.mirror));
        Ok(placed_at(job, own.part, centre, orientation))
    }

    /// The placement, and whether it is known to be free of its neighbours.
    fn settle_on(&self, sheet: &Sheet, start: Placement, job: &Job, gate: &Run) -> Result<(Placement, bool)> {
        let part = start.part;
        let centre = centre_of(job, &start);
        let allowed = gate.turns(part, sheet.stock);
        let orientations = allowed.sampled(STEPS_PER_CIRCLE);
        let wanted = match self.turn {
            0 => start,
            _ => placed_at(job, part, centre, self.next_orientation(&orientations, start.pose)?),
        };
        let length = job.parts[part].shape.bounds().longer_side();
        let pose = match self.settle {
            Settle::Exactly => None,
            Settle::Slide(pull) => gate.nearest_free_pose(sheet, &wanted, LAG * length, pull.clamp(0.0, LAG * length)),
            Settle::Push([x, y]) => match gate.pushed_pose(sheet, &wanted, Vector::new(x, y)) {
                Some(pose) => Some(pose),
                // A part that lies on another has to be able to leave it.
                None => {
                    let step = Vector::new(x, y) * (length / x.hypot(y)).min(1.0);
                    let Pose { rotation, mirror, .. } = wanted.pose;
                    return Ok((placed_at(job, part, centre + step, (rotation, mirror)), false));
                }
            },
            Settle::Fit => {
                let own = Some(wanted).filter(|own| allowed.contains(own.pose.rotation, own.pose.mirror));
                let others = orientations.iter().map(|&orientation| placed_at(job, part, centre, orientation));
                own.into_iter().chain(others).find_map(|it| gate.nearest_free_pose(sheet, &it, FARTHEST, 0.0))
            }
        };
        let unsettled = match self.settle {
            Settle::Fit => on_the_stock(job, wanted, job.stock[sheet.stock].bounds()),
            _ => wanted,
        };
        Ok(pose.map_or((unsettled, false), |pose| (Placement::new(part, pose), true)))
    }

    fn next_orientation(&self, orientations: &[(f64, bool)], pose: Pose) -> Result<(f64, bool)> {
        let way = |angle: f64| ((angle - pose.rotation) * f64::from(self.turn.signum())).rem_euclid(360.0);
        let is_another =
            |&(angle, mirror): &(f64, bool)| mirror == pose.mirror && (1e-6..359.999).contains(&way(angle));
        let next = orientations.iter().copied().filter(is_another).min_by(|a, b| way(a.0).total_cmp(&way(b.0)));
        next.ok_or_else(|| Diagnostic::new("this part may take no other angle here"))
    }
}

/// Keeps a part that finds no room where it can be seen.
fn on_the_stock(job: &Job, placement: Placement, stock: Bounds) -> Placement {
    let Pose { rotation, mirror, .. } = placement.pose;
    placed_at(job, placement.part, stock.clamp(centre_of(job, &placement)), (rotation, mirror))
}

impl Landing {
    /// The part comes last, since a veto judges each part against those before it.
    fn target(&self) -> Sheet {
        Sheet::new(self.others.stock, self.others.placements.iter().copied().chain([self.placement]).collect())
    }

    fn is_within_stock(&self, arrangement: &Arrangement) -> bool {
        let stock = self.others.stock;
        let used: u32 = arrangement.sheets.iter().filter(|sheet| sheet.stock == stock).map(|sheet| sheet.copies).sum();
        self.sheet < arrangement.sheets.len()
            || arrangement.job.job.stock[stock].quantity.is_none_or(|most| used < most)
    }

    pub fn centre(&self, job: &Job) -> Point {
        centre_of(job, &self.placement)
    }

    /// Its index among the placements of the first sheet that [`Landing::faults`] speaks of.
    pub fn index(&self) -> usize {
        self.others.placements.len()
    }

    /// Only the sheets that change are judged, so that the answer takes no longer on a large job.
    pub fn faults(&self, arrangement: &Arrangement, gate: &Run) -> Result<Vec<Fault>> {
        let mut sheets = vec![self.target()];
        if let Source::Placed(sheet, index) = self.source
            && sheet != self.sheet
        {
            let mut left = Sheet::new(arrangement.sheets[sheet].stock, arrangement.sheets[sheet].placements.clone());
            left.placements.remove(index);
            sheets.push(left);
        }
        gate.check_sheets(sheets)
    }

    /// Makes the move, and returns the sheet and the index at which the part now is.
    ///
    /// Within a sheet that is cut several times, all copies change. Between sheets, one part moves.
    pub fn make(&self, arrangement: &mut Arrangement) -> (usize, usize) {
        if self.sheet == arrangement.sheets.len() {
            arrangement.sheets.push(self.others.clone());
        }
        if !matches!(self.source, Source::Placed(sheet, _) if sheet == self.sheet) {
            arrangement.single_out(self.sheet);
            if let Source::Placed(sheet, index) = self.source {
                arrangement.single_out(sheet);
                arrangement.sheets[sheet].placements.remove(index);
            }
        }
        arrangement.sheets[self.sheet].placements = self.target().placements;
        let emptied = arrangement.sheets[..self.sheet].iter().filter(|sheet| sheet.placements.is_empty()).count();
        arrangement.sheets.retain(|sheet| !sheet.placements.is_empty());
        (self.sheet - emptied, self.index())
    }
}
