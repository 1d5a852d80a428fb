//! From the lines of a drawing to parts or stock, with their holes, marks, zones and grain.

use super::contour::Contour;
use super::draft::{Draft, Drafts};
use super::findings::{Findings, Remark};
use super::join::is_bridge;
use super::outlines::{self, Outlines};
use super::styles::Styles;
use super::verdict::{Company, Doubt, Verdict};
use super::{Drawing, Group, LineRole, Path, Role, marks, zones};
use crate::Result;
use crate::curves::{Affine, rough_bounds};
use crate::import::{Conventions, Import, Item, Settings};
use crate::job::shape::LARGEST_COORDINATE;
use marquetry_geometry::{Bounds, Vector};
use marquetry_model::Units;
use std::collections::BTreeMap;

/// In millimetres. Ends that are closer than this are one point.
const USUAL_TOLERANCE: f64 = 0.1;
/// In millimetres. A gap up to this is a slip of the pen, about as wide as a kerf.
const WIDEST_MEND: f64 = 0.5;

/// A part's polygon covers its true curves; a stock's stays within them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Parts,
    Stock,
}

/// What holds for all lines of one group.
pub(super) struct Setting<'a> {
    pub options: &'a Settings,
    pub conventions: &'a Conventions,
    pub styles: &'a Styles,
    pub purpose: Purpose,
    pub units: Units,
    pub to_file: Affine,
    pub page: Option<Vector>,
    /// Ends that are closer than this are one point.
    pub tolerance: f64,
    /// The widest gap that is closed with a new line.
    pub widest_mend: f64,
}

impl Setting<'_> {
    /// In the job's units.
    pub fn length(&self, millimetres: f64) -> f64 {
        millimetres / self.units.in_millimetres()
    }
}

pub(crate) fn assemble(drawing: Drawing, purpose: Purpose, import: &mut Import) -> Result<Vec<Item>> {
    let styles = Styles::choose(&drawing, import)?;
    let conventions = import.conventions.clone();
    let Import { options, units, .. } = *import;
    let Drawing { groups, to_file, page, .. } = drawing;
    let mut findings = Findings::new(import, &styles, to_file);
    let mut items = Vec::new();
    let count = groups.len();
    for group in groups {
        let size = size_of_cut_lines(&group, &styles, findings.import)?;
        if let Some(sketch) = &mut findings.import.summary.sketch {
            sketch.add_group(&group.paths, count, |path| styles.of(&path.pen).selector());
        }
        let millimetre = units.in_millimetres().recip();
        let tolerance = options.join_tolerance.unwrap_or((USUAL_TOLERANCE * millimetre).min(1e-3 * size));
        let widest_mend = options.join_tolerance.unwrap_or((WIDEST_MEND * millimetre).min(0.015 * size));
        let conventions = &conventions;
        let setting =
            Setting { options, conventions, styles: &styles, purpose, units, to_file, page, tolerance, widest_mend };
        items.extend(items_of(group, &setting, &mut findings)?);
    }
    findings.conclude(items.is_empty())?;
    Ok(items)
}

fn size_of_cut_lines(group: &Group, styles: &Styles, import: &Import) -> Result<f64> {
    let mut bounds = Bounds::EMPTY;
    for path in &group.paths {
        let own = rough_bounds(&path.curves);
        let corners = own.corners().into_iter().chain([path.start(), path.end()]);
        if !corners.flat_map(|corner| [corner.x, corner.y]).all(|value| value.abs() <= LARGEST_COORDINATE) {
            let layer = &path.pen.layer;
            return Err(import.error(format!("a line on layer {layer} reaches beyond ±{LARGEST_COORDINATE:e}")));
        }
        if styles.of(&path.pen).may_be_cut() {
            bounds = bounds.union(own);
        }
    }
    Ok(bounds.longer_side().max(0.0))
}

fn items_of(group: Group, setting: &Setting, findings: &mut Findings) -> Result<Vec<Item>> {
    let mut cut = Vec::new();
    let mut marks = Vec::new();
    let mut zones = BTreeMap::<&str, Vec<Path>>::new();
    for path in group.paths {
        match &setting.styles.of(&path.pen).role {
            Role::Cut | Role::Unsettled(_) => cut.push(path),
            Role::Mark(role) => marks.push(Path { role: *role, ..path }),
            Role::Zone(quality) => zones.entry(quality).or_default().push(path),
            Role::Data => setting.styles.record(&path.pen, "left out"),
            Role::Skip(why) => {
                findings.leave_out_line(&path, &format!("lines on layer {}, which {why}", path.pen.layer))
            }
        }
    }
    findings.piece.clone_from(&group.name);
    let closes_gaps = setting.options.allow_open || group.is_exported;
    let outlines = outlines::find(cut, closes_gaps, setting).map_err(|point| findings.heap(point))?;
    report(&outlines, !group.is_exported, setting, findings);
    let Outlines { contours, verdicts, chains, .. } = outlines;
    let mut drafts = drafts(&contours, &verdicts, setting, findings)?;
    let mut doubtful = Vec::new();
    let mut open: Vec<Vec<Path>> = chains;
    for (contour, _) in contours.iter().zip(&verdicts).filter(|(_, verdict)| matches!(verdict, Verdict::Doubtful(_))) {
        if contour.gaps.is_empty() {
            doubtful.push(contour);
        } else {
            open.push(contour.paths.iter().filter(|path| !is_bridge(path)).cloned().collect());
        }
    }
    marks::attach(marks::Lines { doubtful, open, marks, texts: group.texts }, &mut drafts, setting, findings);
    for (quality, paths) in zones {
        zones::attach(quality, paths, &mut drafts, setting, findings)?;
    }
    let finished = |draft: Draft| {
        let mut item = draft.into_item(setting);
        item.name.clone_from(&group.name);
        item.quantity = group.quantity;
        item.is_handed = group.is_handed;
        item.extras.extend(group.material.clone().map(|material| ("material".into(), material.into())));
        item
    };
    Ok(drafts.all.into_iter().map(finished).collect())
}

