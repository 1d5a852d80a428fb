//! Reports, labels and the names of files.

use crate::exports::{at, sawn};
use crate::support::*;
use marquetry_formats::{Diagnostic, Export, JobFile, OutputFormat, Report, may_replace};
use marquetry_model::{Job, Layout, Part, Rules, Sheet, Stock};
use serde_json::json;
use std::path::Path;

/// The contents of a PDF's pages, and of the pictures on them.
pub fn streams(path: &Path) -> Vec<String> {
    let bytes = std::fs::read(path).unwrap();
    let starts = (0..bytes.len()).filter(|&start| bytes[..start].ends_with(b"\nstream\n"));
    let streams = starts.filter_map(|start| miniz_oxide::inflate::decompress_to_vec_zlib(&bytes[start..]).ok());
    streams.map(|stream| String::from_utf8_lossy(&stream).into_owned()).collect()
}

/// Four banded doors on two sheets of oak, and a back on hardboard. No stock has a price.
fn two_materials() -> (JobFile, Layout) {
    let door = Part::rectangle("door", 700.0, 400.0).quantity(4).with("material", "Oak/Ash 19");
    let door = door.with("banding", json!({"left": "ABS", "top": "ABS"})).with("columns", json!({"=Cabinet": "B1"}));
    let back = Part::rectangle("back", 700.0, 600.0).with("material", "HDF 3");
    let job = Job::builder().part(door).part(back).stock(Stock::rectangle("board", 1000.0, 1000.0));
    let mut doors = Sheet::new(0, vec![at(0, 0.0, 0.0), at(0, 0.0, 400.0)]);
    doors.copies = 2;
    (job.build().unwrap().into(), Layout::new(vec![doors, Sheet::new(0, vec![at(1, 0.0, 0.0)])]))
}

#[test]
fn a_saws_steps_name_the_pieces_and_the_parts() {
    let (file, layout) = sawn();
    let steps = [
        "<td>1</td><td>Rip the sheet at 300 for strip A; the rest is #3 Tür &quot;A&quot;.",
        "<td>2</td><td>Crosscut strip A at 400 for #1 &lt;script&gt;.",
        "<td>3</td><td>Crosscut strip A at 400 for #2 =1+1.",
    ];
    assert_says(&Folder::new().export("a.html", &file, &layout).1, &steps);
}

#[test]
fn a_report_totals_materials_banding_and_cut_length_but_calls_no_area_a_cost() {
    let (file, layout) = two_materials();
    let folder = Folder::new();
    let page = folder.export("a.html", &file, &layout).1.replace(" class=\"number\"", "");
    let facts = [
        "<td>ABS</td><td>8</td><td>4.4</td>",
        "<td>Oak/Ash 19</td><td>2</td><td>4</td>",
        "Cut length</dt><dd>11.40 m",
        "3.00 m²",
        "<th>=Cabinet</th>",
        "banding: ABS",
    ];
    assert_says(&page, &facts);
    assert!(!page.to_lowercase().contains("cost"));
    assert_says(
        &folder.export("a.csv", &file, &layout).1,
        &["unplaced,material,banding_left,banding_top,'=Cabinet", ",Oak/Ash 19,ABS,ABS,B1", ",HDF 3,,,"],
    );
}

#[test]
fn files_are_named_by_material() {
    let (file, layout) = two_materials();
    let folder = Folder::new();
    let report = Report { job: &file, layout: &layout, rules: &Rules::default() };
    let written = Export::new(report).write(&folder.path("{material}-{sheet}.svg")).unwrap();
    assert_eq!(written, ["Oak-Ash-19-1.svg", "HDF-3-2.svg"].map(|name| folder.path(name)));
    let hardboard = std::fs::read_to_string(&written[1]).unwrap();
    assert!(hardboard.contains("Sheet 2: board · HDF 3") && !hardboard.contains("door"));
    assert!(may_replace(&folder.path("{material}.svg"), &written[0]));
    assert!(!may_replace(&folder.path("nest-{material}.svg"), &written[0]));
    assert!(OutputFormat::from_path(Path::new("{material}.json")).is_err());
}

