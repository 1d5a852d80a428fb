//! Sheets at true scale, with the parts' lines in the order of cutting.
//!
//! Where filled engravings of one colour overlap, they leave a gap, like the middle of an O.

use super::label::Label;
use super::sheet::Medium;
use super::{INK, Item, Painter, Picture, is_area, saw, text_width};
use crate::curves::{Affine, rough_bounds};
use crate::drawing::{BoxIndex, Colour, LineRole, Path, Pen, Role, Text};
use crate::toolpath::Visit;
use marquetry_geometry::{Bounds, Point, Vector};
use marquetry_model::Sheet;
use std::collections::HashSet;
use std::sync::Arc;

/// In millimetres. A laser's driver engraves a wider line instead of cutting it.
const HAIRLINE: f64 = 0.01;
const PLOTTED_LINE: f64 = 0.35;
/// In millimetres. It keeps the labels on a plot to the size of handwriting.
const LARGEST_PLOTTED_UNIT: f64 = 1.5;
/// For engraving that was drawn on a layer that is cut.
const ENGRAVING_LAYER: &str = "ENGRAVE";

/// What a file at true scale is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Machine {
    /// A tool that follows every line, and tells operations apart by layer.
    CutterByLayer,
    /// The same, by colour.
    CutterByColour,
    /// Every line of the parts, with the stock, labels and saw cuts beside them.
    Cam,
    /// The same, for a plotter: its paper is only as wide as one sheet.
    Plotter,
}

/// The first sheet where its stock is drawn, and each other above the last, or for a plotter's paper after it.
pub(crate) fn for_machine(painter: &Painter, sheets: &[(usize, &Sheet)], machine: Machine, in_a_row: bool) -> Picture {
    let mut page = Picture { items: Vec::new(), bounds: Bounds::EMPTY };
    for &(index, sheet) in sheets {
        let mut picture = painter.true_to_scale(index, sheet, machine);
        if !page.bounds.is_empty() {
            // A round distance, so that an operator can move the sheet back by hand.
            let step = 10f64.powf((0.2 * picture.bounds.height()).log10().floor());
            let rounded = |overlap: f64| ((overlap + 80.0 * painter.unit(sheet)) / step).ceil() * step;
            let overlap = page.bounds.max - picture.bounds.min;
            let shift =
                if in_a_row { Vector::new(rounded(overlap.x), 0.0) } else { Vector::new(0.0, rounded(overlap.y)) };
            picture = picture.mapped(Affine::shift(shift));
        }
        page.bounds = page.bounds.union(picture.bounds);
        page.items.extend(picture.items);
    }
    if page.bounds.is_empty() {
        page.bounds = Bounds::new(0.0, 0.0, 1.0, 1.0);
    }
    page
}

