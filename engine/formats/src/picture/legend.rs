//! The colours of parts and marks, and the legend that explains them.

use super::{INK, Item, Style, shortened, text_width};
use crate::drawing::Colour;
use marquetry_geometry::{Bounds, Point, Shape, Vector};
use marquetry_model::{Mark, MarkForm, Owner};

/// From mild to alarming.
const STOCK_REGIONS: [[u8; 3]; 6] =
    [[240, 200, 70], [240, 140, 40], [205, 60, 50], [130, 60, 150], [110, 80, 50], [60, 60, 60]];
const PART_REGIONS: [[u8; 3]; 4] = [[30, 90, 170], [20, 130, 110], [110, 70, 170], [70, 80, 90]];
const ARROWS: [[u8; 3]; 3] = [[150, 110, 60], [60, 100, 150], [150, 60, 110]];
const GRID: Colour = Colour::Rgb([110, 110, 125]);
const POINT: Colour = Colour::Rgb([190, 30, 40]);

pub(crate) struct Entry {
    pub label: String,
    pub style: Style,
    pub is_arrow: bool,
}

/// Neighbours in the job's list get hues far apart.
pub(crate) fn part_colour(part: usize) -> Colour {
    let saturation = [0.36, 0.27, 0.44][part / 8 % 3];
    Colour::Rgb(Colour::from_hue((205.0 + 137.508 * part as f64) % 360.0, saturation, 0.93))
}

/// An entry for each label, with strokes one unit wide.
pub(super) fn mark_entries(marks: &[Mark]) -> Vec<Entry> {
    let (mut entries, mut counts) = (Vec::<Entry>::new(), [0; 3]);
    for mark in marks {
        if entries.iter().any(|entry| entry.label == mark.label) {
            continue;
        }
        let is_arrow = matches!(mark.form, MarkForm::Arrow { .. });
        let kind = if is_arrow { 2 } else { usize::from(matches!(mark.owner, Owner::Part(_))) };
        let palette = [&STOCK_REGIONS[..], &PART_REGIONS, &ARROWS][kind];
        let colour = Colour::Rgb(palette[counts[kind] % palette.len()]);
        counts[kind] += 1;
        let style = match kind {
            _ if matches!(mark.form, MarkForm::Grid { .. }) => Style::default().stroked(GRID, 0.25),
            _ if matches!(mark.form, MarkForm::Point(_)) => Style::filled(POINT, 1.0),
            0 => Style::filled(colour, 0.55).stroked(colour, 0.6),
            1 => Style::filled(colour, 0.16).stroked(colour, 0.7).dashed(),
            _ => Style::default().stroked(colour, 1.0),
        };
        entries.push(Entry { label: mark.label.clone(), style, is_arrow });
    }
    entries
}

impl Entry {
    pub fn style_at(&self, unit: f64) -> Style {
        let mut style = self.style.clone();
        style.scale(unit);
        style
    }
}

pub(super) fn dot(at: Point, unit: f64, style: Style) -> Item {
    let corners =
        [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]].map(|[x, y]| at + Vector::new(x, y) * (3.0 * unit));
    Item::shape(&Shape::new(corners.into(), []), style)
}

/// The lines of a grid within `bounds`. Of lines that would run together, only every so many are drawn.
pub(super) fn grid(origin: Point, repeat: Vector, bounds: Bounds, unit: f64, mut style: Style) -> Item {
    // Few lines can be bolder than many.
    style.scale((repeat.x.max(repeat.y) / (30.0 * unit)).clamp(1.0, 6.0));
    let places = |origin: f64, repeat: f64, least: f64, most: f64| {
        let step = repeat * (3.0 * unit / repeat).ceil();
        let first = origin + ((least - origin) / step).ceil() * step;
        (0..).map(move |index| first + f64::from(index) * step).take_while(move |&place| place <= most)
    };
    let Bounds { min, max } = bounds;
    let upright = places(origin.x, repeat.x, min.x, max.x).map(|x| [Point::new(x, min.y), Point::new(x, max.y)]);
    let level = places(origin.y, repeat.y, min.y, max.y).map(|y| [Point::new(min.x, y), Point::new(max.x, y)]);
    Item::Lines(upright.chain(level).map(|[from, to]| vec![crate::curves::Curve::line(from, to)]).collect(), style)
}

pub(super) fn arrow(from: Point, to: Point, one_way: bool, unit: f64, style: &Style) -> Item {
    let head = |tip: Point, tail: Point| {
        let back = (tail - tip) * (7.0 * unit / tip.distance(tail)).min(0.3);
        [0.45, -0.45].map(|spread| [tip, tip + back + Vector::new(-back.y, back.x) * spread])
    };
    let heads = head(to, from).into_iter().chain(head(from, to).into_iter().filter(|_| !one_way));
    Item::Lines(
        heads.chain([[from, to]]).map(|[from, to]| vec![crate::curves::Curve::line(from, to)]).collect(),
        style.clone(),
    )
}

/// Entries in rows of `width` from the top left `corner`, in text of `size`; and the height that they take.
pub(crate) fn flow(entries: &[Entry], corner: Point, width: f64, size: f64) -> (Vec<Item>, f64) {
    let (mut items, mut x, mut rows) = (Vec::new(), 0.0, 1.0);
    for entry in entries {
        let label = shortened(&entry.label, (width / size - 2.0) / 1.15);
        let needed = size * (2.0 + 1.15 * text_width(&label));
        if x > 0.0 && x + needed > width {
            (x, rows) = (0.0, rows + 1.0);
        }
        let (at, style) = (corner + Vector::new(x, (0.8 - 1.6 * rows) * size), entry.style_at(size / 12.0));
        let swatch = Bounds::new(at.x, at.y - 0.45 * size, at.x + 1.5 * size, at.y + 0.45 * size);
        items.push(match entry.is_arrow {
            true => arrow(at, at + Vector::new(1.5 * size, 0.0), false, size / 12.0, &style),
            false => Item::shape(&Shape::rectangle(swatch), style),
        });
        items.push(Item::text(label, at + Vector::new(2.0 * size, 0.0), size, 0, INK));
        x += needed + 1.3 * size;
    }
    (items, if entries.is_empty() { 0.0 } else { 1.6 * size * rows })
}
