//! Lettering, arrows and title blocks beside the parts, which close but are no parts.

use super::BoxIndex;
use super::mend::is_sketchy;
use super::nesting::by_size;
use super::styles::{Hint, Role, Style};
use super::verdict::{Defect, IN_BROKEN_OUTLINE, Scene, Verdict};
use std::collections::BTreeSet;

/// In millimetres, as are the next two. A shape is a speck, a stroke or a letter only beside a much larger outline.
const LARGEST_SPECK: f64 = 1.5;
const WIDEST_STROKE: f64 = 0.4;
const LARGEST_LETTER: f64 = 8.0;

/// What the outlines of a group are like as a whole.
struct Survey<'a> {
    scene: &'a Scene<'a>,
    /// The longer side of the largest outline.
    largest: f64,
    /// The middle one of the areas of the outlines that are whole and have a plain stroke; 0 if there are none.
    usual_area: f64,
    has_visible: bool,
    /// The styles of the outlines that are whole.
    sound_styles: BTreeSet<&'a Style>,
    /// The styles that draw frames, and not the parts in them.
    frame_styles: BTreeSet<&'a Style>,
    letters: BTreeSet<usize>,
}

/// Turns such outlines, and all that lies in them, into strays.
pub(super) fn drop_strays(scene: &Scene, verdicts: &mut [Verdict]) {
    let is_outline = |&number: &usize| matches!(verdicts[number], Verdict::Outline(_) | Verdict::Broken(_));
    let outlines: Vec<usize> = (0..verdicts.len()).filter(is_outline).collect();
    let survey = Survey::new(scene, verdicts, &outlines);
    for number in outlines {
        verdicts[number] = survey.stray(number, verdicts[number]).map_or(verdicts[number], Verdict::Stray);
    }
    // An outline may have been dropped or found broken after what lies in it was judged.
    for number in by_size(scene.contours) {
        let position = &scene.positions[number];
        let host = match verdicts[number] {
            Verdict::Hole(owner) => Some(owner),
            Verdict::Doubtful(_) => position.twins.iter().chain(&position.around).next().copied(),
            _ => None,
        };
        match host.map(|host| verdicts[host]) {
            Some(Verdict::Stray(what)) => verdicts[number] = Verdict::Stray(what),
            Some(Verdict::Broken(_)) => verdicts[number] = IN_BROKEN_OUTLINE,
            _ => {}
        }
    }
}

impl<'a> Survey<'a> {
    fn new(scene: &'a Scene<'a>, verdicts: &[Verdict], outlines: &[usize]) -> Self {
        let Scene { contours, styles, .. } = scene;
        let frame_styles = frame_styles(scene, verdicts);
        let largest = outlines.iter().map(|&number| contours[number].bounds.longer_side()).fold(0.0, f64::max);
        let letters = letters(scene, outlines, largest);
        let is_sound = |number: &usize| matches!(verdicts[*number], Verdict::Outline(_)) && !letters.contains(number);
        let sound = || outlines.iter().copied().filter(is_sound);
        let is_plain = |style: &Style| !style.is_dashed() && !style.is_only_filled() && !frame_styles.contains(style);
        let mut areas: Vec<f64> =
            sound().filter(|&number| is_plain(styles[number])).map(|number| contours[number].area).collect();
        areas.sort_by(f64::total_cmp);
        Self {
            scene,
            largest,
            usual_area: areas.get(areas.len() / 2).copied().unwrap_or(0.0),
            has_visible: outlines.iter().any(|&number| !styles[number].is_blank()),
            sound_styles: sound().map(|number| styles[number]).collect(),
            frame_styles,
            letters,
        }
    }

