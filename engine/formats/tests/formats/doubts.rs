//! A doubtful line may cost yield, never a part.

use crate::support::*;
use crate::svg::page;
use marquetry_formats::{ImportOptions, JobFile, read_job, read_layers};
use marquetry_geometry::Point;
use marquetry_model::{Layout, Placement, Pose, Sheet, Units};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const PLATE: [f64; 4] = [10.0, 10.0, 110.0, 70.0];
const WINDOW: [f64; 4] = [30.0, 20.0, 90.0, 60.0];
const WHOLE: [f64; 3] = [100.0, 60.0, 6000.0];
const PIERCED: [f64; 3] = [100.0, 60.0, 3600.0];

fn dxf(entities: &[String]) -> JobFile {
    read("a.dxf", drawing("", &entities.concat()))
}

#[test]
fn a_closed_line_is_a_hole_only_if_drawn_alike_or_on_a_layer_for_holes() {
    let with_window = |outer: &str, inner: &str| dxf(&[rectangle(outer, PLATE), rectangle(inner, WINDOW)]);
    for (outer, inner) in [("0", "0"), ("OUTER", "Holes"), ("0", "TOP-CUT-INSIDE_18MM"), ("Outline", "Cut2")] {
        assert_eq!(measures(&with_window(outer, inner)), [PIERCED], "{inner}");
    }
    for inner in ["Artwork", "0 62=3", "0 6=CENTER", "Seam~line", "POCKET-INSIDE", "DO~NOT~CUT", "CUT"] {
        let file = with_window("0", inner);
        assert_eq!(measures(&file), [WHOLE], "{inner}");
        assert_says(&warnings(&file), &["--cut-layers"]);
    }
}

#[test]
fn nothing_in_a_doubtful_line_is_a_hole_or_a_part() {
    let inner = [rectangle("0", [40.0, 25.0, 80.0, 55.0]), rectangle("0", [45.0, 30.0, 75.0, 50.0])].concat();
    assert_eq!(measures(&dxf(&[rectangle("0", PLATE), rectangle("Logo", WINDOW), inner])), [WHOLE]);
    let countersunk = dxf(&[rectangle("0", PLATE), "CIRCLE 10=50 20=40 40=8 CIRCLE 10=50 20=40 40=4".into()]);
    assert_eq!(measures(&countersunk), [[100.0, 60.0, 5950.0]]);
}

