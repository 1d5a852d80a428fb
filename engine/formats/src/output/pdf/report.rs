//! The report on A4: the figures and tables, then each sheet, with a saw's steps beside it.

use super::canvas::{Document, Inset, Page};
use crate::drawing::Colour;
use crate::output::overview;
use crate::output::sawing::{self, Step};
use crate::output::tables::{Cell, Table};
use crate::picture::{
    Diagram, FAINT_INK, INK, Item, Painter, Style, WARNING, flow, isolated, shortened, text_width, wrapped,
};
use marquetry_geometry::{Bounds, Point, Shape, Vector};
use marquetry_model::Sheet;

/// In points.
const PAGE: Vector = Vector::new(842.0, 595.0);
const AREA: Bounds = Bounds::new(36.0, 48.0, 806.0, 559.0);
const TEXT_SIZE: f64 = 9.0;
/// For legends, steps and the foot of a page.
const SMALL_SIZE: f64 = 8.0;
/// From one line of text to the next, in font sizes.
const LEADING: f64 = 1.25;
const ROW_PADDING: f64 = 3.0;
const COLUMN_GAP: f64 = 16.0;
const MOST_LINES_IN_A_CELL: usize = 8;
const STEPS_WIDTH: f64 = 250.0;
const STEP_NUMBER_WIDTH: f64 = 38.0;
const RULE: Colour = Colour::Rgb([0xe1, 0xe4, 0xe8]);

/// Pages that fill from the top.
struct Pages<'a> {
    painter: &'a Painter<'a>,
    document: Document,
    /// Each with the date and the materials that it is about.
    done: Vec<(Page, String)>,
    page: Page,
    subject: String,
    top: f64,
}

pub(crate) fn report(painter: &Painter, stamp: Option<&str>) -> Vec<u8> {
    let title = overview::title(painter);
    let sheets = painter.sheets();
    let subject = painter.materials_and_date(&sheets);
    let document = Document::new();
    let mut pages = Pages { painter, document, done: Vec::new(), page: Page::default(), subject, top: AREA.max.y };
    pages.heading(&title, 20.0);
    pages.summary(&overview::summary(painter));
    pages.warnings();
    overview::tables(painter).iter().for_each(|table| pages.table(table));
    sheets.iter().for_each(|&(index, sheet)| pages.sheet(index, sheet));
    pages.turn();

    let Pages { mut document, done, .. } = pages;
    let count = done.len();
    let alert = painter.alert();
    for (index, (mut page, subject)) in done.into_iter().enumerate() {
        let foot = |text: &str, y: f64, colour: Colour| {
            let line = shortened(text, (AREA.width() - 50.0) / SMALL_SIZE);
            Item::text(line, Point::new(AREA.min.x, y), SMALL_SIZE, 0, colour)
        };
        page.items.extend(alert.as_ref().map(|alert| foot(alert, 36.0, WARNING)));
        page.items.push(foot(&format!("{} · {subject}", isolated(&shortened(&title, 30.0))), 24.0, FAINT_INK));
        let number = format!("{} / {count}", index + 1);
        page.items.push(Item::text(number, Point::new(AREA.max.x, 24.0), SMALL_SIZE, 2, FAINT_INK));
        document.add(&page);
    }
    document.finish(&title, stamp)
}

