use crate::support::*;
use marquetry_formats::{ImportOptions, ReadingOptions, read_job};
use marquetry_geometry::{Point, Shape};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::f64::consts::{PI, TAU};

#[track_caller]
fn only_part(blocks: &str, entities: &str) -> Shape {
    let file = read("a.dxf", drawing(blocks, entities));
    assert_eq!(file.job.parts.len(), 1, "{:?}", file.imports());
    file.job.parts[0].shape.clone()
}

fn each_apart() -> ReadingOptions {
    ReadingOptions { keep_identical: true, ..ReadingOptions::default() }
}

#[test]
fn each_kind_of_curve_has_its_area() {
    assert_shape(&only_part("", "CIRCLE 10=5 20=5 40=50"), [-45.0, -45.0, 55.0, 55.0], 2500.0 * PI);
    assert_shape(&only_part("", "ELLIPSE 11=0 21=40 40=0.5"), [-20.0, -40.0, 20.0, 40.0], 800.0 * PI);
    assert_shape(&only_part("", "LWPOLYLINE 70=1 10=0 20=0 42=1 10=60 20=0"), [0.0, -30.0, 60.0, 0.0], 450.0 * PI);
    assert_shape(
        &only_part("", "POLYLINE 70=1 VERTEX 10=0 20=0 42=-1 VERTEX 10=60 20=0 SEQEND"),
        [0.0, 0.0, 60.0, 30.0],
        450.0 * PI,
    );
    let quarter =
        "SPLINE 71=2 40=0 40=0 40=0 40=1 40=1 40=1 41=1 41=0.7071067811865 41=1 10=50 20=0 10=50 20=50 10=0 20=50";
    assert_shape(
        &only_part("", &(lines(&[[0.0, 50.0], [0.0, 0.0], [50.0, 0.0]]) + quarter)),
        [0.0, 0.0, 50.0, 50.0],
        625.0 * PI,
    );
    // A periodic quadratic on a square touches its sides in their middles, and loses a third of each corner.
    let knots: String = (0..9).map(|knot| format!(" 40={knot}")).collect();
    let periodic = format!("SPLINE 70=3 71=2 {knots} 10=0 20=0 10=60 20=0 10=60 20=60 10=0 20=60 10=0 20=0 10=60 20=0");
    assert_shape(&only_part("", &periodic), [0.0, 0.0, 60.0, 60.0], 3000.0);
    let fit: String = (0..16)
        .map(|step| (f64::from(step) * TAU / 16.0).sin_cos())
        .map(|(y, x)| format!(" 11={} 21={}", 50.0 * x, 50.0 * y))
        .collect();
    assert_shape(&only_part("", &format!("SPLINE 70=1 71=3 {fit}")), [-50.0, -50.0, 50.0, 50.0], 2500.0 * PI);
}

#[test]
fn an_object_coordinate_system_seen_from_below_mirrors() {
    let half = "ARC 10=-100 20=0 40=20 50=90 51=270 230=-1; LINE 10=100 20=-20 11=100 21=20";
    assert_shape(&only_part("", half), [100.0, -20.0, 120.0, 20.0], 200.0 * PI);
}

#[test]
fn blocks_nest_repeat_scale_and_mirror() {
    let blocks = "BLOCK 2=Half 10=10 20=0; LWPOLYLINE 70=1 10=10 20=0 42=1 10=30 20=0; ENDBLK
        BLOCK 2=Outer; INSERT 2=HALF 10=5 20=0 41=-2 42=3; ENDBLK";
    assert_shape(&only_part(blocks, "INSERT 2=Outer 10=100 20=0 50=90"), [100.0, -35.0, 130.0, 5.0], 300.0 * PI);
    let array = drawing(blocks, "INSERT 2=Outer 50=90 70=3 71=2 44=50 45=40");
    assert_eq!(read("a.dxf", &array).job.parts[0].quantity, 6);
    let apart = read_with("a.dxf", &array, each_apart()).unwrap();
    assert_shape(&apart.job.parts[5].shape, [-40.0, 65.0, -10.0, 105.0], 300.0 * PI);
    assert_refused("a.dxf", drawing("BLOCK 2=A INSERT 2=A ENDBLK", "INSERT 2=A"), &["block A contains itself"]);
    assert_refused("a.dxf", drawing("", "INSERT 2=A"), &["does not define"]);
    let heavy = format!("BLOCK 2=A TEXT 1={} ENDBLK", "x".repeat(2000));
    assert_refused("a.dxf", drawing(&heavy, "INSERT 2=A 70=30000 71=30000"), &["expand to more than"]);
}

