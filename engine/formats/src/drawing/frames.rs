//! Tells the sheet, the page or a drawing's border from a rectangular part.
//!
//! A part that is taken for a frame is lost, and its holes become parts. So more must speak for a frame than that it
//! holds lines of another colour, as many a plate with holes or lettering does.
//!
//! Roughly, a rectangle is a frame if one of these holds:
//! - its layer is known to mean a frame, or what it holds is on a layer for outlines;
//! - it surrounds several shapes, and is white, clear or dashed or has a second line close inside it;
//! - it is large, and holds several shapes of another colour that are not just round holes;
//! - it holds shapes that have holes of their own, and they fill much of it or it has the size of a usual sheet.
//!
//! Any other large rectangle that holds many shapes is a part, with a warning.

use super::styles::{Hint, Role, Style};
use super::verdict::Scene;
use marquetry_geometry::Bounds;
use std::collections::BTreeSet;

/// In millimetres. A smaller rectangle is a frame only by its name or its stroke.
const SMALLEST_SHEET: f64 = 200.0;
/// How many borders may lie one in the other.
const MOST_BORDERS: usize = 3;

pub(super) struct Frames<'a> {
    scene: &'a Scene<'a>,
    /// The usual sizes of sheets, each with its longer side first.
    sheets: Vec<[f64; 2]>,
    outline_colours: Vec<&'a str>,
    /// Those that draw a large outermost shape that is no rectangle.
    shaped_styles: BTreeSet<&'a Style>,
}

impl<'a> Frames<'a> {
    pub fn new(scene: &'a Scene<'a>) -> Self {
        let setting = scene.setting;
        let sides = |text: &str| {
            let (first, second) = text.split_once('x')?;
            let [first, second] =
                [first.trim().parse().ok()?, second.trim().parse().ok()?].map(|side| setting.length(side));
            Some([first.max(second), first.min(second)])
        };
        let sheets = setting.conventions.section("sheets").filter_map(|entry| sides(&entry.text)).collect();
        let outline_colours = setting.conventions.section("colours").map(|entry| entry.text.as_str()).collect();
        let is_shaped = |&number: &usize| {
            let contour = &scene.contours[number];
            let is_large = contour.bounds.longer_side() >= setting.length(SMALLEST_SHEET / 2.0);
            scene.positions[number].around.is_empty() && is_large && !contour.is_rectangle() && !contour.is_flawed()
        };
        let shaped_styles = (0..scene.contours.len()).filter(is_shaped).map(|number| scene.styles[number]).collect();
        Self { scene, sheets, outline_colours, shaped_styles }
    }

    /// For a contour that lies in nothing but frames.
    pub fn is_frame(&self, number: usize) -> bool {
        let Scene { positions, children, setting, .. } = self.scene;
        match setting.options.drawing.frame {
            Some(false) => false,
            Some(true) if positions[number].around.is_empty() && !children[number].is_empty() => true,
            _ => self.looks_like_frame(number, MOST_BORDERS),
        }
    }

    /// For an outline that is taken for a part: whether its user should have a look.
    pub fn may_be_frame(&self, number: usize) -> bool {
        let Scene { contours, positions, styles, children, setting } = self.scene;
        let contour = &contours[number];
        let is_open_question = setting.options.drawing.frame.is_none() && !styles[number].is_known_cut();
        let is_large = contour.bounds.longer_side() >= setting.length(SMALLEST_SHEET);
        if !is_open_question || !is_large || !positions[number].around.is_empty() || !contour.is_rectangle() {
            return false;
        }
        let may_be_part = |&child: &usize| !contours[child].is_circle() && styles[child].hint() != Hint::Hole;
        let inside: Vec<usize> = children[number].iter().copied().filter(may_be_part).collect();
        let has_pierced = inside.iter().any(|&child| !children[child].is_empty());
        let least_share = if has_pierced || self.is_usual_sheet(contour.bounds) { 0.05 } else { 0.3 };
        (inside.len() > 1 || has_pierced) && self.share(&inside, number) >= least_share
    }

    /// Whether the inner one is the margin of a sheet, or the second line of a border, and holds several shapes.
    fn is_margin(&self, inner: usize, outer: usize) -> bool {
        let Scene { contours, children, setting, .. } = self.scene;
        let bounds = contours[outer].bounds;
        let least_share = if self.is_usual_sheet(bounds) { 0.85 } else { 0.93 };
        let shapes = children[inner].iter().filter(|&&child| !contours[child].is_circle());
        let is_large = bounds.longer_side() >= setting.length(SMALLEST_SHEET);
        let are_rectangles = contours[inner].is_rectangle() && contours[outer].is_rectangle();
        is_large && are_rectangles && contours[inner].area >= least_share * contours[outer].area && shapes.count() > 1
    }

