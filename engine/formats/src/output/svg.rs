//! The layout as a picture, one sheet under the other.

use super::Report;
use marquetry_geometry::{Point, Shape};
use marquetry_model::Measurer;
use std::fmt::Write;

pub(super) fn render(report: &Report, measurer: &Measurer) -> String {
    let (job, mut body, mut width, mut top) = (&report.job.job, String::new(), 0.0, 0.0);
    for (_, sheet) in report.sheets() {
        let stock = job.stock[sheet.stock].shape(measurer.used_end(sheet));
        let bounds = stock.bounds();
        let mut draw = |shape: &Shape, fill: &str| {
            let place = |point: &Point| format!("{} {} ", point.x - bounds.min.x, top + bounds.max.y - point.y);
            let rings = shape.rings().iter().map(|ring| format!("M{}Z", ring.iter().map(place).collect::<String>()));
            let (path, pen) = (rings.collect::<String>(), bounds.longer_side() / 1500.0);
            let _ = writeln!(body, r#"<path d="{path}" fill="{fill}" stroke="black" stroke-width="{pen}"/>"#);
        };
        draw(&stock, "#f4f1ea");
        for placement in &sheet.placements {
            draw(&placement.shape(job), &format!("hsl({},55%,75%)", placement.part * 137 % 360));
        }
        (width, top) = (bounds.width().max(width), top + 1.05 * bounds.height());
    }
    format!("<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {top}\">\n{body}</svg>\n")
}
