use crate::support::*;
use marquetry_formats::{
    ImportOptions, JobFile, OutputFormat, ReadingOptions, check_writable, read_job, read_layout, write_whole,
};
use marquetry_geometry::{Bounds, Point, Shape};
use marquetry_model::{Cut, Job, Layout, Part, Placement, Pose, Sheet, Stock, Unplaced};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::path::Path;

pub fn at(part: usize, x: f64, y: f64) -> Placement {
    Placement::new(part, Pose { x, y, ..Pose::default() })
}

fn read_back(path: &Path) -> JobFile {
    let reading = ReadingOptions { keep_identical: true, ..ReadingOptions::default() };
    read_job(&[path.into()], &ImportOptions { reading, ..ImportOptions::default() })
        .unwrap_or_else(|error| panic!("{error}"))
}

#[test]
fn an_export_reads_back_as_the_same_shapes_in_the_same_places() {
    let (folder, mut random) = (Folder::new(), Xoshiro256PlusPlus::seed_from_u64(4));
    let mut file = read("sampler.dxf", sampler());
    file.job.stock.push(Stock::rectangle("sheet", 6000.0, 1000.0));
    for _ in 0..8 {
        let mut pose = |slot: usize| {
            let rotation = if random.random() {
                random.random_range(0.0..360.0)
            } else {
                90.0 * f64::from(random.random_range(0..4))
            };
            Pose {
                x: 500.0 + 1000.0 * slot as f64,
                y: random.random_range(450.0..550.0),
                rotation,
                mirror: random.random(),
            }
        };
        let layout =
            Layout::new(vec![Sheet::new(0, (0..6).map(|slot| Placement::new(slot % 3, pose(slot))).collect())]);
        for name in ["out.dxf", "out.cut.dxf", "out.cut.svg", "out.svg"] {
            let parts = read_back(&folder.export(name, &file, &layout).0).job.parts;
            assert_eq!(parts.len(), 6);
            // The picture has a border and a legend around the sheet.
            let first = layout.sheets[0].placements[0].shape(&file.job);
            let shift = (first.centroid() - parts[0].shape.centroid()) * f64::from(name == "out.svg");
            for (placement, part) in layout.sheets[0].placements.iter().zip(parts) {
                let (placed, found) = (placement.shape(&file.job), part.shape.shifted(shift));
                let stray = |from: &Shape, to: &Shape| {
                    from.points().map(|point| to.distance_to_boundary(point)).fold(0.0, f64::max)
                };
                assert!(stray(&placed, &found).max(stray(&found, &placed)) < 0.07, "{name}: {placement:?}");
                assert!(part.id.starts_with(&file.job.parts[placement.part].id));
            }
        }
        let text = folder.export("out.cut.dxf", &file, &layout).1;
        let counts = ["ARC", "CIRCLE", "SPLINE", "ELLIPSE", "LWPOLYLINE", "LINE", "TEXT"]
            .map(|kind| text.matches(&format!("  0\r\n{kind}\r\n")).count());
        assert_eq!(counts, [2, 2, 4, 4, 2, 6, 2]);
        assert_says(&text, &["  8\r\nBEND\r\n 62\r\n3\r\n", "420\r\n3368601\r\n", "A-1"]);
        assert_says(
            &folder.export("out.cut.svg", &file, &layout).1,
            &["stroke=\"#336699\"", "data-layer=\"BEND\"", ">A-1<"],
        );
    }
}

#[test]
fn parts_in_holes_are_cut_first_and_holes_before_outlines() {
    let square = |low: f64, high: f64| Bounds::new(low, low, high, high).corners().to_vec();
    let frame = Part::new("frame", Shape::new(square(0.0, 100.0), [square(20.0, 80.0)]));
    let job = Job::builder()
        .part(frame)
        .part(Part::rectangle("core", 60.0, 60.0))
        .stock(Stock::roll("roll", 100.0))
        .build()
        .unwrap();
    let layout = Layout::new(vec![Sheet::new(0, vec![at(0, 0.0, 0.0), at(1, 20.0, 20.0)])]);
    let folder = Folder::new();
    let (path, text) = folder.export("out.cut.dxf", &job.into(), &layout);
    let entities: Vec<_> = text
        .split("LWPOLYLINE")
        .skip(1)
        .map(|entity| (entity.contains("frame"), entity.contains(" 10\r\n100\r\n")))
        .collect();
    assert_eq!(entities, [(false, false), (true, false), (true, true)]);
    assert_eq!(read_back(&path).job.parts.iter().map(|part| part.shape.area()).collect::<Vec<_>>(), [3600.0, 6400.0]);
}

