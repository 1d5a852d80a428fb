//! Drawings and cut lists in, files for machines out.

use crate::support::{Scratch, figure};

/// A slot of 120 × 40 with round ends and a hole, in inches if `units` is 1.
fn slot(units: u8) -> String {
    let entities = "0 LINE 10 0 20 0 11 80 21 0 0 ARC 10 80 20 20 40 20 50 270 51 90 0 LINE 10 0 20 40 11 80 21 40 \
                    0 ARC 10 0 20 20 40 20 50 90 51 270 0 CIRCLE 8 HOLES 10 0 20 20 40 8";
    format!("0 SECTION 2 HEADER 9 $INSUNITS 70 {units} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF")
        .replace(' ', "\n")
}

#[test]
fn loose_files_are_nested_into_every_output() {
    let scratch = Scratch::new();
    scratch.write("slot_x3.dxf", slot(4)).write("list.csv", "name;length;width;qty\nTür;100,5;60;2\n");
    let job = ["slot_x3.dxf", "list.csv", "--sheet", "400x200", "--spacing", "3", "--sets", "2"];
    let outputs =
        ["a.json", "a.dxf", "a-{sheet}.cut.svg", "a.pdf", "a.html", "a.csv"].map(|name| ["-o", name]).concat();
    let ran = scratch.run(&[&["solve", "--iterations", "20"], &job[..], &outputs].concat());
    ran.says(0, &["part \"slot\": 120 × 40 mm, 1 hole, quantity 6", "part \"Tür\": 100.5 × 60 mm, quantity 4"]);
    assert_eq!(figure(&scratch.json("a.json"), "placed"), 10.0);
    assert_eq!(["\nARC\r", "\nCIRCLE\r"].map(|kind| scratch.read("a.dxf").matches(kind).count()), [12, 6]);
    assert!(scratch.read("a-1.cut.svg").contains(r#"width="400mm" height="200mm""#));
    scratch.run(&[&["check"], &job[..2], &["a.json"], &job[2..]].concat()).says(0, &["no faults"]);
    scratch.run(&["convert", "a.dxf", "-o", "back.json"]).says(0, &["120", "1 hole, quantity 6"]);
}

#[test]
fn convert_writes_a_job_that_stands_alone() {
    let scratch = Scratch::new();
    scratch.write("slot.dxf", slot(1));
    let flags = ["--units", "in", "--roll", "48", "--cut-layers", "0", "--quantity", "slot=2", "--rotations", "0,180"];
    scratch
        .run(&[&["convert", "slot.dxf", "-o", "job.yaml"], &flags[..]].concat())
        .says(0, &["120 × 40 in, quantity 2", "no engraving"]);
    std::fs::remove_file(scratch.path("slot.dxf")).unwrap();
    assert!(figure(&scratch.solve("job.yaml", 20, &[]), "length") <= 240.0 + 1e-3);
    scratch.run(&["convert", "job.yaml", "-o", "job.yaml"]).says(2, &["would be overwritten"]);
}

#[test]
fn a_drawing_without_stock_says_how_to_give_some() {
    let scratch = Scratch::new();
    scratch.write("slot.dxf", slot(4));
    scratch.run(&["solve", "slot.dxf"]).says(2, &["no stock", "--sheet"]);
    scratch.run(&["solve", "slot.dxf", "--sheet", "2440"]).says(2, &["2440x1220"]);
}
