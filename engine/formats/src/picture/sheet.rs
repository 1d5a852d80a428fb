//! One sheet to look at, in its stock's coordinates.

use super::label::{Label, Room, Spot};
use super::legend::{arrow, dot, grid, part_colour};
use super::{Item, Painter, Picture, Style, banding, is_area, saw};
use crate::curves::Curve;
use crate::drawing::{BoxIndex, CAPITAL_HEIGHT, Colour, LineRole, Path, curves_of};
use marquetry_geometry::{Bounds, Point, Shape};
use marquetry_model::{Mark, MarkForm, Owner, Placement, Sheet};

const STOCK: Colour = Colour::Rgb([0xf3, 0xee, 0xe4]);
const STOCK_EDGE: Colour = Colour::Rgb([0x8a, 0x80, 0x6e]);
const OFFCUT: Colour = Colour::Rgb([0x3c, 0x8c, 0x5a]);
/// Font sizes of labels, in units. A name that would be smaller gives way to a number.
const LARGEST_LABEL: f64 = 13.0;
const SMALLEST_NAME: f64 = 6.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Medium {
    /// It can be enlarged.
    Screen,
    Paper,
    /// Plain lines, and no legend to explain a number.
    Machine,
}

impl Medium {
    /// In units.
    pub fn smallest_text(self) -> f64 {
        if self == Self::Paper { 9.0 } else { 0.0 }
    }
}