    /// What an outline is left out as, if it is.
    fn stray(&self, number: usize, verdict: Verdict) -> Option<&'static str> {
        let Scene { contours, styles, children, setting, .. } = self.scene;
        let contour = &contours[number];
        let style = styles[number];
        let size = contour.bounds.longer_side();
        let is_small = contour.area < 0.25 * self.usual_area;
        let is_odd = || !self.sound_styles.iter().any(|sound| style.is_like(sound));
        let is_bare_stroke = verdict == Verdict::Broken(Defect::Open) && children[number].is_empty();
        let width = 2.0 * contour.area / contour.region.perimeter();
        let is_titling =
            self.frame_styles.contains(style) && (style.hint() == Hint::Frame || is_small || contour.is_rectangle());
        Some(match verdict {
            _ if size < setting.length(LARGEST_SPECK) && size < 0.01 * self.largest => "specks outside every part",
            _ if is_bare_stroke && self.usual_area > 0.0 && is_sketchy(contour) => "open lines outside every part",
            _ if style.role == Role::Cut => return None,
            _ if self.letters.contains(&number) => "shapes that look like lettering outside every part",
            Verdict::Broken(_) if is_small && is_odd() => "small broken shapes that are drawn unlike every part",
            _ if is_bare_stroke && is_small && is_letter_sized(self.scene, number, self.largest) => {
                "open lines outside every part"
            }
            _ if width < setting.length(WIDEST_STROKE) && width < 3e-3 * self.largest && is_sliver(width, size) => {
                "shapes as thin as a line outside every part"
            }
            _ if style.is_blank() && self.has_visible => "white shapes outside every part",
            _ if is_titling && self.usual_area > 0.0 => "shapes that are drawn like the frame",
            _ if style.is_only_filled() && is_small => "small filled shapes outside every part",
            _ if style.is_dashed() && is_small => "small dashed shapes outside every part",
            _ => return None,
        })
    }
}

/// A batten in a drawing whose inches are taken for millimetres is thin too, but not this thin.
fn is_sliver(width: f64, length: f64) -> bool {
    width < length / 300.0
}

fn frame_styles<'a>(scene: &Scene<'a>, verdicts: &[Verdict]) -> BTreeSet<&'a Style> {
    let Scene { contours, styles, children, .. } = scene;
    let frames = || (0..verdicts.len()).filter(|&number| verdicts[number] == Verdict::Frame);
    let mut found: BTreeSet<&Style> = frames().map(|frame| styles[frame]).collect();
    for frame in frames() {
        let inside = children[frame].iter().filter(|&&child| verdicts[child] != Verdict::Frame);
        let area_if_alike =
            |&child: &usize| contours[child].area * if styles[child] == styles[frame] { 1.0 } else { -1.0 };
        if inside.map(area_if_alike).sum::<f64>() > 0.0 {
            found.remove(styles[frame]);
        }
    }
    found
}

fn is_letter_sized(scene: &Scene, number: usize, largest: f64) -> bool {
    scene.contours[number].bounds.longer_side() < scene.setting.length(LARGEST_LETTER).min(0.04 * largest)
}

/// Tiny outlines close together. Washers and spacers lie so too, but are round or all the same.
fn letters(scene: &Scene, outlines: &[usize], largest: f64) -> BTreeSet<usize> {
    let contours = scene.contours;
    let tiny: Vec<usize> = outlines.iter().copied().filter(|&number| is_letter_sized(scene, number, largest)).collect();
    let index = BoxIndex::new(tiny.iter().map(|&number| contours[number].bounds));
    let mut letters = BTreeSet::new();
    for &number in &tiny {
        let bounds = contours[number].bounds;
        let near: Vec<usize> =
            index.meeting(bounds.grown(2.0 * bounds.longer_side()), 16).into_iter().map(|found| tiny[found]).collect();
        let mut areas: Vec<f64> =
            near.iter().filter(|&&other| !contours[other].is_circle()).map(|&other| contours[other].area).collect();
        areas.sort_by(f64::total_cmp);
        areas.dedup_by(|a, b| *a / *b < 1.02);
        if areas.len() >= 3 {
            letters.extend(near);
        }
    }
    letters
}
