//! What each closed line is. Where that is in doubt, the reading is the one that can cost yield but never a part:
//! the line stays with its part as it was drawn, and nothing is nested in it.

use super::contour::Contour;
use super::frames::Frames;
use super::mend::is_sketchy;
use super::nesting::{Position, by_size};
use super::stacks::stacked;
use super::styles::{Hint, Role, Style};
use super::{Purpose, Setting};
use marquetry_geometry::Point;
use std::collections::BTreeSet;

/// In millimetres. A shape in a hole that is smaller than this is a scrap, such as the middle of an O, not a part.
const SMALLEST_ISLAND: f64 = 15.0;
/// In millimetres. Up to this size, a circle around a concentric one may be a countersink.
const LARGEST_COUNTERSINK: f64 = 40.0;
/// In millimetres.
const SMALLEST_PART: f64 = 1.5;
/// Two outlines that overlap by less than this share of the smaller are two parts that were drawn too close.
const SLIGHT_OVERLAP: f64 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Verdict {
    Outline(Company),
    /// Of the outline with this number.
    Hole(usize),
    Doubtful(Doubt),
    Frame,
    /// It only repeats another.
    Repeat,
    /// It would be an outline, but cannot be read as one.
    Broken(Defect),
    /// Left out, as one of these.
    Stray(&'static str),
}

/// How an outline lies to the others.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Company {
    Alone,
    InHole,
    Stacked,
    Overlapping,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Doubt {
    /// It is drawn unlike the outline around it.
    Unlike,
    /// It lies in a doubtful line.
    Enclosed,
    /// It runs over an outline, or over itself.
    Crossing,
    Countersink,
    Island,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Defect {
    Open,
    CrossesItself(Point),
    Crosses(usize, Point),
}

/// The closed lines of one group, with what is known of each.
pub(super) struct Scene<'a> {
    pub contours: &'a [Contour],
    pub positions: &'a [Position],
    pub styles: Vec<&'a Style>,
    /// The contours that lie directly in each, but for repeats.
    pub children: Vec<Vec<usize>>,
    pub setting: &'a Setting<'a>,
}

struct Judge<'a> {
    scene: &'a Scene<'a>,
    verdicts: Vec<Option<Verdict>>,
}

pub(super) fn judge(contours: &[Contour], positions: &[Position], setting: &Setting) -> Vec<Verdict> {
    let mut children = vec![Vec::new(); contours.len()];
    for (number, position) in positions.iter().enumerate().filter(|(_, position)| position.twins.is_empty()) {
        position.around.iter().take(1).for_each(|&parent| children[parent].push(number));
    }
    let styles = contours.iter().map(|contour| setting.styles.of(contour.pen())).collect();
    let scene = Scene { contours, positions, styles, children, setting };
    let mut judge = Judge { scene: &scene, verdicts: vec![None; contours.len()] };
    let order = by_size(contours);
    judge.set_aside_repeats(&order);
    if setting.purpose == Purpose::Parts {
        judge.set_aside_frames(&order);
    }
    for number in stacked(&scene, |number| judge.verdicts[number].is_none()) {
        judge.verdicts[number] = Some(judge.outline(number, Company::Stacked));
    }
    judge.set_aside_overlays();
    for number in order {
        if judge.verdicts[number].is_none() {
            judge.verdicts[number] = Some(judge.verdict(number));
        }
    }
    let mut verdicts: Vec<Verdict> = judge.verdicts.into_iter().flatten().collect();
    drop_strays(&scene, &mut verdicts);
    verdicts
}

