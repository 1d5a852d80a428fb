use crate::support::*;
use marquetry_formats::{ImportOptions, ReadingOptions, read_job, read_part, write_job};
use marquetry_model::{Owner, Rotations, Units};
use std::path::Path;

#[test]
fn the_benchmarks_of_the_thesis_load() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/thesis");
    let paths: Vec<_> = folder.read_dir().unwrap().map(|file| file.unwrap().path()).collect();
    assert!(!paths.is_empty());
    for path in paths {
        let file = read_job(&[path], &ImportOptions::default()).unwrap_or_else(|error| panic!("{error}"));
        file.job.validate().unwrap();
    }
}

const JOB: &str = "version: 1
name: Küche
parts:
  - &door {id: 007, rect: [600, 400], quantity: 2, mirror: yes, zones: [{quality: B, rect: [10, 10]}]}
  - {<<: *door, id: Tür, rotations: any}
stock:
  - {id: board, rect: [2440, 1220]}
  - {id: disc, circle: 900}
";

#[test]
fn a_job_reads_the_same_however_it_was_saved() {
    let job = read("job.yaml", JOB).job;
    assert_eq!((job.parts[0].id.as_str(), job.parts[1].quantity, job.parts[1].mirror), ("007", 2, true));
    assert_eq!((job.stock[0].quantity, job.stock[1].quantity), (None, Some(1)));
    assert!(job.stock[1].shape(0.0).points().all(|point| point.to_vector().length() <= 450.0 + 1e-9));
    let windows = format!("\u{feff}{}", JOB.replace('\n', "\r\n"));
    assert_eq!(read("job.yaml", &windows).job, job);
    assert_eq!(read("job.YML", windows.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()).job, job);
    let legacy = read("job.yaml", JOB.chars().map(|letter| letter as u8).collect::<Vec<_>>());
    assert_eq!(legacy.job, job);
    assert_says(&warnings(&legacy), &["read as windows-125"]);
}

#[test]
fn keys_are_located() {
    let file = read("job.yaml", JOB);
    assert_eq!(file.locate(Owner::Part(0), "zones/0/quality").line_and_column(), Some((4, 74)));
    assert_eq!(file.locate(Owner::Part(1), "rotations").line_and_column(), Some((5, 26)));
    assert_eq!(file.locate(Owner::Stock(1), "absent").line_and_column(), Some((8, 5)));
}

#[test]
fn errors_name_the_place_and_the_cause() {
    let part = |keys: &str| format!("parts:\n  - id: seat\n    {keys}\n");
    let knot = part("outline: [[0, 0], [400, 0], [20, 300], [380, 300]]");
    assert_refused(
        "a.yaml",
        knot,
        &["\"seat\" crosses itself at (200, 157.895)", "a.yaml:3:14", "point 2 to point 3", "^^^^"],
    );
    assert_refused(
        "a.yaml",
        part("outline: [[0, 0], [5, 5], [10, 10], [10, 0], [5, 5], [0, 10]]"),
        &["itself at (5, 5)"],
    );
    assert_refused("a.yaml", part("outlin: [[0, 0], [4, 0], [2, 3]]"), &["did you mean `outline`?"]);
    assert_refused("a.yaml", part("rect: [4, 4]\n    rect: [5, 5]"), &["`rect` is given twice", "a.yaml:4:5"]);
    assert_refused("a.yaml", part("rect: [4, 4]\n    quantity: 1.5"), &["whole number", "`1.5`"]);
    assert_refused("a.yaml", part("rect: [4, 4]\n    holes: [[[5, 5], [6, 5], [6, 6]]]"), &["outside its outline"]);
    assert_refused(
        "a.yaml",
        part("rect: [4, 4]\n    holes: [[[1, -1], [2, -1], [2, 5], [1, 5]]]"),
        &["separate pieces"],
    );
    assert_refused("a.yaml", part("rect: [4, 4]\n    quantity:"), &["whole number", "found nothing"]);
    assert_refused("a.yaml", "parts:\n\t- id: a", &["spaces, not tabs"]);
    assert_refused("a.yaml", part("file: absent.dxf"), &["absent.dxf", "a.yaml:3:11"]);
    assert_refused("a.json", "{\"parts\": [1,]}", &["not valid JSON", "a.json:1:"]);
}

