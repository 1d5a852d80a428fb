//! What each closed line is. Where that is in doubt, the reading is the one that can cost yield but never a part:
//! the line stays with its part as it was drawn, and nothing is nested in it.

use super::contour::Contour;
use super::frames::Frames;
use super::nesting::{Position, by_size};
use super::stacks::stacked;
use super::strays::drop_strays;
use super::styles::{Hint, Role, Style};
use super::{Purpose, Setting};
use marquetry_geometry::Point;

/// In millimetres. A shape in a hole that is smaller than this is a scrap, such as the middle of an O, not a part.
const SMALLEST_ISLAND: f64 = 15.0;
/// In millimetres. Up to this size, a circle around a concentric one may be a countersink.
const LARGEST_COUNTERSINK: f64 = 40.0;
/// Two outlines that overlap by less than this share of the smaller are two parts that were drawn too close.
const SLIGHT_OVERLAP: f64 = 0.1;

pub(super) const IN_BROKEN_OUTLINE: Verdict = Verdict::Stray("closed lines in a broken outline");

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
    /// It holds so much that it may be a frame after all.
    Crowded,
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
    let frames = Frames::new(&scene);
    if setting.purpose == Purpose::Parts {
        judge.set_aside_frames(&frames, &order);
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
    for (number, verdict) in verdicts.iter_mut().enumerate().filter(|_| setting.purpose == Purpose::Parts) {
        if *verdict == Verdict::Outline(Company::Alone) && frames.may_be_frame(number) {
            *verdict = Verdict::Outline(Company::Crowded);
        }
    }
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

    fn set_aside_frames(&mut self, frames: &Frames, order: &[usize]) {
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
            _ => IN_BROKEN_OUTLINE,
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
                    return IN_BROKEN_OUTLINE;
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