#[test]
fn each_row_of_the_table_can_be_cut_marked_or_ignored() {
    let text = drawing("", &[rectangle("0", PLATE), rectangle("0 62=3", WINDOW)].concat());
    let rows = |file: &JobFile| -> Vec<String> {
        let rows = file.layer_tables().flat_map(|table| &table.rows);
        rows.map(|row| format!("{} {} {:?}", row.selector, row.lines, row.read_as)).collect()
    };
    let plain = read("a.dxf", &text);
    assert_eq!(rows(&plain), [r#"0#000000:solid 1 {"outline"}"#, r#"0#00ff00:solid 1 {"doubtful"}"#]);
    for (keys, reading) in [
        ("cut_layers: ['0#000000:solid', '0#00ff00:solid']", "hole"),
        ("mark_layers: '0#00ff00:solid'", "mark"),
        ("ignore_layers: '#00ff00'", "left out"),
    ] {
        let file = import("a.dxf", &text, keys).unwrap();
        assert_says(&rows(&file)[1], &[reading]);
        assert!(!warnings(&file).contains("unlike"));
    }
    assert_says(&warnings(&import("a.dxf", &text, "mark_layers: Logo").unwrap()), &["no drawing has them: Logo"]);
    let folder = Folder::new();
    let broken = folder.write("a.dxf", drawing("", &lines(&[[0.0, 0.0], [80.0, 0.0], [80.0, 50.0], [0.0, 50.0]])));
    let table = read_layers(&broken, Units::Millimetres, &Default::default(), &Default::default());
    assert_says(&table.to_string(), &["#000000", "3  broken"]);
}

#[test]
fn a_user_adds_to_the_conventions() {
    let folder = Folder::new();
    folder.write("a.dxf", drawing("", &[rectangle("0", PLATE), rectangle("Fenster~Text", WINDOW)].concat()));
    let job = folder.write("job.yaml", "import: {conventions: shop.yaml}\nparts: [{file: a.dxf}]");
    let read = |conventions: &str| {
        folder.write("shop.yaml", conventions);
        read_job(std::slice::from_ref(&job), &ImportOptions::default()).map_err(|error| error.to_string())
    };
    assert_eq!(measures(&read("layers: {hole: [FENST*]}").unwrap()), [PIERCED]);
    assert_says(&read("layers: {holes: [fenster]}").unwrap_err(), &["shop.yaml:1", "did you mean `hole`?"]);
}

#[test]
fn a_frame_is_no_part_and_a_plate_is_no_frame() {
    let two =
        |layer: &str| rectangle(layer, [20.0, 20.0, 220.0, 120.0]) + &rectangle(layer, [240.0, 20.0, 340.0, 120.0]);
    let around = |layer: &str| rectangle(layer, [0.0, 0.0, 700.0, 400.0]);
    let parts = [[200.0, 100.0, 20000.0], [100.0, 100.0, 10000.0]];
    for (frame, inside) in [("Sheet~1", "0"), ("Board", "CUT_OUTSIDE"), ("0 62=3", "0"), ("0 6=DASHED", "0")] {
        let file = dxf(&[around(frame), two(inside)]);
        assert_eq!(measures(&file), parts, "{frame}");
        assert_says(&warnings(&file), &["700 × 400 mm", "--frame no"]);
    }
    let double_border = [around("Border"), rectangle("Border", [5.0, 5.0, 695.0, 395.0]), two("0")];
    let title_block = rectangle("Border", [500.0, 10.0, 690.0, 60.0]);
    assert_eq!(measures(&dxf(&[double_border.concat(), title_block])), parts);
    for (plate, inside) in [("0", "0"), ("Frame", "Holes"), ("0", "0 62=5"), ("CUT", "Logo")] {
        assert_eq!(measures(&dxf(&[around(plate), two(inside)]))[0][..2], [700.0, 400.0], "{plate} {inside}");
    }
    let margin = rectangle("0", [5.0, 5.0, 695.0, 395.0]);
    assert_eq!(measures(&dxf(&[around("0"), margin, two("0")])), parts);
    assert_says(&warnings(&dxf(&[rectangle("0", [0.0, 0.0, 400.0, 150.0]), two("0")])), &["--frame yes"]);
    let said = |frame: &str, keys| measures(&import("a.dxf", drawing("", &(around(frame) + &two("0"))), keys).unwrap());
    assert_eq!(said("0", "frame: true"), parts);
    assert_eq!(said("Sheet", "frame: false"), [[700.0, 400.0, 280_000.0]]);
}

#[test]
fn lettering_beside_the_parts_is_left_out_and_washers_are_not() {
    let plate = rectangle("0", [0.0, 10.0, 200.0, 70.0]);
    let letters = [1.0, 2.0, 3.0, 2.5].into_iter().zip([0.0, 4.0, 8.0, 12.0]);
    let file = dxf(&[plate.clone(), letters.map(|(width, x)| rectangle("0", [x, 0.0, x + width, 4.0])).collect()]);
    assert_eq!(measures(&file).len(), 1);
    assert_says(&warnings(&file), &["lettering outside every part: 4"]);
    let washers = [2.0, 2.5, 3.0].map(|radius| format!(" CIRCLE 10={} 40={radius} ", 14.0 * radius));
    assert_eq!(measures(&dxf(&[plate, washers.concat()])).len(), 4);
}

#[test]
fn only_what_is_seen_and_stroked_alike_is_cut_in_an_svg() {
    let plate = r#"<rect x="10" y="10" width="100" height="60" fill="none" stroke="red"/>"#;
    let window = |paint: &str| format!(r#"<rect x="30" y="20" width="60" height="40" {paint}/>"#);
    for other in [
        window(""),
        window(r#"fill="none" stroke="blue""#),
        window(r#"fill="none" stroke="red" stroke-dasharray="2 1""#),
        window(r#"fill="none" stroke="red" stroke-opacity="0""#),
        r#"<path fill-opacity="0" d="M0 0H200V200H0z"/>"#.into(),
        r#"<path fill="white" d="M0 0H200V200H0z"/>"#.into(),
        r#"<circle cx="150" cy="150" r="4"/>"#.into(),
    ] {
        assert_eq!(measures(&read("a.svg", page(&format!("{other}{plate}")))), [WHOLE], "{other}");
    }
    let hole = window(r#"fill="white" stroke="red""#);
    assert_eq!(measures(&read("a.svg", page(&format!("{plate}{hole}")))), [PIERCED]);
    let layers = format!(r#"<switch><g><g id="Cut">{plate}</g><g id="Engrave">{hole}</g></g></switch>"#);
    assert_eq!(measures(&read("a.svg", page(&layers))), [WHOLE]);
}

/// The drawing's first part, where it was drawn, on a large sheet.
fn exported(folder: &Folder, text: &str, name: &str) -> (JobFile, std::path::PathBuf, String) {
    let options = ImportOptions { sheets: vec![[500.0, 500.0]], ..ImportOptions::default() };
    let file = read_job(&[folder.write("in.dxf", text)], &options).unwrap();
    let layout = Layout::new(vec![Sheet::new(0, vec![Placement::new(0, Pose::default())])]);
    let (path, text) = folder.export(name, &file, &layout);
    (file, path, text)
}

#[test]
fn an_export_reads_back_as_the_same_part() {
    let entities = [
        lines(&[[60.0, 10.0], [110.0, 10.0], [110.0, 70.0], [60.0, 70.0]]),
        lines(&[[58.0, 70.0], [10.0, 70.0], [10.0, 10.0], [58.0, 10.0]]),
        rectangle("0", [15.0, 15.0, 30.0, 30.0]),
        rectangle("Logo 6=DASHED", [40.0, 20.0, 55.0, 60.0]),
        rectangle("Groove", [80.0, 6.0, 90.0, 74.0]),
    ];
    for name in ["out.dxf", "out.svg", "out.cut.dxf", "out.cut.svg"] {
        let folder = Folder::new();
        let (file, path, _) = exported(&folder, &drawing("", &entities.concat()), name);
        assert_eq!(measures(&file), [[100.0, 68.0, 5855.0]]);
        let again = read_job(&[path], &ImportOptions::default()).unwrap();
        assert_eq!(measures(&again), measures(&file), "{name}");
        let rows = again.layer_tables().flat_map(|table| &table.rows);
        assert!(rows.into_iter().any(|row| row.layer == "Logo" && row.stroke == "dashed"), "{name}");
    }
    // The tabs are still uncut.
    let folder = Folder::new();
    let (_, _, text) = exported(&folder, &drawing("", &entities[..2].concat()), "out.cut.dxf");
    assert_eq!(text.lines().filter(|line| *line == "LINE").count(), 6);
}

#[test]
fn no_mark_leaves_the_shape_that_is_nested() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(3);
    for _ in 0..30 {
        let mut point = || [random.random_range(0.0..120.0), random.random_range(0.0..80.0)];
        let [centre, from, to] = [point(), point(), point()];
        let marks = format!(
            "CIRCLE 8=Engrave 10={} 20={} 40=12 LINE 8=Score 10={} 20={} 11={} 21={}",
            centre[0], centre[1], from[0], from[1], to[0], to[1]
        );
        let folder = Folder::new();
        let text = drawing("", &[rectangle("0", PLATE), rectangle("0", WINDOW), marks].concat());
        let (file, _, text) = exported(&folder, &text, "out.cut.dxf");
        let shape = &file.job.parts[0].shape;
        for entity in
            text.split("\n  0\n").flat_map(|piece| piece.split("\n0\n")).filter(|entity| entity.contains("AcDbEntity"))
        {
            let tags: Vec<&str> = entity.lines().skip(1).map(str::trim).collect();
            let number = |code: &str| tags.chunks(2).find(|tag| tag[0] == code).unwrap()[1].parse::<f64>().unwrap();
            let at = |share: f64| match entity.lines().next() {
                Some("LINE") => {
                    Some(Point::new(number("10"), number("20")).towards(Point::new(number("11"), number("21")), share))
                }
                Some("CIRCLE") => {
                    let (sine, cosine) = (share * std::f64::consts::TAU).sin_cos();
                    Some(Point::new(number("10") + 12.0 * cosine, number("20") + 12.0 * sine))
                }
                _ => None,
            };
            for point in (0..=20).filter_map(|step| at(f64::from(step) / 20.0)) {
                assert!(shape.contains(point) || shape.distance_to_boundary(point) < 0.05, "{point} of {entity}");
            }
        }
        assert!(text.contains("Score") || warnings(&file).contains("layer Score"));
        assert!(text.contains("Engrave") || warnings(&file).contains("on layer Engrave"));
    }
}

#[test]
fn stored_reading_options_and_conventions_open() {
    let job = format!("{}/../../tests/frozen/0.2/drawings.yaml", env!("CARGO_MANIFEST_DIR"));
    let file = read_job(&[job.into()], &ImportOptions::default()).unwrap();
    assert_eq!(measures(&file), [PIERCED, [50.0, 60.0, 3000.0], WHOLE, WHOLE, WHOLE, WHOLE]);
}