impl Painter<'_> {
    fn true_to_scale(&self, index: usize, sheet: &Sheet, machine: Machine) -> Picture {
        let millimetre = self.job.units.in_millimetres().recip();
        let mut visits = self.planner.visits(sheet);
        let mut bounds = self.stock(sheet).bounds();
        if self.job.has_common_lines() && self.job.spacing > 2.0 * self.job.margin {
            // The middle of the kerf may lie beyond the stock's edge.
            let passes = visits.iter().flat_map(|visit| &visit.passes);
            bounds = bounds.union(rough_bounds(passes.flat_map(|pass| pass.curves())));
        }
        if matches!(machine, Machine::CutterByLayer | Machine::CutterByColour) {
            let is_note = |text: &Text| matches!(text.pen.role, Some(Role::Mark(role)) if !role.is_for_tool());
            visits.iter_mut().for_each(|visit| visit.texts.retain(|text| !is_note(text)));
            set_engraving_apart(&mut visits, machine);
            return Picture { items: self.parts(sheet, visits, HAIRLINE * millimetre, false), bounds };
        }
        let largest_unit = if machine == Machine::Plotter { LARGEST_PLOTTED_UNIT * millimetre } else { f64::INFINITY };
        let unit = self.unit(sheet).min(largest_unit);
        let labels =
            sheet.placements.iter().filter_map(|placement| self.label(placement, sheet, unit, Medium::Machine));
        let labels: Vec<Label> = labels.chain(self.offcut_labels(sheet, unit, Medium::Machine)).collect();
        let cuts = saw::cuts(sheet, &BoxIndex::new(labels.iter().map(Label::bounds)), unit, Medium::Machine);
        let mut texts: Vec<Item> = labels.into_iter().flat_map(|label| label.items).collect();
        let caption = self.caption(index, sheet);
        if machine == Machine::Plotter {
            let lines = [Some(format!("{caption} · {}", self.date)), self.alert()];
            bounds.max.x += write_across_the_end(lines.into_iter().flatten(), bounds, 16.0 * unit, &mut texts);
        } else {
            texts.push(Item::text(caption, Point::new(bounds.min.x, bounds.max.y + 16.0 * unit), 16.0 * unit, 0, INK));
        }
        let mut items = Vec::from(self.ground(sheet, PLOTTED_LINE * millimetre));
        for item in &mut items {
            let Item::Annotation(_, shapes) = item else { continue };
            shapes.iter_mut().for_each(|shape| {
                if let Item::Lines(_, style) = shape {
                    style.fill = None;
                }
            });
        }
        items.extend(self.parts(sheet, visits, PLOTTED_LINE * millimetre, true));
        items.extend([Item::Annotation("labels", texts), Item::Annotation("cuts", cuts)]);
        Picture { items, bounds }
    }

    /// With `has_guides`, also the lines that are only to be looked at.
    fn parts(&self, sheet: &Sheet, visits: Vec<Visit>, width: f64, has_guides: bool) -> Vec<Item> {
        let mut items = Vec::new();
        let mut begun = HashSet::new();
        for visit in visits {
            let placement = &sheet.placements[visit.placement];
            let mut own: Vec<Item> = visit.texts.into_iter().map(Item::Text).collect();
            if has_guides && begun.insert(visit.placement) {
                let artwork = &self.drawn(placement.part).artwork;
                let guides = artwork.marks.iter().filter(|path| !path.role.is_for_tool());
                for guide in guides.map(|path| path.mapped(placement.pose.transform().into())) {
                    own.extend(Item::paths(&[guide], width));
                }
            }
            own.extend(Item::areas(visit.passes.iter().flat_map(|pass| &pass.0), width));
            let lines = visit.passes.iter().filter(|pass| !is_area(&pass.0[0]));
            own.extend(lines.flat_map(|pass| Item::paths(&pass.0, width)));
            // A shared line belongs to no one part.
            if self.job.has_common_lines() {
                items.extend(own);
            } else {
                items.push(Item::Part(self.job.parts[placement.part].id.clone(), own));
            }
        }
        items
    }
}

/// Sets lines upright after the right end of `bounds`, and gives the length that they take.
fn write_across_the_end(lines: impl Iterator<Item = String>, bounds: Bounds, size: f64, items: &mut Vec<Item>) -> f64 {
    let mut taken = 0.5 * size;
    for line in lines {
        let size = size.min(0.9 * bounds.height() / text_width(&line)).max(0.4 * size);
        let line = super::shortened(&line, 0.9 * bounds.height() / size);
        let mut item = Item::text(line, Point::ORIGIN, size, 1, INK);
        item.map(Affine {
            origin: Point::new(bounds.max.x + taken + 0.7 * size, bounds.centre().y),
            ..Affine::turn(90.0)
        });
        items.push(item);
        taken += 1.6 * size;
    }
    taken
}

/// Moves engraving off every layer that is cut, and if need be off every colour.
fn set_engraving_apart(visits: &mut [Visit], machine: Machine) {
    let contours = visits.iter().flat_map(|visit| &visit.passes).filter(|pass| pass.is_contour());
    let cut: HashSet<Arc<Pen>> = contours.flat_map(|pass| &pass.0).map(|path| path.pen.clone()).collect();
    let is_cut = |colour: Colour| cut.iter().any(|pen| pen.shown_colour().rgb() == colour.rgb());
    let free_colour = [5, 3, 6, 4].map(Colour::Index).into_iter().find(|&colour| !is_cut(colour));
    for visit in visits {
        let paths = visit.passes.iter_mut().flat_map(|pass| &mut pass.0);
        let marks = paths.filter(|path| path.role == LineRole::Mark).map(|path: &mut Path| &mut path.pen);
        for pen in marks.chain(visit.texts.iter_mut().map(|text| &mut text.pen)) {
            let shares_layer = cut.iter().any(|other| other.layer.eq_ignore_ascii_case(&pen.layer));
            if (shares_layer || machine == Machine::CutterByColour) && is_cut(pen.shown_colour()) {
                Arc::make_mut(pen).colour = free_colour;
            }
            if shares_layer {
                *pen = Arc::new(Pen {
                    layer: ENGRAVING_LAYER.into(),
                    layer_colour: pen.shown_colour(),
                    ..Pen::clone(pen)
                });
            }
        }
    }
}