#[test]
fn depth_decides_part_hole_and_island() {
    let rings: String =
        [0.0, 10.0, 20.0, 30.0].map(|inset| rectangle("0", [inset, inset, 100.0 - inset, 100.0 - inset])).concat();
    let parts = read("a.dxf", drawing("", &rings)).job.parts;
    assert_eq!(
        parts.iter().map(|part| (part.id.as_str(), part.shape.area())).collect::<Vec<_>>(),
        [("a-1", 3600.0), ("a-2", 2000.0)]
    );
    let crossing = rectangle("A", [0.0, 0.0, 50.0, 50.0]) + &rectangle("A", [30.0, 10.0, 80.0, 40.0]);
    assert_refused("a.dxf", drawing("", &crossing), &["2 broken outlines", "crosses one on layer A at (50, "]);
    assert_refused(
        "a.dxf",
        drawing("", "LWPOLYLINE 70=1 10=0 20=0 10=40 20=40 10=40 20=0 10=0 20=40"),
        &["crosses itself at (20, 20)"],
    );
}

#[test]
fn loose_lines_join_in_any_order_with_noise_and_repeats() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for _ in 0..60 {
        let count = random.random_range(5..40);
        let corner = |index: u32| {
            let (radius, (y, x)) =
                (random.random_range(60.0..100.0), (f64::from(index) * TAU / f64::from(count)).sin_cos());
            Point::new(radius * x, radius * y)
        };
        let star = Shape::new((0..count).map(corner).collect(), []);
        let mut entities = Vec::new();
        for edge in star.edges().chain(star.edges().step_by(3)) {
            let mut ends =
                [edge.from, edge.to].map(|end| [end.x, end.y].map(|value| value + random.random_range(-0.01..0.01)));
            ends.shuffle(&mut random);
            entities.push(lines(&ends));
        }
        entities.shuffle(&mut random);
        let bounds = star.bounds();
        assert_shape(
            &only_part("", &entities.concat()),
            [bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y],
            star.area(),
        );
    }
}

#[test]
fn branches_and_tiny_segments_do_not_break_an_outline() {
    let outline = lines(&[[0.0, 0.0], [40.0, 0.0], [90.0, 0.0], [90.0, 30.0], [40.0, 30.0], [0.0, 30.0], [0.0, 0.0]]);
    let bend = lines(&[[40.0, 0.0], [40.0, 30.0]]);
    assert_shape(&only_part("", &(bend + &outline)), [0.0, 0.0, 90.0, 30.0], 2700.0);
    let corner_to_corner = outline + &lines(&[[90.0, 30.0], [120.0, 30.0], [120.0, 50.0], [90.0, 30.0]]);
    assert_eq!(read("a.dxf", drawing("", &corner_to_corner)).job.parts.len(), 2);
    let fine: Vec<_> =
        (0..=3000).map(|step| (f64::from(step) * TAU / 3000.0).sin_cos()).map(|(y, x)| [10.0 * x, 10.0 * y]).collect();
    assert_shape(
        &only_part("", &(rectangle("0", [-99.0, -99.0, 99.0, 99.0]) + &lines(&fine))),
        [-99.0, -99.0, 99.0, 99.0],
        39204.0 - 100.0 * PI,
    );
}

