//! The report as one web page with no script and no outside resource.

use super::svg::{escaped, inline};
use super::tables::{Cell, Table};
use super::{overview, sawing};
use crate::picture::{Diagram, Item, Painter, Picture, flow, with_own_direction};
use marquetry_geometry::{Bounds, Point, Vector};
use marquetry_model::Sheet;
use std::fmt::Write;

const STYLE: &str = "
body { font: 15px/1.45 Helvetica, Arial, sans-serif; color: #22272e; max-width: 1200px; margin: 2em auto; padding: 0 1.5em }
h1 { font-size: 1.8em; margin: 0 0 .6em } h2 { font-size: 1.1em; margin: 2em 0 .6em; break-after: avoid }
dl { display: flex; flex-wrap: wrap; gap: 1em 2.5em; margin: 0 } dt { color: #666e78; font-size: .85em } dd { margin: 0; font-size: 1.3em }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .25em 1.5em .25em 0; text-align: left; border-bottom: 1px solid #e1e4e8 } th { color: #666e78; font-weight: normal }
.number { text-align: right } .key { padding: .1em .5em; border-radius: 3px }
.note { color: #666e78; font-size: .85em; margin: .4em 0 } .warning { color: #b71c1c }
.sheet { display: flex; gap: 1.5%; align-items: flex-start } .sheet > div { flex: none } .sheet table { font-size: .85em }
svg { display: block; width: 100%; break-inside: avoid } [data-part]:hover { opacity: .75 }
@page { size: landscape } @media print { body { margin: 0; print-color-adjust: exact } section { break-before: page } }
";

/// In the diagrams' points: the width of the page, and the room for a sheet by itself and beside its steps.
const WIDTH: f64 = 760.0;
const ROOM: Vector = Vector::new(WIDTH, 420.0);
const ROOM_BESIDE_STEPS: Vector = Vector::new(490.0, 400.0);

pub(super) fn document(painter: &Painter, stamp: Option<&str>) -> String {
    let title = shown(&overview::title(painter));
    let sheets = painter.sheets();
    let mut page = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>{STYLE}</style>\n</head>\n<body>\n<h1>{title}</h1>\n\
         <p class=\"note\">{}</p>\n<dl>\n",
        shown(&painter.materials_and_date(&sheets))
    );
    for (name, value) in overview::summary(painter) {
        let _ = writeln!(page, "<div><dt>{name}</dt><dd>{value}</dd></div>");
    }
    page.push_str("</dl>\n");
    page.extend(painter.warnings.iter().map(|text| format!("<p class=\"warning\">Warning: {}</p>\n", shown(text))));
    overview::tables(painter).iter().for_each(|table| write_table(&mut page, table));
    sheets.iter().for_each(|&(index, sheet)| write_sheet(&mut page, painter, index, sheet));
    page.extend(stamp.map(|stamp| format!("<!-- {stamp} -->\n")));
    page + "</body>\n</html>\n"
}

fn shown(text: &str) -> String {
    escaped(&with_own_direction(text))
}

fn write_sheet(page: &mut String, painter: &Painter, index: usize, sheet: &Sheet) {
    let _ = writeln!(page, "<section>\n<h2>{}</h2>", shown(&painter.caption(index, sheet)));
    let _ = writeln!(page, "<p class=\"note\">{}</p>", shown(&painter.materials_and_date(&[(index, sheet)])));
    page.extend(painter.alert().map(|alert| format!("<p class=\"note warning\">{}</p>\n", shown(&alert))));
    let steps = sawing::steps(painter, sheet);
    let room = if steps.is_empty() { ROOM } else { ROOM_BESIDE_STEPS };
    let Diagram { picture, rows } = Diagram::new(painter, sheet, room);
    let _ = writeln!(page, "<div class=\"sheet\"><div style=\"width: {:.1}%\">", 100.0 * room.x / WIDTH);
    let windows: Vec<Bounds> = rows.iter().map(|row| row.0).collect();
    for (element, (window, note)) in inline(&picture, &windows, &format!("sheet-{}", index + 1)).iter().zip(rows) {
        page.extend(note.map(|note| format!("<p class=\"note\">{note}</p>\n")));
        let _ = writeln!(page, "<div style=\"width: {:.1}%\">{element}</div>", 100.0 * window.width() / room.x);
    }
    let (legend, depth) = flow(&painter.legend(&[sheet], 150), Point::new(6.0, 0.0), room.x - 6.0, 8.0);
    let bounds = Bounds::new(0.0, -depth - 2.0, room.x, 4.0);
    let legend = Picture { items: vec![Item::Annotation("legend", legend)], bounds };
    page.extend(inline(&legend, &[bounds], &format!("legend-{}", index + 1)));
    page.push_str("</div>\n");
    if !steps.is_empty() {
        let _ = writeln!(page, "<table>\n<thead><tr><th>Cut</th><th>Step, in {}</th></tr></thead>", painter.job.units);
        let row =
            |step: sawing::Step| format!("<tr><td>{}</td><td>{}</td></tr>\n", step.cuts, shown(&step.instruction));
        page.extend(steps.into_iter().map(row));
        page.push_str("</table>\n");
    }
    page.push_str("</div>\n</section>\n");
}

fn write_table(page: &mut String, table: &Table) {
    let class =
        |column: usize| if table.rows.iter().any(|row| row[column].is_number()) { " class=\"number\"" } else { "" };
    let classes: Vec<&str> = (0..table.headings.len()).map(class).collect();
    let _ = write!(page, "<h2>{}</h2>\n<table>\n<thead><tr>", escaped(&table.title));
    page.extend(
        table.headings.iter().zip(&classes).map(|(heading, class)| format!("<th{class}>{}</th>", shown(heading))),
    );
    page.push_str("</tr></thead>\n");
    for row in &table.rows {
        page.push_str("<tr>");
        page.extend(row.iter().zip(&classes).map(|(cell, class)| match cell {
            Cell::Key(_, colour) => {
                format!("<td><span class=\"key\" style=\"background: {colour}\">{cell}</span></td>")
            }
            _ => format!("<td{class}>{}</td>", shown(&cell.to_string())),
        }));
        page.push_str("</tr>\n");
    }
    page.push_str("</table>\n");
}
