//! The lines and texts that travel with a part. None may land on a neighbour: the part's shape grows to cover a closed
//! line that leaves its material, and an open one is trimmed to the material.
//!
//! Nothing is nested in a hole that a closed mark or a text crosses. A text that sticks out of its part is left out.
//! Its width is an estimate, as fonts are not read.

use super::contour::Contour;
use super::draft::{Draft, Drafts};
use super::findings::{Findings, Remark};
use super::join::{join, length, point_along};
use super::styles::Hint;
use super::{LineRole, Path, Purpose, Role, Setting, Text, curves_of};
use crate::curves::{Curve, Side, Vertex, flatten, sketch};
use marquetry_geometry::{Bounds, Point, Shape};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// A letter's width as a share of a capital's height. Few fonts are narrower, so a text that fits is not refused.
const LETTER_WIDTH: f64 = 0.6;

/// What is left of a group once its outlines and holes are known.
pub(super) struct Lines<'a> {
    pub doubtful: Vec<&'a Contour>,
    /// Runs of lines that might have been cut, but close nothing.
    pub open: Vec<Vec<Path>>,
    /// Lines that are known not to be cut, each with its role.
    pub marks: Vec<Path>,
    pub texts: Vec<Text>,
}

struct Placer<'a, 'b, 'c, 'd> {
    drafts: &'a mut Drafts<'b>,
    setting: &'a Setting<'a>,
    findings: &'a mut Findings<'c, 'd>,
}

pub(super) fn attach(lines: Lines, drafts: &mut Drafts, setting: &Setting, findings: &mut Findings) {
    let mut placer = Placer { drafts, setting, findings };
    lines.marks.iter().filter(|path| path.role == LineRole::Grain).for_each(|path| placer.take_grain(path));
    let (closed, mut marks) = placer.close_overhanging(lines.marks);
    for contour in lines.doubtful {
        let role = if placer.is_artwork(contour) { LineRole::Mark } else { LineRole::Doubtful };
        marks.extend(placer.place_closed(contour, role));
    }
    for contour in &closed {
        marks.extend(placer.place_closed(contour, contour.paths[0].role));
    }
    lines.texts.into_iter().for_each(|text| placer.place_text(text));
    placer.drafts.all.iter_mut().for_each(Draft::refresh);
    lines.open.into_iter().for_each(|chain| placer.place_chain(chain));
    marks.into_iter().for_each(|path| placer.place_open(path));
}

impl Placer<'_, '_, '_, '_> {
    /// How far a line may stray from the material, for the rounding of its points.
    fn reach(&self, points: &[Point]) -> f64 {
        let size = Bounds::around(points.iter().copied()).longer_side();
        if points.len() == 1 { self.setting.tolerance } else { (0.1 * self.setting.tolerance).max(2e-4 * size) }
    }

    /// The draft on whose material all of the points lie.
    fn owner(&self, points: &[Point]) -> Option<usize> {
        let reach = self.reach(points);
        let near = self.drafts.meeting(Bounds::around(points.iter().copied()).grown(reach));
        near.into_iter().find(|&draft| self.drafts.all[draft].material().holds_all(points, reach))
    }

    /// A filled area on a part that is outlined with a stroke is engraved. As a mere line it would be cut out.
    fn is_artwork(&self, contour: &Contour) -> bool {
        let is_filled = |contour: &Contour| self.setting.styles.of(contour.pen()).is_only_filled();
        let near = || self.drafts.meeting(contour.bounds).into_iter();
        is_filled(contour) && near().any(|draft| !is_filled(self.drafts.all[draft].outline))
    }

    fn take_grain(&mut self, path: &Path) {
        let points = sketch(&path.curves);
        let Some(owner) = self.drafts.around(point_along(&points, length(&points) / 2.0), self.setting.tolerance)
        else {
            return;
        };
        let item = &mut self.drafts.all[owner].item;
        let run = path.end() - path.start();
        // The shaft is longer than the lines of its arrowheads.
        if run.length() > item.grain_length {
            let degrees = (run.y.atan2(run.x).to_degrees().rem_euclid(360.0) * 1e6).round() / 1e6;
            item.grain_length = run.length();
            item.extras.insert("grain".into(), degrees.into());
        }
    }