impl Judge<'_> {
    /// Of lines that lie on each other, the likeliest outline stays. One that is drawn otherwise may be its engraving.
    fn set_aside_repeats(&mut self, order: &[usize]) {
        let styles = &self.scene.styles;
        for &number in order {
            let twins = &self.scene.positions[number].twins;
            if twins.iter().any(|&twin| styles[number].is_like(styles[twin])) {
                self.verdicts[number] = Some(Verdict::Repeat);
            } else if let Some(&twin) = twins.iter().find(|&&twin| self.verdicts[twin].is_none()) {
                let weaker = if styles[number].weakness() < styles[twin].weakness() { twin } else { number };
                // Many programs write a shape's fill and its stroke one after the other.
                let is_fill = styles[weaker].is_only_filled();
                self.verdicts[weaker] =
                    Some(if is_fill { Verdict::Repeat } else { Verdict::Doubtful(Doubt::Crossing) });
            }
        }
    }

    fn set_aside_frames(&mut self, order: &[usize]) {
        let frames = Frames::new(self.scene);
        for &number in order {
            let around = &self.scene.positions[number].around;
            let is_outermost = around.iter().all(|&other| self.verdicts[other].is_some());
            if self.verdicts[number].is_none() && is_outermost && frames.is_frame(number) {
                self.verdicts[number] = Some(Verdict::Frame);
            }
        }
    }

    /// A pocket or a filled area may be larger than the part that it runs over.
    fn set_aside_overlays(&mut self) {
        let Scene { contours, positions, styles, .. } = self.scene;
        for (number, position) in positions.iter().enumerate() {
            for other in position.crossings.iter().map(|crossing| crossing.other) {
                let is_weaker = styles[other].weakness() > styles[number].weakness();
                let is_comparable = contours[number].area > 0.3 * contours[other].area;
                if is_weaker && is_comparable && self.verdicts[number].is_none() && self.verdicts[other].is_none() {
                    self.verdicts[other] = Some(Verdict::Doubtful(Doubt::Crossing));
                }
            }
        }
    }

    /// All larger contours have been judged.
    fn verdict(&mut self, number: usize) -> Verdict {
        let Scene { contours, styles, setting, .. } = self.scene;
        let contour = &contours[number];
        let Some(parent) = self.parent(number) else { return self.free_standing(number, Company::Alone) };
        match self.verdicts[parent] {
            Some(Verdict::Outline(_)) => self.within_outline(number, parent),
            Some(Verdict::Hole(owner)) => {
                let is_scrap =
                    styles[number].role != Role::Cut && contour.bounds.longer_side() < setting.length(SMALLEST_ISLAND);
                if !styles[number].is_like(styles[owner]) && !styles[number].is_known_cut() {
                    Verdict::Doubtful(Doubt::Unlike)
                } else if is_scrap || contour.is_flawed() {
                    Verdict::Doubtful(Doubt::Island)
                } else {
                    self.free_standing(number, Company::InHole)
                }
            }
            Some(Verdict::Doubtful(_)) => {
                let owner = self.nearest(number, |verdict| matches!(verdict, Verdict::Outline(_) | Verdict::Hole(_)));
                match owner.filter(|&owner| matches!(self.verdicts[owner], Some(Verdict::Outline(_)))) {
                    Some(owner) if styles[number].hint() == Hint::Hole => self.within_outline(number, owner),
                    _ => Verdict::Doubtful(Doubt::Enclosed),
                }
            }
            _ => Verdict::Stray("closed lines in a broken outline"),
        }
    }

    fn nearest(&self, number: usize, is_wanted: impl Fn(Verdict) -> bool) -> Option<usize> {
        self.scene.positions[number].around.iter().copied().find(|&other| self.verdicts[other].is_some_and(&is_wanted))
    }

    /// The nearest contour around it that bears on what it is.
    fn parent(&self, number: usize) -> Option<usize> {
        let Scene { contours, positions, styles, .. } = self.scene;
        let around = positions[number].around.iter().copied();
        let parent = around.clone().find(|&other| match self.verdicts[other] {
            Some(Verdict::Frame | Verdict::Repeat | Verdict::Doubtful(Doubt::Crossing | Doubt::Countersink)) => false,
            // Neither cuts through, so a hole in it is still a hole.
            Some(Verdict::Doubtful(_)) => !styles[other].is_dashed() && styles[other].hint() != Hint::Pocket,
            _ => true,
        })?;
        let is_stacked = |other: &usize| self.verdicts[*other] == Some(Verdict::Outline(Company::Stacked));
        if !is_stacked(&parent) {
            return Some(parent);
        }
        // In a stack only the order of the file tells whose hole it is: most programs write it after its outline.
        let rank = contours[number].rank;
        around
            .filter(is_stacked)
            .min_by_key(|&other| (contours[other].rank > rank, contours[other].rank.abs_diff(rank)))
    }

    fn within_outline(&self, number: usize, outline: usize) -> Verdict {
        let Scene { contours, styles, setting, .. } = self.scene;
        let style = styles[number];
        let is_on_cut_layer = match style.hint() {
            Hint::Hole => true,
            // Around a line that is known to be cut, one that is not may be a frame.
            Hint::Cut => styles[outline].is_known_cut(),
            _ => false,
        };
        let is_named_hole =
            is_on_cut_layer && style.layer != styles[outline].layer && !style.is_dashed() && !style.is_only_filled();
        if setting.purpose == Purpose::Stock {
            // Here the safe reading is the other one: nothing is cut from what may be a flaw.
            Verdict::Hole(outline)
        } else if !style.is_like(styles[outline]) && !is_named_hole {
            Verdict::Doubtful(Doubt::Unlike)
        } else if contours[number].is_flawed() {
            Verdict::Doubtful(Doubt::Crossing)
        } else if self.may_be_countersink(number) {
            Verdict::Doubtful(Doubt::Countersink)
        } else {
            Verdict::Hole(outline)
        }
    }

    fn may_be_countersink(&self, number: usize) -> bool {
        let Scene { contours, styles, children, setting, .. } = self.scene;
        let outer = &contours[number];
        let [child] = children[number][..] else { return false };
        let is_concentric = outer.bounds.centre().distance(contours[child].bounds.centre()) <= setting.tolerance;
        let is_small = outer.bounds.longer_side() <= setting.length(LARGEST_COUNTERSINK);
        styles[number].role != Role::Cut
            && is_small
            && is_concentric
            && outer.is_circle()
            && contours[child].is_circle()
    }

    /// For a contour that lies in no part's material, though it may cross some.
    fn free_standing(&mut self, number: usize, mut company: Company) -> Verdict {
        let Scene { contours, positions, styles, .. } = self.scene;
        for crossing in &positions[number].crossings {
            let other = crossing.other;
            let is_alike = styles[number].is_like(styles[other]);
            let is_comparable = contours[number].area > 0.25 * contours[other].area;
            // It may be the same outline once more, a little aside or offset for the kerf.
            let is_echo = crossing.overlap * contours[number].area > 0.9 * contours[other].area;
            let has_holes = !self.scene.children[number].is_empty();
            match self.verdicts[other] {
                Some(Verdict::Outline(_)) if is_echo => return Verdict::Doubtful(Doubt::Crossing),
                Some(Verdict::Outline(_) | Verdict::Broken(_)) if is_alike && crossing.overlap < SLIGHT_OVERLAP => {
                    company = Company::Overlapping;
                }
                Some(Verdict::Outline(_) | Verdict::Broken(_))
                    if is_alike && (is_comparable || has_holes) && !styles[number].is_only_filled() =>
                {
                    if let Some(Verdict::Outline(_)) = self.verdicts[other] {
                        self.verdicts[other] = Some(Verdict::Broken(Defect::Crosses(number, crossing.at)));
                    }
                    return Verdict::Broken(Defect::Crosses(other, crossing.at));
                }
                Some(Verdict::Outline(_) | Verdict::Hole(_)) => return Verdict::Doubtful(Doubt::Crossing),
                Some(Verdict::Broken(_)) if crossing.overlap >= SLIGHT_OVERLAP => {
                    return Verdict::Stray("closed lines in a broken outline");
                }
                _ => {}
            }
        }
        self.outline(number, company)
    }

    fn outline(&self, number: usize, company: Company) -> Verdict {
        let contour = &self.scene.contours[number];
        match contour.crossing {
            _ if !contour.gaps.is_empty() => Verdict::Broken(Defect::Open),
            Some(point) => Verdict::Broken(Defect::CrossesItself(point)),
            None => Verdict::Outline(company),
        }
    }
}