fn drafts<'a>(
    contours: &'a [Contour],
    verdicts: &[Verdict],
    setting: &Setting,
    findings: &mut Findings,
) -> Result<Drafts<'a>> {
    let mut holes: Vec<Vec<&Contour>> = vec![Vec::new(); contours.len()];
    for (contour, verdict) in contours.iter().zip(verdicts) {
        if let Verdict::Hole(owner) = verdict {
            holes[*owner].push(contour);
        }
    }
    let mut drafts = Vec::new();
    for ((outline, verdict), holes) in contours.iter().zip(verdicts).zip(holes) {
        if !matches!(verdict, Verdict::Outline(_)) {
            continue;
        }
        let mut draft = Draft::new(outline, holes, setting.purpose, setting);
        if !draft.is_one_piece() && setting.purpose == Purpose::Parts {
            draft.fill_dividing_holes();
            findings.remark(Remark::Divided, outline.start());
        }
        if !draft.is_one_piece() {
            let place = findings.place(outline.start());
            let layer = &outline.pen().layer;
            let message =
                format!("the outline on layer {layer} at {place} is cut into separate pieces by what lies in it");
            return Err(findings.import.error(message).help("leave out what is no part of it with `--ignore-layers`"));
        }
        drafts.push(draft);
    }
    Ok(Drafts::new(drafts))
}

/// Tells of all that is not plainly an outline or a hole.
fn report(outlines: &Outlines, tells_of_gaps: bool, setting: &Setting, findings: &mut Findings) {
    let Outlines { contours, verdicts, duplicates, .. } = outlines;
    duplicates.iter().for_each(|&point| findings.leave_out("lines that repeat others", point));
    let is_outline = |(_, verdict): &(&Contour, &Verdict)| matches!(verdict, Verdict::Outline(_));
    let surest = contours.iter().zip(verdicts).filter(is_outline).map(|(contour, _)| contour);
    let surest = surest.max_by(|a, b| {
        let [first, second] = [a, b].map(|contour| setting.styles.of(contour.pen()).weakness());
        second.cmp(&first).then(a.area.total_cmp(&b.area))
    });
    let usual = surest.map(|contour| setting.styles.of(contour.pen()));
    for (contour, &verdict) in contours.iter().zip(verdicts) {
        let at = contour.start();
        let style = setting.styles.of(contour.pen());
        let record = |reading| contour.paths.iter().for_each(|path| setting.styles.record(&path.pen, reading));
        match verdict {
            Verdict::Outline(Company::InHole) => findings.remark(Remark::InHole, at),
            Verdict::Outline(Company::Crowded) => findings.remark(Remark::Crowded, at),
            Verdict::Outline(Company::Stacked) => findings.remark(Remark::Stacked, at),
            Verdict::Outline(Company::Overlapping) => findings.remark(Remark::Overlapping, at),
            Verdict::Outline(Company::Alone) => {
                let differs = usual.is_some_and(|usual| {
                    let looks_alike = usual.colour == style.colour && usual.weakness() == style.weakness();
                    !style.is_like(usual) && !looks_alike && !style.is_known_cut()
                });
                if differs {
                    findings.odd_outline(contour);
                }
            }
            Verdict::Hole(_) => {}
            Verdict::Doubtful(_) if !contour.gaps.is_empty() => {}
            Verdict::Doubtful(Doubt::Unlike) => findings.doubt(contour),
            Verdict::Doubtful(Doubt::Enclosed) => findings.remark(Remark::Enclosed, at),
            Verdict::Doubtful(Doubt::Crossing) => findings.remark(Remark::Crossing, at),
            Verdict::Doubtful(Doubt::Countersink) => findings.remark(Remark::Countersink, at),
            Verdict::Doubtful(Doubt::Island) => findings.remark(Remark::Island, at),
            Verdict::Frame => {
                record("frame");
                findings.frame(contour);
            }
            Verdict::Repeat => {
                record("left out");
                findings.leave_out("lines that repeat others", at);
            }
            Verdict::Stray(what) => {
                record("left out");
                findings.leave_out(what, at);
            }
            Verdict::Broken(defect) => {
                record("broken");
                findings.broken(contour, defect, contours, setting);
            }
        }
        if matches!(verdict, Verdict::Outline(_) | Verdict::Hole(_)) {
            contour.mended_loop.into_iter().for_each(|at| findings.remark(Remark::Loop, at));
            for gap in contour.paths.iter().filter(|path| tells_of_gaps && is_bridge(path)) {
                if gap.start().distance(gap.end()) > setting.tolerance {
                    findings.remark(if gap.role == LineRole::Guide { Remark::Tab } else { Remark::Gap }, gap.start());
                }
            }
        }
    }
}
