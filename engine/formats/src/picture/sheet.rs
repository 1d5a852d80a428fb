//! One sheet, in its stock's coordinates.

use super::label::{Label, Room, Spot};
use super::legend::{Entry, arrow, mark_entries, part_colour};
use super::order::cutting_order;
use super::{INK, Item, PAPER, Picture, Style};
use crate::curves::{Curve, EllipticArc};
use crate::drawing::{Artwork, Colour, Path};
use crate::{Report, readable};
use marquetry_geometry::{Bounds, Shape, Transform};
use marquetry_model::{Figures, Job, Mark, MarkForm, Measurer, Owner, Placement, Sheet};
use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::sync::Arc;

const STOCK: Colour = Colour::Rgb([0xf3, 0xee, 0xe4]);
const STOCK_EDGE: Colour = Colour::Rgb([0x8a, 0x80, 0x6e]);
const OFFCUT: Colour = Colour::Rgb([0x3c, 0x8c, 0x5a]);
const SAW: Colour = Colour::Rgb([0xc6, 0x28, 0x28]);
/// Font sizes of labels, in units.
const LARGEST_LABEL: f64 = 13.0;
const SMALLEST_LABEL: f64 = 6.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    /// Everything, in colour.
    Full,
    /// The parts' lines, with the stock, labels and saw cuts as plain lines beside them.
    Lines,
    /// Only what is cut and marked.
    Bare,
}

/// Draws the sheets of one report. Sizes of strokes and text are in `unit`s, each about a pixel of a large picture.
pub(crate) struct Painter<'a> {
    pub report: Report<'a>,
    pub job: &'a Job,
    pub figures: Figures,
    measurer: Measurer,
    parts: Vec<OnceCell<(Arc<Artwork>, Spot)>>,
    marks: Vec<Entry>,
}

impl<'a> Painter<'a> {
    pub fn new(report: Report<'a>, measurer: Measurer) -> Self {
        let (job, figures) = (&report.job.job, measurer.figures(report.layout));
        let parts = vec![OnceCell::new(); job.parts.len()];
        Self { report, job, figures, measurer, parts, marks: mark_entries(&report.rules.marks) }
    }

    /// All of a sheet, or the used length of a roll.
    pub fn stock(&self, sheet: &Sheet) -> Shape {
        self.job.stock[sheet.stock].shape(self.measurer.used_end(sheet))
    }

    pub fn unit(&self, sheet: &Sheet) -> f64 {
        let bounds = self.stock(sheet).bounds();
        (bounds.width() / 1200.0).min(bounds.height() / 150.0).max(bounds.height() / 800.0)
    }

    pub fn size(&self, bounds: Bounds) -> String {
        // To a few hundredths of a millimetre.
        let scale = 10f64.powf((30.0 * self.job.units.in_millimetres()).log10().ceil());
        let [width, height] = [bounds.width(), bounds.height()]
            .map(|side| if side * scale < 100.0 { readable(side) } else { (side * scale).round() / scale });
        format!("{width} × {height}")
    }

    /// The share of a sheet, or of a roll's used length, that its parts cover.
    pub fn coverage(&self, sheet: &Sheet) -> f64 {
        sheet.placements.iter().map(|placement| self.job.parts[placement.part].shape.area()).sum::<f64>()
            / self.stock(sheet).area()
    }

    pub fn caption(&self, index: usize, sheet: &Sheet) -> String {
        let stock = &self.job.stock[sheet.stock];
        let name = if stock.is_roll() { stock.id.clone() } else { format!("Sheet {}: {}", index + 1, stock.id) };
        let copies = if sheet.copies > 1 { format!(" · cut {} times", sheet.copies) } else { String::new() };
        let (size, parts) =
            (self.size(self.stock(sheet).bounds()), crate::counted(sheet.placements.len() as u64, "part"));
        format!("{name}{copies} · {size} {} · {parts} · {:.1} %", self.job.units, 100.0 * self.coverage(sheet))
    }