/// Lettering, arrows and title blocks beside the parts are no parts.
fn drop_strays(scene: &Scene, verdicts: &mut [Verdict]) {
    let Scene { contours, styles, setting, .. } = scene;
    let styles_of = |is_wanted: fn(&Verdict) -> bool| -> BTreeSet<&Style> {
        (0..verdicts.len()).filter(|&number| is_wanted(&verdicts[number])).map(|number| styles[number]).collect()
    };
    let frame_styles = styles_of(|verdict| *verdict == Verdict::Frame);
    let sound_styles = styles_of(|verdict| matches!(verdict, Verdict::Outline(_)));
    let is_plain = |style: &Style| !style.is_dashed() && !style.is_only_filled() && !frame_styles.contains(style);
    let outlines =
        (0..verdicts.len()).filter(|&number| matches!(verdicts[number], Verdict::Outline(_) | Verdict::Broken(_)));
    let outlines: Vec<usize> = outlines.collect();
    let largest = outlines.iter().map(|&number| contours[number].bounds.longer_side()).fold(0.0, f64::max);
    let has_visible = outlines.iter().any(|&number| !styles[number].is_blank());
    let plain: Vec<usize> = outlines.iter().copied().filter(|&number| is_plain(styles[number])).collect();
    let mut areas: Vec<f64> =
        plain.iter().filter(|&&number| !contours[number].is_flawed()).map(|&number| contours[number].area).collect();
    areas.sort_by(f64::total_cmp);
    let usual_area = areas.get(areas.len() / 2).copied().unwrap_or(0.0);
    // Where the parts are drawn as their frame is, that style says nothing.
    let mut titling = frame_styles.clone();
    for (frame, _) in verdicts.iter().enumerate().filter(|(_, verdict)| **verdict == Verdict::Frame) {
        let inside = scene.children[frame].iter().filter(|&&child| verdicts[child] != Verdict::Frame);
        let lead: f64 =
            inside.map(|&child| contours[child].area * if styles[child] == styles[frame] { 1.0 } else { -1.0 }).sum();
        if lead > 0.0 {
            titling.remove(styles[frame]);
        }
    }
    for number in outlines {
        let style = styles[number];
        let size = contours[number].bounds.longer_side();
        let is_small = contours[number].area < 0.25 * usual_area;
        let is_titling =
            titling.contains(style) && (style.hint() == Hint::Frame || is_small || contours[number].is_rectangle());
        let is_bare_stroke = verdicts[number] == Verdict::Broken(Defect::Open) && scene.children[number].is_empty();
        let is_odd = || !sound_styles.iter().any(|sound| style.is_like(sound));
        let is_no_outline =
            || is_sketchy(&contours[number]) || contours[number].area < 0.02 * usual_area || is_small && is_odd();
        verdicts[number] = Verdict::Stray(match style.role {
            _ if is_bare_stroke && usual_area > 0.0 && is_no_outline() => "open lines outside every part",
            _ if size < setting.length(SMALLEST_PART) && size < 0.01 * largest => "specks outside every part",
            Role::Cut => continue,
            _ if style.is_blank() && has_visible => "white shapes outside every part",
            _ if is_titling && !plain.is_empty() => "shapes that are drawn like the frame",
            _ if style.is_only_filled() && is_small => "small filled shapes outside every part",
            _ if style.is_dashed() && is_small => "small dashed shapes outside every part",
            _ => continue,
        });
    }
    // An outline may have been dropped or found broken after what lies in it was judged.
    for number in by_size(contours) {
        let host = match verdicts[number] {
            Verdict::Hole(owner) => Some(owner),
            Verdict::Doubtful(_) => {
                let position = &scene.positions[number];
                position.twins.iter().chain(&position.around).next().copied()
            }
            _ => None,
        };
        match host.map(|host| verdicts[host]) {
            Some(Verdict::Stray(what)) => verdicts[number] = Verdict::Stray(what),
            Some(Verdict::Broken(_)) => verdicts[number] = Verdict::Stray("closed lines in a broken outline"),
            _ => {}
        }
    }
}