impl Pages<'_> {
    fn is_blank(&self) -> bool {
        self.top == AREA.max.y
    }

    fn turn(&mut self) {
        if !self.is_blank() {
            self.done.push((Page { size: PAGE, ..std::mem::take(&mut self.page) }, self.subject.clone()));
        }
        self.top = AREA.max.y;
    }

    fn make_room(&mut self, height: f64) {
        if self.top - height < AREA.min.y {
            self.turn();
        }
    }

    /// Lines under one another from `corner`, which is their top left, or their top right if `is_right`.
    fn write(&mut self, lines: &[String], corner: Point, size: f64, is_right: bool, colour: Colour) {
        for (index, line) in lines.iter().enumerate().filter(|(_, line)| !line.is_empty()) {
            let at = corner - Vector::new(0.0, (index as f64 + 0.5) * LEADING * size);
            self.page.items.push(Item::text(line, at, size, 2 * u8::from(is_right), colour));
        }
    }

    fn paragraph(&mut self, lines: &[String], size: f64, colour: Colour) {
        let height = lines.len() as f64 * LEADING * size;
        self.make_room(height);
        self.write(lines, Point::new(AREA.min.x, self.top), size, false, colour);
        self.top -= height + 0.3 * size;
    }

    fn heading(&mut self, text: &str, size: f64) {
        self.paragraph(&wrapped(text, AREA.width() / size, 2), size, INK);
    }

    fn summary(&mut self, figures: &[(&str, String)]) {
        let mut x = AREA.min.x;
        for (name, value) in figures {
            let width = (text_width(name) * TEXT_SIZE).max(text_width(value) * 13.0);
            if x + width > AREA.max.x {
                x = AREA.min.x;
                self.top -= 36.0;
            }
            self.page.items.push(Item::text(*name, Point::new(x, self.top - 6.0), TEXT_SIZE, 0, FAINT_INK));
            self.page.items.push(Item::text(value, Point::new(x, self.top - 21.0), 13.0, 0, INK));
            x += width + 24.0;
        }
        self.top -= 42.0;
    }

    fn warnings(&mut self) {
        for warning in &self.painter.warnings {
            self.paragraph(&wrapped(&format!("Warning: {warning}"), AREA.width() / TEXT_SIZE, 8), TEXT_SIZE, WARNING);
        }
        self.top -= 4.0;
    }

    /// A table with more columns than fit goes on in another, which repeats the first two.
    fn table(&mut self, table: &Table) {
        const MOST_FURTHER_COLUMNS: usize = 10;
        let further: Vec<usize> = (2..table.headings.len()).collect();
        further.chunks(MOST_FURTHER_COLUMNS).for_each(|shown| self.columns(table, &[&[0, 1], shown].concat()));
    }

    fn columns(&mut self, table: &Table, shown: &[usize]) {
        let cells = |index: usize| table.rows.iter().map(move |row| &row[index]);
        let column = |&index: &usize| {
            let widths = cells(index).map(|cell| text_width(&cell.to_string()));
            let width = TEXT_SIZE * widths.fold(text_width(&table.headings[index]), f64::max);
            Column { index, width, is_right: cells(index).any(Cell::is_number) }
        };
        let mut columns: Vec<Column> = shown.iter().map(column).collect();
        let room = AREA.width() - COLUMN_GAP * (columns.len() - 1) as f64;
        let mut widest = room;
        while columns.iter().map(|column| column.width).sum::<f64>() > room {
            widest *= 0.95;
            columns.iter_mut().for_each(|column| column.width = column.width.min(widest));
        }
        let headings: Vec<Cell> = table.headings.iter().map(|heading| Cell::Text(heading.clone())).collect();
        for (index, row) in table.rows.iter().enumerate() {
            let height = Column::height(&columns, row);
            self.make_room(height + if index == 0 { 36.0 + Column::height(&columns, &headings) } else { 0.0 });
            if index == 0 || self.is_blank() {
                self.heading(&table.title, 12.0);
                self.row(&headings, &columns, FAINT_INK);
            }
            self.row(row, &columns, INK);
        }
        self.top -= 14.0;
    }

    fn row(&mut self, cells: &[Cell], columns: &[Column], colour: Colour) {
        let mut corner = Point::new(AREA.min.x, self.top - ROW_PADDING / 2.0);
        for column in columns {
            if let Cell::Key(_, colour) = cells[column.index] {
                let swatch = Bounds::new(corner.x - 2.0, corner.y - 11.0, corner.x + column.width + 4.0, corner.y);
                self.page.items.push(Item::shape(&Shape::rectangle(swatch), Style::filled(colour, 1.0)));
            }
            let start = corner + Vector::new(if column.is_right { column.width } else { 0.0 }, 0.0);
            self.write(&column.lines(cells), start, TEXT_SIZE, column.is_right, colour);
            corner.x += column.width + COLUMN_GAP;
        }
        self.top -= Column::height(columns, cells);
        self.rule(AREA.min.x, corner.x - COLUMN_GAP, self.top);
    }

    fn rule(&mut self, left: f64, right: f64, y: f64) {
        self.page.items.push(Item::line(
            Point::new(left, y),
            Point::new(right, y),
            Style::default().stroked(RULE, 0.5),
        ));
    }

    /// As many pages as its rows and its steps take. Where the rows run out first, they are shown again.
    fn sheet(&mut self, index: usize, sheet: &Sheet) {
        let painter = self.painter;
        self.turn();
        self.subject = painter.materials_and_date(&[(index, sheet)]);
        let caption = painter.caption(index, sheet);
        let mut steps = &sawing::steps(painter, sheet)[..];
        let width = AREA.width() - if steps.is_empty() { 0.0 } else { STEPS_WIDTH + COLUMN_GAP };
        // The legend gets a sixth of the page at most; the table of parts has them all.
        let depth_of = |most: usize| flow(&painter.legend(&[sheet], most), Point::ORIGIN, width, SMALL_SIZE).1;
        let most = [80, 60, 45, 30, 20, 10].into_iter().find(|&most| depth_of(most) <= 80.0).unwrap_or(5);
        let legend = painter.legend(&[sheet], most);
        let floor = AREA.min.y + depth_of(most) + 2.0;
        self.heading(&caption, 13.0);
        let Diagram { picture, rows } = Diagram::new(painter, sheet, Vector::new(width, self.top - floor));
        let picture = self.document.store(&picture);
        let mut shown = 0;
        loop {
            steps = self.steps(steps);
            let first = shown;
            loop {
                let (window, note) = &rows[shown % rows.len()];
                if shown > first && (shown % rows.len() == 0 || self.top - window.height() - 10.0 < floor) {
                    break;
                }
                self.write(note.as_slice(), Point::new(AREA.min.x, self.top), SMALL_SIZE, false, FAINT_INK);
                self.top -= if note.is_some() { 8.0 } else { 0.0 };
                let shift = Point::new(AREA.min.x, self.top) - Point::new(window.min.x, window.max.y);
                self.page.insets.push(Inset { picture, window: *window, shift });
                self.top -= window.height();
                shown += 1;
            }
            self.page.items.extend(flow(&legend, Point::new(AREA.min.x, self.top - 2.0), width, SMALL_SIZE).0);
            if steps.is_empty() && shown >= rows.len() {
                return;
            }
            self.turn();
            self.heading(&format!("{caption} (continued)"), 13.0);
        }
    }

    /// Writes those that fit down the right of the page, and returns the others.
    fn steps<'s>(&mut self, mut steps: &'s [Step]) -> &'s [Step] {
        let left = AREA.max.x - STEPS_WIDTH;
        let heading = Step { cuts: "Cut".into(), instruction: format!("Step, in {}", self.painter.job.units) };
        let mut top = self.top;
        let mut write = |step: &Step, colour: Colour| {
            let lines =
                wrapped(&step.instruction, (STEPS_WIDTH - STEP_NUMBER_WIDTH) / SMALL_SIZE, MOST_LINES_IN_A_CELL);
            let height = lines.len() as f64 * LEADING * SMALL_SIZE + ROW_PADDING;
            let fits = top - height >= AREA.min.y;
            if fits {
                let corner = Point::new(left, top - ROW_PADDING / 2.0);
                self.write(std::slice::from_ref(&step.cuts), corner, SMALL_SIZE, false, colour);
                self.write(&lines, corner + Vector::new(STEP_NUMBER_WIDTH, 0.0), SMALL_SIZE, false, colour);
                top -= height;
                self.rule(left, AREA.max.x, top);
            }
            fits
        };
        if !steps.is_empty() {
            write(&heading, FAINT_INK);
        }
        while steps.first().is_some_and(|step| write(step, INK)) {
            steps = &steps[1..];
        }
        steps
    }
}

struct Column {
    /// In the table's rows.
    index: usize,
    width: f64,
    is_right: bool,
}

impl Column {
    fn lines(&self, row: &[Cell]) -> Vec<String> {
        wrapped(&row[self.index].to_string(), self.width / TEXT_SIZE, MOST_LINES_IN_A_CELL)
    }

    fn height(columns: &[Self], row: &[Cell]) -> f64 {
        let lines = columns.iter().map(|column| column.lines(row).len()).max().unwrap_or(1);
        lines as f64 * LEADING * TEXT_SIZE + ROW_PADDING
    }
}