    /// A pocket that runs over an edge may be drawn as loose lines. Gives the contours among the marks of each style
    /// that has a line off the material, and all other marks.
    fn close_overhanging(&self, marks: Vec<Path>) -> (Vec<Contour>, Vec<Path>) {
        let styles = self.setting.styles;
        let mut overhanging = BTreeSet::new();
        for path in marks.iter().filter(|path| path.role.is_for_tool() && self.setting.purpose == Purpose::Parts) {
            let style = styles.number(&path.pen);
            if !overhanging.contains(&style) && self.owner(&sketch(&path.curves)).is_none() {
                overhanging.insert(style);
            }
        }
        let mut batches: BTreeMap<usize, Vec<Path>> = BTreeMap::new();
        let mut others = Vec::new();
        for path in marks {
            let style = styles.number(&path.pen);
            if overhanging.contains(&style) { batches.entry(style).or_default() } else { &mut others }.push(path);
        }
        let mut contours = Vec::new();
        for batch in batches.into_values() {
            let mut joined = join(batch, self.setting.tolerance, self.setting.tolerance);
            contours.append(&mut joined.contours);
            others.extend(joined.chains.into_iter().flatten());
        }
        (contours, others)
    }

    /// Gives back the paths of a line that no one part can take whole.
    fn place_closed(&mut self, contour: &Contour, role: LineRole) -> Vec<Path> {
        let paths = contour.paths.iter().map(|path| Path { role, ..path.clone() });
        if self.setting.purpose == Purpose::Stock {
            self.drafts.meeting(contour.bounds).into_iter().for_each(|draft| self.drafts.all[draft].take_away(contour));
            return paths.collect();
        }
        let owner = self.owner(&sketch(curves_of(&contour.paths))).or_else(|| {
            let owner = self.main_owner(contour)?;
            self.drafts.all[owner].cover(contour);
            Some(owner)
        });
        let Some(owner) = owner else { return paths.collect() };
        self.drafts.all[owner].artwork.marks.extend(paths);
        Vec::new()
    }

    /// The one part that a closed line belongs to, though it leaves its material.
    fn main_owner(&self, contour: &Contour) -> Option<usize> {
        let near = self.drafts.meeting(contour.bounds).into_iter();
        let overlaps =
            near.map(|draft| (draft, self.drafts.all[draft].outline.region.intersection(&contour.region).area()));
        let overlaps: Vec<(usize, f64)> = overlaps.filter(|overlap| overlap.1 > 1e-6 * contour.area).collect();
        if let Some(&(around, _)) = overlaps.iter().find(|overlap| overlap.1 >= 0.999 * contour.area) {
            return Some(around);
        }
        let &(best, overlap) = overlaps.iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
        let outline = self.drafts.all[best].outline;
        let is_cut = self.setting.styles.of(contour.pen()).is_like(self.setting.styles.of(outline.pen()));
        let is_its_own = overlap >= 0.8 * overlaps.iter().map(|overlap| overlap.1).sum::<f64>();
        (is_cut || is_its_own && contour.area - overlap <= 0.5 * outline.area).then_some(best)
    }

    /// An open run that is drawn like its part's outline is cut through.
    fn place_chain(&mut self, chain: Vec<Path>) {
        let Setting { styles, tolerance, .. } = *self.setting;
        let points = sketch(curves_of(&chain));
        let run = length(&points);
        let middle = point_along(&points, run / 2.0);
        let owner = self.drafts.around(middle, tolerance).map(|owner| &self.drafts.all[owner]);
        let role_of = |path: &Path| {
            let style = styles.of(&path.pen);
            match owner {
                _ if points.len() == 1 => LineRole::Mark,
                Some(owner) if style.is_like(styles.of(owner.outline.pen())) => LineRole::Slit,
                _ if style.is_dashed() || style.hint() == Hint::Pocket => LineRole::Mark,
                _ if style.is_known_cut() || style.hint() == Hint::Hole => LineRole::Slit,
                _ => LineRole::Doubtful,
            }
        };
        let chain: Vec<Path> = chain.into_iter().map(|path| Path { role: role_of(&path), ..path }).collect();
        if let Some(owner) = owner.filter(|_| chain[0].role == LineRole::Slit) {
            let is_on_edge = |point: Point| owner.material().is_near_edge(point, tolerance.max(2.0 * owner.tolerance));
            let ends = [points[0], points[points.len() - 1]];
            if super::join::samples(&points, 9).chain(ends).all(is_on_edge) {
                return chain.iter().for_each(|path| self.findings.leave_out_line(path, "lines that repeat others"));
            }
            let gap = ends[0].distance(ends[1]);
            if gap > tolerance && gap < 0.05 * run {
                self.findings.remark(Remark::OpenHole, ends[0]);
            } else if ends.iter().all(|&end| is_on_edge(end) && owner.outline.is_on_edge(end, tolerance)) {
                self.findings.remark(Remark::Divided, middle);
            }
        }
        chain.into_iter().for_each(|path| self.place_open(path));
    }