#[test]
fn a_long_line_is_shown_around_the_place() {
    let padding = "x".repeat(5000);
    let job = format!(r#"{{"name": "{padding}", "units": "mn", "parts": [], "other": "{padding}"}}"#);
    let error = read_with("a.json", job, ReadingOptions::default()).unwrap_err();
    assert!(error.len() < 500 && error.contains("did you mean `mm`?"), "{error}");
}

#[test]
fn aliases_and_nesting_are_bounded() {
    let levels = (1..40).map(|level| format!("a{level}: &a{level} [*a{0}, *a{0}]\n", level - 1));
    assert_refused("a.yaml", format!("a0: &a0 [1]\n{}", levels.collect::<String>()), &["aliases expand"]);
    assert_refused("a.json", "[".repeat(5000) + &"]".repeat(5000), &["nested more than"]);
    assert_refused("a.yaml", "- ".repeat(5000), &["nested more than"]);
}

#[test]
fn a_converted_job_reads_back_the_same() {
    let folder = Folder::new();
    let split =
        "  - {id: split, rect: [90, 90], quantity: unlimited, holes: [[[40, -1], [50, -1], [50, 91], [40, 91]]]}\n";
    let file = read("job.yaml", format!("{JOB}{split}"));
    for name in ["out.json", "out.yaml"] {
        write_job(&folder.path(name), &file).unwrap();
        assert_eq!(read_job(&[folder.path(name)], &ImportOptions::default()).unwrap().job, file.job);
    }
}

#[test]
fn files_are_found_beside_the_job_and_converted_to_its_units() {
    let folder = Folder::new();
    folder.write(
        "plate_x3.dxf",
        drawing("", &(rectangle("A", [0.0, 0.0, 254.0, 127.0]) + &rectangle("B", [9.0, 9.0, 20.0, 20.0]))),
    );
    let job = "units: in\nparts:\n  - file: plate_x3.dxf\n  - {id: b, file: plate_x3.dxf, quantity: 2, import: {cut_layers: A}}\n\
               stock: [{file: plate_x3.dxf, cost: 4}]";
    let file = read_job(&[folder.write("job.yaml", job)], &ImportOptions::default()).unwrap();
    let lines = [
        "part \"plate\": 10 × 5 in, quantity 3",
        "part \"b\": 10 × 5 in, quantity 2",
        "stock \"plate\": 10 × 5 in, 1 hole, quantity 3",
    ];
    assert_eq!(file.imports(), lines);
    assert!(file.files.contains(&folder.path("plate_x3.dxf")));
    let (part, _) = read_part(&folder.path("plate_x3.dxf"), Units::Centimetres, &ReadingOptions::default()).unwrap();
    assert_shape(&part.shape, [0.0, 0.0, 25.4, 12.7], 322.58);
}

#[test]
fn loose_files_take_quantities_from_their_names_and_from_options() {
    let folder = Folder::new();
    let names = ["a_x12.dxf", "4x b.dxf", "plate_100x200.dxf", "c-qty3.DXF", "twin.dxf"];
    let plate = |(name, width): (&&str, f64)| folder.write(name, drawing("", &rectangle("0", [0.0, 0.0, width, 50.0])));
    let inputs: Vec<_> = names.iter().zip([60.0, 70.0, 80.0, 90.0, 60.0]).map(plate).collect();
    let options = ImportOptions {
        sets: Some(2),
        quantities: vec![("b".into(), 5)],
        roll: Some(500.0),
        ..ImportOptions::default()
    };
    let job = read_job(&inputs, &options).unwrap().job;
    let found: Vec<_> = job.parts.iter().map(|part| (part.id.as_str(), part.quantity)).collect();
    assert_eq!(found, [("a, twin", 26), ("b", 10), ("plate_100x200", 2), ("c", 6)]);
    job.validate().unwrap();
}

#[test]
fn other_nesters_problems_are_recognised() {
    let square = r#"{"type": "rectangle", "data": {"x_min": 0, "y_min": 0, "width": 9, "height": 9}}"#;
    let triangle = r#"{"type": "simple_polygon", "data": [[1, 1], [3, 1], [1, 4]]}"#;
    let zones = format!(r#"[{{"quality": 2, "shape": {square}}}, {{"quality": 0, "shape": {triangle}}}]"#);
    let item = format!(r#"{{"id": 4, "demand": 3, "min_quality": 2, "shape": {triangle}}}"#);
    let job = read("a.json", format!(r#"{{"items": [{item}], "bins": [{{"id": 0, "stock": 2, "cost": 5, "shape": {square}, "zones": {zones}}}]}}"#)).job;
    assert_eq!(
        (job.parts[0].quantity, &job.parts[0].rotations, &job.parts[0].extras["quality"]),
        (3, &Rotations::Any, &2.into())
    );
    assert_eq!(
        (job.stock[0].shape(0.0).area(), job.stock[0].cost, &job.stock[0].extras["zones"][0]["quality"]),
        (78.0, Some(5.0), &2.into())
    );

    let polygon = |id: &str, points: &[[u32; 2]]| {
        let segments: String = points.iter().map(|[x, y]| format!(r#"<segment x0=" {x}" y0="{y}"/>"#)).collect();
        format!(r#"<polygon id="{id}"><lines>{segments}</lines></polygon>"#)
    };
    let problem = r#"<problem><boards><piece id="b" quantity="1"><component idPolygon="p0"/></piece></boards><lot><piece id="t" quantity="7">
        <orientation><enumeration angle="180"/></orientation><component idPolygon="p1" xOffset="5"/></piece></lot></problem>"#;
    let polygons = polygon("p0", &[[0, 0], [900, 0], [900, 40], [0, 40]]) + &polygon("p1", &[[0, 0], [4, 0], [0, 3]]);
    let job = read("a.xml", format!("<nesting>{problem}<polygons>{polygons}</polygons></nesting>")).job;
    assert_eq!((job.stock[0].is_roll(), job.stock[0].bounds().height(), job.parts[0].quantity), (true, 40.0, 7));
    assert_eq!(job.parts[0].rotations, Rotations::Listed(vec![180.0]));
    assert_shape(&job.parts[0].shape, [5.0, 0.0, 9.0, 3.0], 6.0);
}