impl Painter<'_> {
    pub(super) fn sheet(&self, sheet: &Sheet, unit: f64, medium: Medium) -> Picture {
        let stock = self.stock(sheet);
        let labels: Vec<Option<Label>> =
            sheet.placements.iter().map(|placement| self.label(placement, sheet, unit, medium)).collect();
        let own_marks = sheet.placements.iter().zip(&labels);
        let own_marks = own_marks.flat_map(|(placement, label)| self.part_marks(placement, label.as_ref(), unit));
        let own_marks = Item::Annotation("marks", own_marks.collect());
        let labels: Vec<Label> = labels.into_iter().flatten().chain(self.offcut_labels(sheet, unit, medium)).collect();
        let label_index = BoxIndex::new(labels.iter().map(Label::bounds));

        let stock_marks = self.report.rules.marks.iter().filter(|mark| shows(sheet, mark.owner));
        let stock_mark = |mark: &Mark| {
            let style = self.mark_style(mark, 1.5 * unit)?;
            match mark.form {
                MarkForm::Region(ref region) => Some(Item::shape(&region.intersection(&stock), style)),
                MarkForm::Arrow { from, to, one_way } => {
                    let is_clear = label_index.meeting(Bounds::around([from, to]).grown(5.0 * unit), 1).is_empty();
                    (is_clear && from != to).then(|| arrow(from, to, one_way, 1.5 * unit, &style))
                }
                MarkForm::Point(at) => Some(dot(at, unit, style)),
                MarkForm::Grid { origin, repeat } => Some(grid(origin, repeat, stock.bounds(), unit, style)),
            }
        };
        let shows_through = stock_marks.clone().any(|mark| !matches!(mark.form, MarkForm::Arrow { .. }));
        let mut items = Vec::from(self.ground(sheet, unit));
        items.push(Item::Annotation("marks", stock_marks.filter_map(stock_mark).collect()));
        for placement in &sheet.placements {
            items.extend(self.placed(placement, if shows_through { 0.8 } else { 1.0 }, unit, medium));
        }
        let banding = sheet.placements.iter().flat_map(|placement| self.banding(placement, unit));
        items.extend([
            Item::Annotation("banding", banding.collect()),
            own_marks,
            Item::Annotation("cuts", saw::cuts(sheet, &label_index, unit, medium)),
            Item::Annotation("labels", labels.into_iter().flat_map(|label| label.items).collect()),
        ]);
        items.retain(|item| !matches!(item, Item::Annotation(_, items) if items.is_empty()));
        Picture { items, bounds: stock.bounds() }
    }

    /// The stock and its offcuts.
    pub(super) fn ground(&self, sheet: &Sheet, unit: f64) -> [Item; 2] {
        let offcuts = sheet.offcuts.iter().map(|offcut| Item::shape(offcut, offcut_style(unit))).collect();
        let material = Item::shape(&self.stock(sheet), Style::filled(STOCK, 1.0).stroked(STOCK_EDGE, 1.2 * unit));
        [Item::Annotation("stock", vec![material]), Item::Annotation("offcuts", offcuts)]
    }

    fn placed(&self, placement: &Placement, opacity: f64, unit: f64, medium: Medium) -> Vec<Item> {
        let artwork = self.drawn(placement.part).artwork.mapped(placement.pose.transform().into());
        let is_dot =
            |path: &Path| matches!(&path.curves[..], [Curve::Polyline { vertices, .. }] if vertices.len() == 1);
        let mark = |path: &Path| {
            Item::Lines(vec![path.curves.clone()], Style::of_path(path, unit * if is_dot(path) { 3.0 } else { 0.6 }))
        };
        let mut items: Vec<Item> = Item::areas(artwork.marks.iter(), 0.6 * unit);
        items.extend(artwork.marks.iter().filter(|path| !is_area(path)).map(mark));
        let lowest_capital = CAPITAL_HEIGHT * medium.smallest_text() * unit;
        let legible = artwork.texts.iter().filter(|text| text.frame.y.length() >= lowest_capital);
        items.extend(legible.cloned().map(Item::Text));
        items.extend(artwork.contours().flat_map(|contour| Item::paths(contour, 0.8 * unit)));
        let id = self.job.parts[placement.part].id.clone();
        let filled = Style::filled(part_colour(placement.part), opacity);
        if let [Item::Lines(_, only)] = &mut items[..] {
            only.fill = filled.fill;
            return vec![Item::Part(id, items)];
        }
        let subpaths = artwork.contours().map(|contour| curves_of(contour).cloned().collect()).collect();
        vec![Item::Annotation("fill", vec![Item::Lines(subpaths, filled)]), Item::Part(id, items)]
    }

    fn banding(&self, placement: &Placement, unit: f64) -> impl Iterator<Item = Item> {
        let bounds = self.job.parts[placement.part].shape.bounds();
        self.job.banding(placement.part).into_iter().map(move |(side, kind)| {
            let [from, to] = banding::line(side, bounds, unit).map(|end| placement.pose.transform().apply(end));
            Item::line(from, to, self.banding_style(&kind, unit))
        })
    }

    /// The id, or where that would be too small to read, the part's number in the legend. On paper, a part that is
    /// too small even for that has only its colour.
    pub(super) fn label(&self, placement: &Placement, sheet: &Sheet, unit: f64, medium: Medium) -> Option<Label> {
        let drawn = self.drawn(placement.part);
        let transform = placement.pose.transform();
        let spot = Spot { at: transform.apply(drawn.spot.at), ..drawn.spot };
        let room = Room::new(&drawn.free.transformed(transform), spot);
        let id = self.name(placement.part);
        let number = format!("#{}", placement.part + 1);
        let short = if medium != Medium::Machine && number.len() < id.len() { &number } else { &id };
        let size = (!sheet.cuts.is_empty()).then(|| self.size(self.measurer.bounds(placement)));
        let mut choices: Vec<Vec<String>> = Vec::new();
        if let Some(size) = size {
            choices.extend([vec![id.clone(), size.clone()], vec![format!("{id} · {size}")]]);
            choices.extend([vec![short.clone(), size.clone()], vec![format!("{short} · {size}")]]);
        }
        choices.push(vec![id.clone()]);
        choices.extend(in_two_lines(&self.job.parts[placement.part].id));
        let smallest = medium.smallest_text() * unit;
        let write = |lines: &[String], least: f64| {
            let lines: Vec<&str> = lines.iter().map(String::as_str).collect();
            let fits = room.fit(&lines, LARGEST_LABEL * unit).0 >= least;
            fits.then(|| room.write(&lines, smallest, LARGEST_LABEL * unit))
        };
        let legible = choices.iter().find_map(|lines| write(lines, smallest.max(SMALLEST_NAME * unit)));
        legible.or_else(|| write(std::slice::from_ref(short), 0.5 * smallest))
    }

    pub(super) fn offcut_labels(&self, sheet: &Sheet, unit: f64, medium: Medium) -> Vec<Label> {
        let smallest = medium.smallest_text() * unit;
        let label = |offcut: Shape| {
            let room = Room::new(&offcut, Spot::find(&offcut));
            let size = self.size(offcut.bounds());
            let choices = [&["offcut", size.as_str()][..], &[size.as_str()]];
            let lines = choices.into_iter().find(|lines| room.fit(lines, LARGEST_LABEL * unit).0 >= smallest)?;
            Some(room.write(lines, smallest, LARGEST_LABEL * unit))
        };
        sheet.offcuts.iter().flat_map(Shape::pieces).filter_map(label).collect()
    }

    fn mark_style(&self, mark: &Mark, unit: f64) -> Option<Style> {
        Some(self.marks.iter().find(|entry| entry.label == mark.label)?.style_at(unit))
    }

    /// What the constraints show on a part.
    fn part_marks(&self, placement: &Placement, label: Option<&Label>, unit: f64) -> Vec<Item> {
        let transform = placement.pose.transform();
        let draw = |mark: &Mark| {
            let style = self.mark_style(mark, unit)?;
            match mark.form {
                MarkForm::Region(ref region) => {
                    Some(Item::shape(&region.transformed(transform).intersection(&placement.shape(self.job)), style))
                }
                MarkForm::Point(at) => Some(dot(transform.apply(at), unit, style)),
                MarkForm::Grid { .. } => None,
                MarkForm::Arrow { from, to, .. } if from == to => None,
                MarkForm::Arrow { from, to, one_way } => {
                    let drawn = self.grain_line_along(placement.part, from, to);
                    let ends = drawn.unwrap_or([from, to]).map(|end| transform.apply(end));
                    let [from, to] = label.filter(|_| drawn.is_none()).map_or(ends, |label| label.clear_of(ends));
                    Some(arrow(from, to, one_way, unit, &style))
                }
            }
        };
        let marks = self.report.rules.marks.iter();
        marks.filter(|mark| mark.owner == Owner::Part(placement.part)).filter_map(draw).collect()
    }

    /// The ends of the part's own grain line, if it runs along this arrow. Labels keep off that line already.
    fn grain_line_along(&self, part: usize, from: Point, to: Point) -> Option<[Point; 2]> {
        let lines = self.drawn(part).artwork.marks.iter().filter(|path| path.role == LineRole::Grain);
        lines.map(|path| [path.start(), path.end()]).find_map(|[start, end]| {
            let along = (end - start).dot(to - from);
            let is_parallel = (end - start).cross(to - from).abs() < 1e-3 * along.abs();
            is_parallel.then_some(if along > 0.0 { [start, end] } else { [end, start] })
        })
    }
}

/// Broken at the space or hyphen nearest to its middle.
fn in_two_lines(name: &str) -> Option<Vec<String>> {
    let (index, _) = name.match_indices([' ', '-', '_']).min_by_key(|(index, _)| index.abs_diff(name.len() / 2))?;
    let (first, second) = name.split_at(index + 1);
    Some(vec![first.trim_end().into(), second.into()])
}

/// A mark of the job as a whole is on every sheet.
pub(super) fn shows(sheet: &Sheet, owner: Owner) -> bool {
    owner == Owner::Stock(sheet.stock) || owner == Owner::Job
}

pub(super) fn offcut_style(unit: f64) -> Style {
    Style::filled(OFFCUT, 0.1).stroked(OFFCUT, unit).dashed()
}