    fn looks_like_frame(&self, number: usize, borders_left: usize) -> bool {
        let Scene { contours, styles, children, .. } = self.scene;
        let style = styles[number];
        if !contours[number].is_rectangle() || style.role == Role::Cut || style.is_known_cut() || borders_left == 0 {
            return false;
        }
        let inside = &children[number];
        let is_inner_border = |&child: &usize| {
            contours[child].area > 0.7 * contours[number].area && self.looks_like_frame(child, borders_left - 1)
        };
        if inside.iter().any(is_inner_border)
            || style.is_blank() && inside.iter().any(|&child| !styles[child].is_blank())
        {
            return true;
        }
        if inside.iter().any(|&child| styles[child].hint() == Hint::Outline) {
            return true;
        }
        // Rectangles among shaped parts are parts, whatever they hold.
        if style.hint() != Hint::Frame && self.shaped_styles.contains(style) {
            return false;
        }
        let is_inner_margin =
            self.scene.positions[number].around.first().is_some_and(|&outer| self.is_margin(number, outer));
        if is_inner_margin || inside.iter().any(|&child| self.is_margin(child, number)) {
            return true;
        }
        let may_be_part = |child: &usize| {
            let own = styles[*child];
            let is_artwork = own.is_only_filled() && !style.is_only_filled() && style.hint() != Hint::Frame;
            !matches!(own.hint(), Hint::Hole | Hint::Pocket) && !own.is_dashed() && !is_artwork
        };
        let (alike, unlike): (Vec<usize>, Vec<usize>) =
            inside.iter().copied().filter(may_be_part).partition(|&child| styles[child].is_like(style));
        if self.share(&unlike, number) > self.share(&alike, number) {
            self.frames_unlike(number, &unlike)
        } else {
            self.frames_alike(number, &alike)
        }
    }

    /// How much of a contour's area those in it cover.
    fn share(&self, inside: &[usize], number: usize) -> f64 {
        let contours = self.scene.contours;
        inside.iter().map(|&child| contours[child].area).sum::<f64>() / contours[number].area
    }

    fn frames_unlike(&self, number: usize, inside: &[usize]) -> bool {
        let Scene { contours, styles, children, setting, .. } = self.scene;
        let style = styles[number];
        let Some(&largest) = inside.iter().max_by(|&&a, &&b| contours[a].area.total_cmp(&contours[b].area)) else {
            return false;
        };
        let is_on_cut_layer = styles[largest].is_known_cut() && styles[largest].layer != style.layer;
        let is_named = style.hint() == Hint::Frame && styles[largest].layer != style.layer;
        let are_drill_holes = inside.iter().all(|&child| contours[child].is_circle() && children[child].is_empty());
        if are_drill_holes {
            return is_named && is_on_cut_layer;
        }
        let bounds = contours[number].bounds;
        let share = self.share(inside, number);
        let are_several = inside.len() > 1;
        let is_sheet = self.is_usual_sheet(bounds);
        let has_outline_colour = |number: usize| self.outline_colours.contains(&styles[number].colour.as_str());
        if is_named || is_on_cut_layer && (are_several || is_sheet || self.is_page(bounds)) {
            return true;
        }
        if style.is_dashed() {
            // Close around one outline, it is a seam allowance.
            return are_several || share < 0.5;
        }
        if style.is_only_filled() {
            let holds_strokes = !styles[largest].is_only_filled();
            return holds_strokes && (self.is_page(bounds) || are_several && share >= 0.05);
        }
        let is_large = bounds.longer_side() >= setting.length(SMALLEST_SHEET);
        match (has_outline_colour(number), has_outline_colour(largest)) {
            (true, false) => are_several && is_large && share >= if is_sheet { 0.15 } else { 0.4 },
            (false, true) if is_sheet || self.is_page(bounds) => share < 0.8,
            _ => are_several && is_large && (is_sheet || share >= 0.05),
        }
    }

    /// Holes do not have holes of their own, and seldom leave only a skeleton of a whole sheet.
    fn frames_alike(&self, number: usize, inside: &[usize]) -> bool {
        let Scene { contours, styles, children, setting, .. } = self.scene;
        let has_holes = |&&child: &&usize| {
            let is_hole =
                |&hole: &usize| styles[hole].is_like(styles[child]) && contours[hole].area < 0.5 * contours[child].area;
            !contours[child].is_circle() && children[child].iter().any(is_hole)
        };
        let pierced = inside.iter().filter(has_holes).count();
        let bounds = contours[number].bounds;
        let share = self.share(inside, number);
        if self.is_usual_sheet(bounds) {
            let shaped =
                inside.iter().filter(|&&child| !contours[child].is_rectangle() && !contours[child].is_circle());
            return pierced > 0 || shaped.count() > 1 && share >= 0.5;
        }
        bounds.longer_side() >= setting.length(SMALLEST_SHEET) && pierced > 1 && share >= 0.3
    }

    fn is_usual_sheet(&self, bounds: Bounds) -> bool {
        let sides = [bounds.longer_side(), bounds.width().min(bounds.height())];
        self.sheets.iter().any(|sheet| sheet.iter().zip(sides).all(|(usual, side)| (side / usual - 1.0).abs() < 3e-3))
    }

    fn is_page(&self, bounds: Bounds) -> bool {
        self.scene.setting.page.is_some_and(|page| bounds.width() >= 0.99 * page.x && bounds.height() >= 0.99 * page.y)
    }
}