const NAMES: [&str; 4] = ["<script>", "=1+1", "Tür \"A\"", "側板"];

/// Two sawn sheets, the first cut twice, with an offcut and an unplaced part.
pub fn sawn() -> (JobFile, Layout) {
    let job = NAMES.iter().fold(Job::builder().name(NAMES[0]).spacing(4.0), |job, name| {
        job.part(Part::rectangle(*name, 400.0, 300.0).quantity(2))
    });
    let job = job.stock(Stock::rectangle("board", 1000.0, 700.0).cost(70.0).with("grain", 0)).build().unwrap();
    let mut first = Sheet::new(0, vec![at(0, 0.0, 0.0), at(1, 404.0, 0.0), at(2, 0.0, 304.0).locked(true)]);
    let cut = |from: [f64; 2], to: [f64; 2], stage, parent| Cut::new(Point::from(from), Point::from(to), stage, parent);
    first.cuts = vec![
        cut([0.0, 302.0], [1000.0, 302.0], 1, None),
        cut([402.0, 0.0], [402.0, 300.0], 2, Some(0)),
        cut([806.0, 0.0], [806.0, 300.0], 2, Some(0)),
    ];
    (first.copies, first.offcuts) = (2, vec![Shape::rectangle(Bounds::new(500.0, 350.0, 1000.0, 700.0))]);
    let mut layout = Layout::new(vec![first, Sheet::new(0, vec![at(3, 0.0, 0.0)])]);
    layout.unplaced.push(Unplaced::new(3, 1, "no stock left"));
    (job.into(), layout)
}

#[test]
fn names_stay_text_in_every_output() {
    let ((file, layout), folder) = (sawn(), Folder::new());
    for name in ["out.svg", "out.html"] {
        let text = folder.export(name, &file, &layout).1;
        assert_says(&text, &[">&lt;script&gt;<", ">=1+1<", ">Tür &quot;A&quot;<", ">側板<"]);
        assert!(!text.contains("<script"));
    }
    for name in ["out.svg", "out.dxf"] {
        let mut ids: Vec<_> =
            read_back(&folder.export(name, &file, &layout).0).job.parts.into_iter().map(|part| part.id).collect();
        ids.sort();
        assert_eq!(ids, NAMES);
    }
    assert_says(
        &folder.export("out.placements.csv", &file, &layout).1,
        &[",<script>,", ",'=1+1,", ",\"Tür \"\"A\"\"\",", ",側板,", "no stock left"],
    );
    let (path, pdf) = folder.export("out.pdf", &file, &layout);
    let pages = crate::paper::streams(&path);
    let first = pages.iter().find(|page| page.contains("(Utilisation)")).unwrap();
    assert_says(first, &["(<script>) Tj", "(=1+1) Tj", "<54FC7220224122> Tj"]);
    // Embedded if this machine has a font for them, and else in UTF-16 for the reader's.
    assert!(pdf.contains("<21> <5074>\n<22> <677F>") || pdf.contains("UniJIS") && first.contains("(Ptg"));
}

#[test]
fn a_sawn_layout_lists_its_cuts() {
    let ((file, layout), folder) = (sawn(), Folder::new());
    let text = folder.export("out.csv", &file, &layout).1;
    let rows = [
        "1,board,2,1,1,,horizontal,300,1000,0,302,1000,302",
        "1,board,2,2,2,1,vertical,400,300,402,0,402,300",
        "1,board,2,3,2,1,vertical,400,300,806,0,806,300",
    ];
    assert_eq!(text.lines().skip(1).collect::<Vec<_>>(), rows);
    assert_says(
        &folder.export("out.svg", &file, &layout).1,
        &[">400 × 300<", ">500 × 350<", "cut 2 times", "not placed: 側板 × 1"],
    );
}

