//! The report as one web page with no script and no outside resource.

use super::svg::{escaped, inline};
use super::tables::{self, Cell, Table};
use crate::picture::{Detail, Item, Painter, flow};
use marquetry_geometry::Vector;
use std::fmt::Write;

const STYLE: &str = "
body { font: 15px/1.45 Helvetica, Arial, sans-serif; color: #22272e; max-width: 1200px; margin: 2em auto; padding: 0 1.5em }
h1 { font-size: 1.8em; margin: 0 0 .6em } h2 { font-size: 1.1em; margin: 2em 0 .6em; break-after: avoid }
dl { display: flex; flex-wrap: wrap; gap: 1em 2.5em; margin: 0 } dt { color: #666e78; font-size: .85em } dd { margin: 0; font-size: 1.3em }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .25em 1.5em .25em 0; text-align: left; border-bottom: 1px solid #e1e4e8 } th { color: #666e78; font-weight: normal }
.number { text-align: right } .key { padding: .1em .5em; border-radius: 3px }
svg { display: block; width: 100%; max-height: 90vh } [data-part]:hover { opacity: .75 }
@page { size: landscape } @media print { body { margin: 0; print-color-adjust: exact } section { break-before: page } }
";

pub(super) fn document(painter: &Painter) -> String {
    let title = escaped(&tables::title(painter));
    let mut page = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>{STYLE}</style>\n</head>\n<body>\n<h1>{title}</h1>\n<dl>\n"
    );
    for (name, value) in tables::summary(painter) {
        let _ = writeln!(page, "<div><dt>{name}</dt><dd>{value}</dd></div>");
    }
    page.push_str("</dl>\n");
    tables::overview(painter).iter().for_each(|table| write_table(&mut page, table));
    for (index, sheet) in painter.report.sheets() {
        let unit = painter.unit(sheet);
        let mut picture = painter.sheet(sheet, unit, Detail::Full);
        let (corner, width) =
            (picture.bounds.min - Vector::new(0.0, 12.0 * unit), picture.bounds.width().max(1000.0 * unit));
        let (legend, depth) = flow(&painter.legend(&[sheet], 150), corner, width, 13.0 * unit);
        picture.items.push(Item::Annotation("legend", legend));
        (picture.bounds.min.y, picture.bounds.max.x) = (corner.y - depth, corner.x + width);
        picture.bounds = picture.bounds.grown(10.0 * unit);
        let _ = write!(page, "<section>\n<h2>{}</h2>\n{}", escaped(&painter.caption(index, sheet)), inline(&picture));
        write_table(&mut page, &tables::cuts(painter, &[(index, sheet)]));
        page.push_str("</section>\n");
    }
    page + "</body>\n</html>\n"
}

fn write_table(page: &mut String, table: &Table) {
    if table.rows.is_empty() {
        return;
    }
    let class =
        |column: usize| if table.rows.iter().any(|row| row[column].is_number()) { " class=\"number\"" } else { "" };
    let classes: Vec<&str> = (0..table.headings.len()).map(class).collect();
    let _ = write!(page, "<h2>{}</h2>\n<table>\n<thead><tr>", escaped(&table.title));
    page.extend(table.headings.iter().zip(&classes).map(|(heading, class)| format!("<th{class}>{heading}</th>")));
    page.push_str("</tr></thead>\n");
    for row in &table.rows {
        page.push_str("<tr>");
        page.extend(row.iter().zip(&classes).map(|(cell, class)| match cell {
            Cell::Key(_, colour) => {
                format!("<td><span class=\"key\" style=\"background: {colour}\">{cell}</span></td>")
            }
            _ => format!("<td{class}>{}</td>", escaped(&cell.to_string())),
        }));
        page.push_str("</tr>\n");
    }
    page.push_str("</table>\n");
}