#[test]
fn each_copy_gets_a_label_and_each_page_its_material_and_warnings() {
    let (mut file, layout) = two_materials();
    file.warnings.push(Diagnostic::new("mind the units"));
    let folder = Folder::new();
    let labels = streams(&folder.export("a.labels.pdf", &file, &layout).0);
    assert_says(&labels[0], &["(door)", "(Oak/Ash 19)", "(Sheet 1, part #1)", "(Banding ABS: left", "(=Cabinet: B1)"]);
    assert_eq!(["/P0 Do", "/P1 Do"].map(|label| labels[2].matches(label).count()), [4, 1]);
    let report = streams(&folder.export("a.pdf", &file, &layout).0);
    let pages: Vec<_> = report.iter().filter(|stream| stream.contains(" / 3)")).collect();
    assert_eq!(pages.len(), 3);
    assert!(pages.iter().all(|page| page.contains("(1 warning: mind the units)")));
    // A line with `·` in it is written in hexadecimal.
    let hardboard: String = "HDF 3".bytes().map(|byte| format!("{byte:02X}")).collect();
    assert_eq!(Vec::from_iter(pages.iter().map(|page| page.contains(&hardboard))), [true, false, true]);
}

#[test]
fn a_long_marker_runs_over_rows_and_no_text_is_under_six_points() {
    let job = Job::builder().part(Part::rectangle("a panel with a long name", 700.0, 700.0).quantity(40));
    let job = job.part(Part::rectangle("tab", 60.0, 40.0).quantity(40)).stock(Stock::roll("roll", 1500.0));
    let row = |index: u8| [at(0, 700.0 * f64::from(index), 0.0), at(1, 700.0 * f64::from(index), 900.0)];
    let layout = Layout::new(vec![Sheet::new(0, (0..40).flat_map(row).collect())]);
    let streams = streams(&Folder::new().export("a.pdf", &job.build().unwrap().into(), &layout).0).concat();
    assert_eq!(streams.matches("/P0 Do").count(), 4);
    assert_says(&streams, &["(21000 to 28000 mm)"]);
    let size =
        |matrix: &str| matrix.split(' ').take(2).map(|number| number.parse::<f64>().unwrap().powi(2)).sum::<f64>();
    let smallest = streams.lines().filter(|line| line.ends_with(" Tm")).map(size).reduce(f64::min).unwrap().sqrt();
    assert!(smallest >= 6.0, "{smallest}");
}

#[test]
fn a_label_keeps_off_the_grain_line() {
    let piece = rectangle("CUT", [0.0, 0.0, 260.0, 90.0]) + "LINE 8=GRAIN 10=65 20=45 11=195 21=45";
    let mut file = read("cuff in size M.dxf", drawing("", &piece));
    file.job.stock.push(Stock::rectangle("sheet", 2400.0, 900.0));
    let layout = Layout::new(vec![Sheet::new(0, vec![at(0, 0.0, 0.0)])]);
    let text = Folder::new().export("a.dxf", &file, &layout).1;
    let label = text.split("AcDbText").find(|entity| entity.contains("  1\r\ncuff")).unwrap();
    let tags: Vec<&str> = label.lines().skip(1).map(str::trim).collect();
    let value = |code: &str| tags.chunks(2).find(|tag| tag[0] == code).unwrap()[1];
    let [x, y, height, angle] = ["10", "20", "40", "50"].map(|code| value(code).parse::<f64>().unwrap());
    // A letter is on average about 0.6 capitals wide.
    let half_width = if angle == 0.0 { 0.3 * height * value("1").len() as f64 } else { height / 2.0 };
    let is_beside = (x - 130.0).abs() - half_width > 65.0;
    assert!(is_beside || angle == 0.0 && (y - 45.0).abs() > height, "{label}");
}