#[test]
fn a_layout_reads_back_and_its_offcuts_are_stock() {
    let ((file, layout), folder) = (sawn(), Folder::new());
    let (path, _) = folder.export("last.json", &file, &layout);
    assert_eq!(read_layout(&path, &file.job).unwrap(), layout);
    let next = |stock: &str| {
        read_job(
            &[folder.write("next.yaml", format!("parts: [{{id: a, rect: [9, 9]}}]\nstock: [{stock}]"))],
            &ImportOptions::default(),
        )
    };
    let stock = &next("{file: last.json}").unwrap().job.stock[0];
    assert_eq!(
        (stock.id.as_str(), stock.quantity, stock.cost, &stock.extras["grain"]),
        ("board-offcut-1.1", Some(2), Some(17.5), &0.into())
    );
    assert_eq!(stock.shape(0.0), layout.sheets[0].offcuts[0]);
    assert_says(
        &next("{file: last.json, offcut: board-offcut-1.2}").unwrap_err().to_string(),
        &["did you mean `board-offcut-1.1`?"],
    );
    let foreign = folder.write("bad.json", r#"{"sheets": [{"stock": "bord", "placements": []}]}"#);
    assert_says(
        &read_layout(&foreign, &file.job).unwrap_err().to_string(),
        &["bad.json:1:23", "did you mean `board`?"],
    );
}

#[test]
fn each_sheet_can_have_a_file() {
    let ((file, layout), folder) = (sawn(), Folder::new());
    folder.export("nest-{sheet}.dxf", &file, &layout);
    assert_eq!(["nest-1.dxf", "nest-2.dxf"].map(|name| read_back(&folder.path(name)).job.parts.len()), [3, 1]);
    assert_eq!(read_back(&folder.path("nest-2.dxf")).job.parts[0].shape, file.job.parts[3].shape);
    assert!(OutputFormat::from_path(Path::new("nest-{sheet}.json")).is_err());
}

#[test]
fn a_layout_of_nothing_is_still_written() {
    let ((file, mut layout), folder) = (sawn(), Folder::new());
    layout.sheets.clear();
    for name in "a.json a.svg a.cut.svg a.dxf a.plt a.pdf a.full.pdf a.labels.pdf a.html a.csv".split(' ') {
        let text = folder.export(name, &file, &layout).1;
        assert!(!text.is_empty() && !text.contains("NaN") && !text.contains("\ninf"), "{name}");
    }
}

#[test]
fn writing_leaves_nothing_half_done() {
    let folder = Folder::new();
    check_writable(&folder.path("a.json")).unwrap();
    assert_says(check_writable(&folder.path("absent/a.json")).unwrap_err().message(), &["folder does not exist"]);
    std::fs::create_dir(folder.path("taken.json")).unwrap();
    assert!(write_whole(&folder.path("taken.json"), b"{}").is_err());
    assert_eq!(folder.path("").read_dir().unwrap().count(), 1);
}

#[test]
fn sheets_that_cannot_be_written_are_all_named_and_stop_no_other() {
    let file = read("job.yaml", "parts: [{id: a, rect: [5, 5], quantity: 3}]\nstock: [{id: b, rect: [6, 6]}]");
    let layout = Layout::new(vec![Sheet::new(0, vec![at(0, 0.0, 0.0)]); 3]);
    let folder = Folder::new();
    for taken in ["1.dxf", "2.dxf"] {
        std::fs::create_dir(folder.path(taken)).unwrap();
    }
    let report = marquetry_formats::Report { job: &file, layout: &layout, rules: &Default::default() };
    let error = marquetry_formats::write_layout(&folder.path("{sheet}.dxf"), &report).unwrap_err();
    assert_says(&error.to_string(), &["1.dxf", "2.dxf"]);
    assert!(folder.path("3.dxf").is_file());
}

#[test]
fn a_circle_is_exported_as_one_unless_its_edge_is_cut() {
    let flat = "{id: flat, circle: 50, holes: [[[20, -30], [40, -30], [40, 30], [20, 30]]]}";
    let file = read("job.yaml", format!("parts: [{{id: disc, circle: 50}}, {flat}]\nstock: [{{id: roll, roll: 60}}]"));
    let circles = |part: usize| {
        Folder::new()
            .export("a.dxf", &file, &Layout::new(vec![Sheet::new(0, vec![at(part, 30.0, 30.0)])]))
            .1
            .matches("\nCIRCLE")
            .count()
    };
    assert_eq!([0, 1].map(circles), [1, 0]);
}

#[test]
fn a_layout_may_have_other_keys_but_no_slips() {
    let (folder, job) = (Folder::new(), sawn().0.job);
    let with = |key: &str| {
        read_layout(&folder.write("a.json", format!(r#"{{"sheets": [{{"stock": "board", "placements": [{{"part": "=1+1", "x": 1, "y": 2, "{key}": 90}}]}}]}}"#)), &job)
    };
    assert_eq!(with("z").unwrap().sheets[0].placements, [at(1, 1.0, 2.0)]);
    assert_says(&with("rotaton").unwrap_err().to_string(), &["did you mean `rotation`?"]);
}