#[test]
fn a_gap_is_named_with_its_place_and_size() {
    let open = drawing("", &lines(&[[0.0, 0.0], [80.0, 0.0], [80.0, 50.0], [0.0, 50.0], [0.0, 1.5]]));
    assert_refused("a.dxf", &open, &["gap of 1.5 mm", "(0, 1.5)", "(0, 0)", "--join-tolerance"]);
    let closed =
        read_with("a.dxf", &open, ReadingOptions { join_tolerance: Some(2.0), ..ReadingOptions::default() }).unwrap();
    assert_eq!(closed.job.parts.len(), 1);
    let stray = drawing("", &(rectangle("0", [0.0, 0.0, 50.0, 50.0]) + &lines(&[[70.0, 0.0], [90.0, 0.0]])));
    assert_says(&warnings(&read("a.dxf", &stray)), &["outside every part", "(80, 0)"]);
}

#[test]
fn polygons_cover_a_part_and_stay_within_a_stock() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(2);
    for _ in 0..25 {
        let mut number = |low: f64, high: f64| random.random_range(low..high);
        let handles = [[number(0.0, 60.0), number(-40.0, 20.0)], [number(40.0, 100.0), number(-40.0, 20.0)]];
        let (weight, radius, ratio, tilt) =
            (number(0.3, 3.0), number(3.0, 20.0), number(0.2, 1.0), number(0.0, PI).sin_cos());
        let controls = [([0.0, 0.0], 1.0), (handles[0], weight), (handles[1], 1.0), ([100.0, 0.0], 1.0)];
        let spline: String = controls.iter().map(|([x, y], weight)| format!(" 10={x} 20={y} 41={weight}")).collect();
        let entities = format!(
            "SPLINE 71=3 40=0 40=0 40=0 40=0 40=1 40=1 40=1 40=1 {spline} ARC 10=50 20=60 40=50 50=0 51=180 {} {} ELLIPSE 10=50 20=60 11={} 21={} 40={ratio}",
            lines(&[[0.0, 0.0], [0.0, 60.0]]),
            lines(&[[100.0, 0.0], [100.0, 60.0]]),
            radius * tilt.1,
            radius * tilt.0
        );
        let folder = Folder::new();
        let inputs = vec![folder.write("a.dxf", drawing("", &entities))];
        let job =
            read_job(&inputs, &ImportOptions { stock_files: inputs.clone(), ..ImportOptions::default() }).unwrap().job;
        let (part, stock) = (&job.parts[0].shape, job.stock[0].shape(0.0));
        for t in (0..=100).map(|step| f64::from(step) / 100.0) {
            let blend = [(1.0 - t).powi(3), 3.0 * t * (1.0 - t).powi(2), 3.0 * t * t * (1.0 - t), t.powi(3)];
            let sum = |axis: Option<usize>| {
                controls
                    .iter()
                    .zip(blend)
                    .map(|((at, weight), share)| share * weight * axis.map_or(1.0, |axis| at[axis]))
                    .sum::<f64>()
            };
            let (along, across) = (radius * (t * TAU).cos(), ratio * radius * (t * TAU).sin());
            let on_curves = [
                Point::new(sum(Some(0)) / sum(None), sum(Some(1)) / sum(None)),
                Point::new(50.0 + 50.0 * (t * PI).cos(), 60.0 + 50.0 * (t * PI).sin()),
                Point::new(50.0 + along * tilt.1 - across * tilt.0, 60.0 + along * tilt.0 + across * tilt.1),
            ];
            for point in on_curves {
                let distances = [part.distance_to_boundary(point), stock.distance_to_boundary(point)];
                assert!(part.contains(point) || distances[0] < 1e-5, "{point} is outside the part of {entities}");
                assert!(!stock.contains(point) || distances[1] < 1e-5, "{point} is inside the stock of {entities}");
                assert!(distances[0].max(distances[1]) < 0.15, "{distances:?}");
            }
        }
    }
}