    /// The marks, offcuts and cuts that these sheets show, then their parts. At most `most` parts are named.
    pub fn legend(&self, sheets: &[&Sheet], most: usize) -> Vec<Entry> {
        let mut counts = BTreeMap::new();
        for sheet in sheets {
            let copies = if sheets.len() > 1 { sheet.copies } else { 1 };
            sheet
                .placements
                .iter()
                .for_each(|placement| *counts.entry(placement.part).or_insert(0) += u64::from(copies));
        }
        let is_shown = |mark: &&Mark| match mark.owner {
            Owner::Part(part) => counts.contains_key(&part),
            owner => sheets.iter().any(|sheet| shows(sheet, owner)),
        };
        let shown: Vec<&str> =
            self.report.rules.marks.iter().filter(is_shown).map(|mark| mark.label.as_str()).collect();
        let mut entries = mark_entries(&self.report.rules.marks);
        entries.retain(|entry| shown.contains(&entry.label.as_str()));
        let mut add = |label: String, style: Style| entries.push(Entry { label, style, is_arrow: false });
        if sheets.iter().any(|sheet| !sheet.offcuts.is_empty()) {
            add("offcut".into(), offcut_style(1.0));
        }
        if sheets.iter().any(|sheet| !sheet.cuts.is_empty()) {
            add("cuts, in sawing order".into(), Style::filled(PAPER, 1.0).stroked(SAW, 1.2));
        }
        for (&part, count) in counts.iter().take(most) {
            add(
                format!("#{} {} × {count}", part + 1, self.job.parts[part].id),
                Style::filled(part_colour(part), 1.0).stroked(INK, 0.6),
            );
        }
        if counts.len() > most {
            add(format!("and {} more", counts.len() - most), Style::default());
        }
        entries
    }

    fn part(&self, part: usize) -> &(Arc<Artwork>, Spot) {
        self.parts[part].get_or_init(|| (self.report.job.artwork(part), Spot::find(&self.job.parts[part].shape)))
    }

    pub fn sheet(&self, sheet: &Sheet, unit: f64, detail: Detail) -> Picture {
        let stock = self.stock(sheet);
        let shapes: Vec<Shape> = sheet.placements.iter().map(|placement| placement.shape(self.job)).collect();
        let placed_spot = |placement: &Placement| placement.pose.transform().apply(self.part(placement.part).1.at);
        let inner: Vec<_> = sheet.placements.iter().map(placed_spot).collect();
        let order = cutting_order(&shapes, &inner);
        let (mut items, mut stock_marks, mut part_marks, mut labels) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        if detail == Detail::Full {
            stock_marks =
                self.marks(|owner| shows(sheet, owner), Transform::turn(0.0, false), &stock, None, 1.5 * unit);
        }
        if detail != Detail::Bare {
            let offcuts = sheet.offcuts.iter().map(|offcut| Item::shape(offcut, offcut_style(unit))).collect();
            let material = Item::shape(&stock, Style::filled(STOCK, 1.0).stroked(STOCK_EDGE, 1.2 * unit));
            items.extend([Item::Annotation("stock", vec![material]), Item::Annotation("offcuts", offcuts)]);
        }
        let opacity = (detail == Detail::Full).then_some(if stock_marks.is_empty() { 1.0 } else { 0.8 });
        items.push(Item::Annotation("marks", stock_marks));
        for index in order {
            let (placement, shape) = (&sheet.placements[index], &shapes[index]);
            items.extend(self.placed(placement, opacity, unit));
            if detail != Detail::Bare {
                let room = Room::new(shape, Spot { at: inner[index], ..self.part(placement.part).1 });
                let size = (!sheet.cuts.is_empty()).then(|| self.size(shape.bounds()));
                let label = self.label(placement.part, &room, size.as_deref(), unit, detail);
                let is_own = |owner| detail == Detail::Full && owner == Owner::Part(placement.part);
                part_marks.extend(self.marks(is_own, placement.pose.transform(), shape, Some(&label), unit));
                labels.extend(label.items);
            }
        }
        if detail != Detail::Bare {
            for offcut in sheet.offcuts.iter().flat_map(Shape::pieces) {
                labels.extend(
                    Room::new(&offcut, Spot::find(&offcut))
                        .write(&["offcut", &self.size(offcut.bounds())], LARGEST_LABEL * unit)
                        .items,
                );
            }
            let annotations = [("marks", part_marks), ("labels", labels), ("cuts", saw_cuts(sheet, unit, detail))];
            items.extend(annotations.map(|(name, items)| Item::Annotation(name, items)));
        }
        items.retain(|item| !matches!(item, Item::Annotation(_, items) if items.is_empty()));
        Picture { items, bounds: stock.bounds() }
    }