    fn place_open(&mut self, path: Path) {
        let points = sketch(&path.curves);
        if let Some(owner) = self.owner(&points) {
            return self.drafts.all[owner].artwork.marks.push(path);
        }
        let reach = self.reach(&points);
        let mut is_kept = false;
        for draft in self.drafts.meeting(Bounds::around(points.iter().copied())) {
            let kept = trimmed(&path, &self.drafts.all[draft], reach);
            is_kept |= !kept.is_empty();
            self.drafts.all[draft].artwork.marks.extend(kept);
        }
        let layer = &path.pen.layer;
        let middle = point_along(&points, length(&points) / 2.0);
        if is_kept && path.role == LineRole::Notch {
            // Its mouth lies on the edge, and seldom exactly.
        } else if is_kept {
            self.findings.leave_out(format!("stretches of lines on layer {layer} that leave their part"), middle);
        } else {
            self.setting.styles.record(&path.pen, "left out");
            let place = if self.drafts.around(middle, 0.0).is_some() {
                "in holes or just off an edge"
            } else {
                "outside every part"
            };
            self.findings.leave_out(format!("lines on layer {layer} {place}"), middle);
        }
    }

    fn place_text(&mut self, mut text: Text) {
        let at = text.frame.origin;
        let role = &self.setting.styles.of(&text.pen).role;
        if *role == Role::Data {
            return;
        }
        if let Role::Skip(why) = role {
            return self.findings.leave_out(format!("texts on layer {}, which {why}", text.pen.layer), at);
        }
        let Some(owner) = self.drafts.around(at, self.setting.tolerance) else {
            return self.findings.leave_out("texts outside every part", at);
        };
        let draft = &mut self.drafts.all[owner];
        let width = LETTER_WIDTH * text.content.chars().count() as f64;
        let [left, bottom] = [-width * f64::from(text.anchor[0]) / 2.0, -f64::from(text.anchor[1]) / 2.0];
        let corners =
            Bounds::new(left, bottom, left + width, bottom + 1.0).corners().map(|corner| text.frame.apply(corner));
        if !corners.iter().all(|&corner| draft.outline.holds(corner, self.setting.tolerance)) {
            return self.findings.leave_out("texts that stick out of their part", at);
        }
        if self.setting.purpose == Purpose::Parts && (width * text.frame.determinant()).is_normal() {
            draft.fill_holes_under(&Shape::new(corners.to_vec(), []));
        }
        if matches!(role, Role::Mark(line) if !line.is_for_tool()) {
            // Files for a tool leave it out.
            Arc::make_mut(&mut text.pen).role = Some(role.clone());
        }
        draft.artwork.texts.push(text);
    }
}

/// What lies of a path on a part's material. A curve that leaves it is kept as short straight lines.
fn trimmed(path: &Path, draft: &Draft, reach: f64) -> Vec<Path> {
    let material = draft.material();
    let mut kept = Vec::new();
    for curve in path.curves.iter().flat_map(Curve::exploded) {
        let points = flatten([&curve], (0.25 * draft.tolerance).max(0.1 * reach), Side::Either);
        if material.holds_all(&points, reach) {
            kept.push(curve);
            continue;
        }
        let mut runs: Vec<Vec<Point>> = vec![Vec::new()];
        for (stretch, is_on) in material.stretches(&points, reach) {
            match runs.last_mut() {
                Some(run) if is_on && run.is_empty() => run.extend([stretch.from, stretch.to]),
                Some(run) if is_on => run.push(stretch.to),
                _ => runs.push(Vec::new()),
            }
        }
        let runs = runs.into_iter().filter(|run| length(run) > 4.0 * reach.max(draft.tolerance));
        kept.extend(
            runs.map(|run| Curve::Polyline { vertices: run.into_iter().map(Vertex::from).collect(), closed: false }),
        );
    }
    kept.into_iter().map(|curve| path.with_curve(curve)).collect()
}