#[test]
fn layers_choose_what_is_cut_and_nothing_goes_without_a_word() {
    let entities = rectangle("Outer", [0.0, 0.0, 80.0, 50.0])
        + "CIRCLE 8=Engraving 10=20 20=20 40=5; CIRCLE 8=Pocket 62=1 10=50 20=20 40=5; HATCH; TEXT 10=500 20=0 1=title; CIRCLE 67=1 40=9";
    let holes =
        |reading| read_with("a.dxf", drawing("", &entities), reading).unwrap().job.parts[0].shape.holes().count();
    let cutting = |layers: &[&str]| ReadingOptions {
        cut_layers: layers.iter().map(|&layer| layer.into()).collect(),
        ..ReadingOptions::default()
    };
    assert_eq!([&[][..], &["outer"], &["O*r", "#ff0000"], &["*"]].map(|layers| holes(cutting(layers))), [0, 0, 1, 2]);
    assert_says(
        &warnings(&read("a.dxf", drawing("", &entities))),
        &["Engraving", "HATCH", "texts outside", "paper space"],
    );
    assert_says(
        &read_with("a.dxf", drawing("", &entities), cutting(&["Outr"])).unwrap_err(),
        &["did you mean `Outer`?"],
    );
}

#[test]
fn only_true_copies_are_merged() {
    let flag = "BLOCK 2=F LWPOLYLINE 70=1 10=0 20=0 10=40 20=0 42=0.2 10=0 20=25 ENDBLK";
    let copies = "INSERT 2=F; INSERT 2=F 10=100 50=90; INSERT 2=F 10=200 50=33; INSERT 2=F 10=300 41=-1; INSERT 2=F 10=400; TEXT 10=405 20=5 1=B";
    let quantities = |options: ImportOptions| {
        let folder = Folder::new();
        read_job(&[folder.write("a.dxf", drawing(flag, copies))], &options)
            .unwrap()
            .job
            .parts
            .iter()
            .map(|part| part.quantity)
            .collect::<Vec<_>>()
    };
    assert_eq!(quantities(ImportOptions::default()), [2, 1, 1, 1]);
    assert_eq!(
        quantities(ImportOptions {
            rotations: Some(marquetry_model::Rotations::Any),
            mirror: true,
            ..ImportOptions::default()
        }),
        [4, 1]
    );
}

#[test]
fn units_are_converted_and_doubted() {
    let plate = drawing("", &rectangle("0", [0.0, 0.0, 4.0, 2.0]));
    assert_shape(
        &read("a.dxf", plate.replace("$INSUNITS\n70\n4", "$INSUNITS\n70\n1")).job.parts[0].shape,
        [0.0, 0.0, 101.6, 50.8],
        5161.28,
    );
    assert_says(
        &warnings(&read("a.dxf", plate.replace("$INSUNITS\n70\n4", "$INSUNITS\n70\n0"))),
        &["4 mm across", "--drawing-units"],
    );
}

#[test]
fn garment_pieces_bring_their_names_quantities_grain_and_folds() {
    let front = format!(
        "BLOCK 2=1 TEXT 8=1 1=Piece~Name:~Front TEXT 8=1 1=Quantity:~2,1 {} {} LINE 8=7 10=5 20=2 11=5 21=8 ENDBLK",
        rectangle("1", [0.0, 0.0, 20.0, 10.0]),
        rectangle("14", [1.0, 1.0, 19.0, 9.0])
    );
    let back = format!(
        "BLOCK 2=2 TEXT 8=1 1=PIECE~NAME:Back {} LINE 8=6 10=0 20=0 11=20 21=0 ENDBLK",
        rectangle("1", [0.0, 0.0, 20.0, 5.0])
    );
    let file = read("a.dxf", drawing(&(front + " " + &back), "INSERT 2=1 INSERT 2=2 TEXT 8=1 1=Units:~ENGLISH"));
    let lines = [
        "part \"Front\": 508 × 254 mm, quantity 2",
        "part \"Front mirrored\": 508 × 254 mm, quantity 1",
        "part \"Back\": 508 × 254 mm, quantity 1",
    ];
    assert_eq!(file.imports(), lines);
    assert_eq!((&file.job.parts[0].extras["grain"], &file.job.parts[1].extras["grain"]), (&90.0.into(), &270.0.into()));
}

