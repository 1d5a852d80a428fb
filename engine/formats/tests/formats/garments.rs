//! AAMA and ASTM pattern files.

use crate::support::*;
use marquetry_formats::{ImportOptions, JobFile, read_job};
use marquetry_model::{Layout, Placement, Pose, Sheet};

/// A sleeve in pairs and a template that is not cut, in three sizes. Only the sample size has quantities and notches.
fn graded() -> String {
    let mut blocks = String::new();
    let mut inserts = "TEXT 8=1 1=Sample~Size:~M TEXT 8=1 1=Units:~METRIC".to_owned();
    for (name, sample) in [
        ("Sleeve", "TEXT 8=1 1=Quantity:~1,1 TEXT 8=1 1=Material:~Shell POINT 8=4 10=100 20=0 30=6 39=4 50=270"),
        ("Template", "TEXT 8=1 1=Quantity:~0,0"),
    ] {
        for (size, width) in [("S", 300), ("M", 310), ("L", 320)] {
            blocks += &format!(
                " BLOCK 2={name}_{size} TEXT 8=1 1=Piece~Name:~{name} TEXT 8=1 1=Size:~{size} {} POINT 8=13 10=50 20=50 30=8
                LWPOLYLINE 8=1 70=1 10=0 20=0 10={} 20=0 10={width} 20=0 10=260 20=200 10=0 20=150 ENDBLK",
                if size == "M" { sample } else { "" },
                width - 210
            );
            inserts += &format!(" INSERT 2={name}_{size}");
        }
    }
    drawing(&blocks, &inserts)
}

fn quantities(file: &JobFile) -> Vec<(&str, u32)> {
    file.job.parts.iter().map(|part| (part.id.as_str(), part.quantity)).collect()
}

#[test]
fn the_sample_size_gives_every_size_its_quantity_and_fabric() {
    let file = read("a.dxf", graded());
    assert_eq!(file.job.parts.len(), 6);
    assert!(file.job.parts.iter().all(|part| part.quantity == 1 && part.extras["material"] == "Shell"));
    assert_says(&warnings(&file), &["quantity of 0", "Template"]);
}

#[test]
fn sizes_are_chosen_with_their_ratio() {
    let file = import("a.dxf", graded(), "sizes: {s: 1, L: 2}").unwrap();
    assert_eq!(
        quantities(&file),
        [("Sleeve S", 1), ("Sleeve S mirrored", 1), ("Sleeve L", 2), ("Sleeve L mirrored", 2)]
    );
    assert_says(&import("a.dxf", graded(), "sizes: {XL: 1}").unwrap_err(), &["`XL`", "L, M, S"]);
}

#[test]
fn a_pair_stays_a_pair() {
    let folder = Folder::new();
    let options = ImportOptions { mirror: true, quantities: vec![("Sleeve S".into(), 5)], ..ImportOptions::default() };
    let file = read_job(&[folder.write("a.dxf", graded())], &options).unwrap();
    assert_eq!(quantities(&file)[..3], [("Sleeve S", 5), ("Sleeve S mirrored", 5), ("Sleeve M", 1)]);
    assert!(file.job.parts.iter().all(|part| !part.mirror));
    let unsaid = graded().replace("1,1", "2");
    assert_says(&warnings(&read("a.dxf", &unsaid)), &["Sleeve", "--pairs"]);
    assert_eq!(quantities(&import("a.dxf", &unsaid, "pairs: true").unwrap()), quantities(&read("a.dxf", graded())));
}

#[test]
fn notches_and_drill_holes_keep_their_measures_in_every_size() {
    let folder = Folder::new();
    let options = ImportOptions { sheets: vec![[500.0, 500.0]], ..ImportOptions::default() };
    let file = read_job(&[folder.write("a.dxf", graded())], &options).unwrap();
    let small = Sheet::new(0, vec![Placement::new(0, Pose::default())]);
    let (_, text) = folder.export("out.cut.dxf", &file, &Layout::new(vec![small]));
    let tags = text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert_says(&tags, &["10 88 20 0", "10 90 20 6", "10 92 20 0", "AcDbCircle 10 50 20 50 30 0 40 4"]);
}

#[test]
fn a_piece_without_a_name_takes_that_of_its_block() {
    let front = format!(
        "BLOCK 2=Front TEXT 8=1 10=50 20=50 1=Cut~3 {} {} LINE 8=7 10=20 20=50 11=120 21=50 ENDBLK",
        rectangle("1", [0.0, 0.0, 400.0, 300.0]),
        rectangle("14", [10.0, 10.0, 390.0, 290.0])
    );
    assert_eq!(
        read("a.dxf", drawing(&front, "INSERT 2=Front")).imports(),
        ["part \"Front\": 400 × 300 mm, quantity 3"]
    );
}

#[test]
fn a_broken_piece_is_named_with_its_size() {
    let open = graded().replace("70\n1\n", "70\n0\n");
    assert_refused("a.dxf", open, &["piece \"Sleeve S\"", "piece \"Sleeve L\"", "does not close"]);
}