    /// Marks first and the outline last: a part that has come loose can no longer be worked on.
    fn placed(&self, placement: &Placement, opacity: Option<f64>, unit: f64) -> Vec<Item> {
        let artwork = self.part(placement.part).0.mapped(placement.pose.transform().into());
        let stroke =
            |path: &Path, width: f64| Style { stroke: Some((path.pen.clone(), width * unit)), ..Style::default() };
        let joined = |paths: &[Path]| paths.iter().flat_map(|path| path.curves.iter().cloned()).collect::<Vec<_>>();
        let subpaths = || artwork.contours().map(|contour| joined(contour)).collect();
        let fill = opacity.map(|opacity| (part_colour(placement.part), opacity));
        let mut items: Vec<Item> =
            artwork.marks.iter().map(|path| Item::Lines(vec![path.curves.clone()], stroke(path, 0.6))).collect();
        items.extend(artwork.texts.iter().cloned().map(Item::Text));
        let (first, id) = (&artwork.outline[0], self.job.parts[placement.part].id.clone());
        if items.is_empty() && artwork.contours().flatten().all(|path| path.pen == first.pen) {
            return vec![Item::Part(id, vec![Item::Lines(subpaths(), Style { fill, ..stroke(first, 0.8) })])];
        }
        let runs = artwork.contours().flat_map(|contour| contour.chunk_by(|a, b| a.pen == b.pen));
        items.extend(runs.map(|run| Item::Lines(vec![joined(run)], stroke(&run[0], 0.8))));
        let ground = fill.map(|_| Item::Lines(subpaths(), Style { fill, ..Style::default() }));
        vec![Item::Annotation("fill", ground.into_iter().collect()), Item::Part(id, items)]
    }

    /// The id, or where that would be too small to read, the part's number in the legend.
    fn label(&self, part: usize, room: &Room, size: Option<&str>, unit: f64, detail: Detail) -> Label {
        let (id, number) = (self.job.parts[part].id.as_str(), format!("#{}", part + 1));
        let short = if detail == Detail::Full && number.len() < id.len() { number.as_str() } else { id };
        let in_one_line = size.map(|size| format!("{short} · {size}"));
        let with_size = size
            .into_iter()
            .flat_map(|size| [vec![id, size], vec![short, size]])
            .chain(in_one_line.iter().map(|line| vec![line.as_str()]));
        let mut choices = with_size.chain([vec![id]]);
        let legible = choices.find(|lines| room.fit(lines, LARGEST_LABEL * unit).0 >= SMALLEST_LABEL * unit);
        room.write(&legible.unwrap_or(vec![short]), LARGEST_LABEL * unit)
    }

    /// Regions are cut to `within`, which is already in place.
    fn marks(
        &self,
        is_owner: impl Fn(Owner) -> bool,
        transform: Transform,
        within: &Shape,
        label: Option<&Label>,
        unit: f64,
    ) -> Vec<Item> {
        let draw = |mark: &Mark| {
            let style = self.marks.iter().find(|entry| entry.label == mark.label)?.style_at(unit);
            match mark.form {
                MarkForm::Region(ref region) => {
                    Some(Item::shape(&region.transformed(transform).intersection(within), style))
                }
                MarkForm::Arrow { from, to, one_way } => {
                    let ends = [from, to].map(|end| transform.apply(end));
                    let [from, to] = label.filter(|_| from != to).map_or(ends, |label| label.clear_of(ends));
                    (from != to).then(|| arrow(from, to, one_way, unit, &style))
                }
            }
        };
        self.report.rules.marks.iter().filter(|mark| is_owner(mark.owner)).filter_map(draw).collect()
    }
}

/// A mark of the job as a whole is on every sheet.
fn shows(sheet: &Sheet, owner: Owner) -> bool {
    owner == Owner::Stock(sheet.stock) || owner == Owner::Job
}

fn offcut_style(unit: f64) -> Style {
    Style::filled(OFFCUT, 0.1).stroked(OFFCUT, unit).dashed()
}

fn saw_cuts(sheet: &Sheet, unit: f64, detail: Detail) -> Vec<Item> {
    let width = |stage: u32| unit * if stage <= 1 { 1.8 } else { 1.0 };
    let mut items: Vec<Item> = sheet
        .cuts
        .iter()
        .map(|cut| Item::line(cut.from, cut.to, Style::default().stroked(SAW, width(cut.stage))))
        .collect();
    let radius = unit * if sheet.cuts.len() < 100 { 8.0 } else { 5.5 };
    let mut taken = Vec::new();
    for (cut, number) in sheet.cuts.iter().zip(1..) {
        // Near where the saw enters, or further along if another number is there.
        let length = cut.from.distance(cut.to).max(unit);
        let mut places = (1..=6).map(|step| {
            cut.from.towards(cut.to, (f64::from(step) * 2.2 * radius / length).min(0.5 + 0.06 * f64::from(step - 1)))
        });
        let first = places.clone().next().unwrap_or(cut.from);
        let at = places
            .find(|place| taken.iter().rev().take(200).all(|&other| place.distance(other) > 2.0 * radius))
            .unwrap_or(first);
        taken.push(at);
        if detail == Detail::Full {
            let disc = Curve::Arc(EllipticArc::ellipse(at, radius, radius));
            items.push(Item::Lines(vec![vec![disc]], Style::filled(PAPER, 1.0).stroked(SAW, 0.8 * unit)));
        }
        items.push(Item::text(number.to_string(), at, radius * if number < 100 { 1.15 } else { 0.9 }, 1, SAW));
    }
    items
}