#[test]
fn layers_name_zones() {
    let entities = rectangle("0", [0.0, 0.0, 80.0, 50.0])
        + &rectangle("Quality_C", [-5.0, -5.0, 20.0, 20.0])
        + &rectangle("scar", [30.0, 5.0, 40.0, 9.0]);
    let reading = ReadingOptions { zone_layers: vec![("scar".into(), "1".into())], ..ReadingOptions::default() };
    let part = &read_with("a.dxf", drawing("", &entities), reading).unwrap().job.parts[0];
    assert_eq!(
        (part.shape.area(), &part.extras["zones"][0]["quality"], &part.extras["zones"][1]["quality"]),
        (4000.0, &1.into(), &"C".into())
    );
}

#[test]
fn names_are_read_in_any_code_page() {
    let file = |page: &str, name: &[u8]| {
        let piece = format!("BLOCK 2=1 TEXT 8=1 1=Piece~Name:@ {} ENDBLK", rectangle("1", [0.0, 0.0, 90.0, 50.0]));
        let text =
            drawing(&piece, "").replacen("9\n", &format!("9\n$DWGCODEPAGE\n3\n{page}\n9\n"), 1).replace('\n', "\r\n");
        let (before, after) = text.split_once('@').unwrap();
        read("a.dxf", [before.as_bytes(), name, after.as_bytes()].concat()).job.parts[0].id.clone()
    };
    assert_eq!(file("ANSI_932", b"\x91\xa4\x94\xc2"), "側板");
    assert_eq!(file("ansi_1251", b"\xc1\xee\xea"), "Бок");
    assert_eq!(file("dos850", b"T\x81r"), "Tür");
    assert_eq!(file("ANSI_1252", b"\\U+5074\\M+194C2"), "側板");
}

pub fn binary(text: &str, has_short_codes: bool) -> Vec<u8> {
    let mut bytes = b"AutoCAD Binary DXF\r\n\x1a\0".to_vec();
    for [code, value] in text.lines().collect::<Vec<_>>().as_chunks().0 {
        let code: u16 = code.parse().unwrap();
        match (has_short_codes, u8::try_from(code)) {
            (true, Ok(short)) => bytes.push(short),
            _ => bytes.extend(has_short_codes.then_some(255).into_iter().chain(code.to_le_bytes())),
        }
        match code {
            10..=59 => bytes.extend(value.parse::<f64>().unwrap().to_le_bytes()),
            60..=79 => bytes.extend(value.parse::<i16>().unwrap().to_le_bytes()),
            420 => bytes.extend(value.parse::<i32>().unwrap().to_le_bytes()),
            _ => bytes.extend(value.bytes().chain([0])),
        }
    }
    bytes
}

#[test]
fn binary_files_read_as_text_ones_and_short_ones_are_refused() {
    let text = sampler();
    for has_short_codes in [false, true] {
        assert_eq!(read("a.dxf", binary(&text, has_short_codes)).job, read("a.dxf", &text).job);
    }
    assert_refused("a.dxf", &text[..text.find("0\nLWPOLYLINE").unwrap()], &["cut short"]);
    assert_refused("a.dxf", drawing("", "CIRCLE 40=ten"), &["CIRCLE", "code 40", "on line 21"]);
}

#[test]
fn a_speck_of_a_loop_at_a_corner_is_covered() {
    let part = only_part("", "LWPOLYLINE 70=1 10=0 20=0 10=100.5 20=0 10=100 20=-0.5 10=100 20=60 10=0 20=60");
    assert!(part.contains(Point::new(100.4, -0.05)) && part.contains(Point::new(50.0, 30.0)));
}

#[test]
fn rounded_coordinates_leave_no_microscopic_edges() {
    let part = only_part("", "ARC 40=20 50=0 51=90; ARC 10=0.000001 40=20 50=90 51=360");
    assert!(part.edges().all(|edge| edge.run().length() > 0.1));
}
