//! The report as a PDF on A4: the figures and tables, a page for each sheet, then the cuts for a saw.

mod canvas;
mod fonts;

use super::tables::{self, Cell, Table};
use crate::curves::Affine;
use crate::drawing::Colour;
use crate::picture::{Detail, FAINT_INK, INK, Item, Painter, Style, flow, text_width};
use marquetry_geometry::{Bounds, Point, Shape, Vector};
use marquetry_model::Sheet;

/// In points.
const PAGE: Vector = Vector::new(842.0, 595.0);
const AREA: Bounds = Bounds::new(36.0, 40.0, 806.0, 559.0);
const TEXT_SIZE: f64 = 9.0;
const ROW: f64 = 14.0;
const RULE: Colour = Colour::Rgb([0xe1, 0xe4, 0xe8]);

/// Pages that fill from the top.
struct Pages {
    done: Vec<Vec<Item>>,
    items: Vec<Item>,
    top: f64,
}

pub(super) fn document(painter: &Painter) -> Vec<u8> {
    let (title, sheets) = (tables::title(painter), painter.report.sheets().collect::<Vec<_>>());
    let mut pages = Pages { done: Vec::new(), items: Vec::new(), top: AREA.max.y };
    pages.heading(&title, 20.0);
    pages.summary(&tables::summary(painter));
    tables::overview(painter).iter().for_each(|table| pages.table(table));
    for &(index, sheet) in &sheets {
        pages.turn();
        pages.heading(&painter.caption(index, sheet), 13.0);
        pages.sheet(painter, sheet);
    }
    pages.turn();
    pages.table(&tables::cuts(painter, &sheets));
    pages.turn();
    let count = pages.done.len();
    for (page, number) in pages.done.iter_mut().zip(1..) {
        page.push(Item::text(shortened(&title, 600.0 / 8.0), Point::new(AREA.min.x, 24.0), 8.0, 0, FAINT_INK));
        page.push(Item::text(format!("{number} / {count}"), Point::new(AREA.max.x, 24.0), 8.0, 2, FAINT_INK));
    }
    canvas::document(&pages.done, PAGE, &title)
}

/// At most `width` font sizes wide.
fn shortened(text: &str, width: f64) -> String {
    let mut used = 0.0;
    let fitting = text.chars().take_while(|letter| {
        used += text_width(letter.encode_utf8(&mut [0; 4]));
        used <= width - 1.0
    });
    if text_width(text) <= width + 1e-6 { text.into() } else { fitting.chain(['…']).collect() }
}

impl Pages {
    fn turn(&mut self) {
        self.done.extend((!self.items.is_empty()).then(|| std::mem::take(&mut self.items)));
        self.top = AREA.max.y;
    }

    fn heading(&mut self, text: &str, size: f64) {
        let size = size.min(AREA.width() / text_width(text));
        self.items.push(Item::text(text, Point::new(AREA.min.x, self.top - 0.5 * size), size, 0, INK));
        self.top -= 1.6 * size;
    }

    fn summary(&mut self, figures: &[(&str, String)]) {
        let mut x = AREA.min.x;
        for (name, value) in figures {
            self.items.push(Item::text(*name, Point::new(x, self.top - 6.0), TEXT_SIZE, 0, FAINT_INK));
            self.items.push(Item::text(value, Point::new(x, self.top - 21.0), 13.0, 0, INK));
            x += (text_width(name) * TEXT_SIZE).max(text_width(value) * 13.0) + 26.0;
        }
        self.top -= 46.0;
    }

    fn table(&mut self, table: &Table) {
        const GAP: f64 = 22.0;
        let column = |index: usize| table.rows.iter().map(move |row| &row[index]);
        let natural = |index: usize| {
            column(index).map(|cell| text_width(&cell.to_string())).fold(text_width(table.headings[index]), f64::max)
        };
        let mut widths: Vec<f64> = (0..table.headings.len()).map(|index| natural(index) * TEXT_SIZE).collect();
        let room = AREA.width() - GAP * (widths.len() - 1) as f64;
        let mut widest = room;
        while widths.iter().sum::<f64>() > room {
            widest *= 0.95;
            widths.iter_mut().for_each(|width| *width = width.min(widest));
        }
        let columns: Vec<(f64, bool)> =
            widths.into_iter().enumerate().map(|(index, width)| (width, column(index).any(Cell::is_number))).collect();
        let headings: Vec<Cell> = table.headings.iter().map(|&heading| Cell::Text(heading.into())).collect();
        for (index, row) in table.rows.iter().enumerate() {
            if self.top < AREA.min.y + ROW * if index == 0 { 5.0 } else { 1.0 } {
                self.turn();
            }
            if index == 0 || self.items.is_empty() {
                self.heading(&table.title, 12.0);
                self.row(&headings, &columns, GAP, FAINT_INK);
            }
            self.row(row, &columns, GAP, INK);
        }
        self.top -= 1.3 * ROW;
    }

    /// Each column has its width, and whether it is set to the right.
    fn row(&mut self, cells: &[Cell], columns: &[(f64, bool)], gap: f64, colour: Colour) {
        let (mut x, y) = (AREA.min.x, self.top - ROW / 2.0);
        for (cell, &(width, is_right)) in cells.iter().zip(columns) {
            if let Cell::Key(_, colour) = cell {
                let swatch = Shape::rectangle(Bounds::new(x - 2.0, y - 5.5, x + width + 4.0, y + 5.5));
                self.items.push(Item::shape(&swatch, Style::filled(*colour, 1.0)));
            }
            let at = Point::new(if is_right { x + width } else { x }, y);
            self.items.push(Item::text(
                shortened(&cell.to_string(), width / TEXT_SIZE),
                at,
                TEXT_SIZE,
                2 * u8::from(is_right),
                colour,
            ));
            x += width + gap;
        }
        self.top -= ROW;
        self.items.push(Item::line(
            Point::new(AREA.min.x, self.top),
            Point::new(x - gap, self.top),
            Style::default().stroked(RULE, 0.5),
        ));
    }

    fn sheet(&mut self, painter: &Painter, sheet: &Sheet) {
        let entries = painter.legend(&[sheet], 60);
        let depth = flow(&entries, Point::ORIGIN, AREA.width(), 8.0).1;
        let bounds = painter.stock(sheet).bounds();
        let height = (self.top - AREA.min.y - depth - 10.0).max(200.0);
        let scale = (AREA.width() / bounds.width()).min(height / bounds.height());
        let map = Affine { origin: Point::new(AREA.min.x, self.top), ..Affine::scale(scale, scale) };
        let map = Affine::shift(Vector::new(-bounds.min.x, -bounds.max.y)).then(map);
        let picture = painter.sheet(sheet, 0.68 / scale, Detail::Full).mapped(map);
        self.items.extend(picture.items);
        self.items.extend(flow(&entries, Point::new(AREA.min.x, picture.bounds.min.y - 10.0), AREA.width(), 8.0).0);
    }
}
