//! What a tool is given to follow.

use crate::exports::at;
use crate::support::*;
use marquetry_formats::{JobFile, Report};
use marquetry_geometry::{Bounds, Point, Segment, Shape};
use marquetry_model::{Job, Layout, Part, Placement, Pose, Rules, Sheet, Stock};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// One step of a plotter, in millimetres.
const STEP: f64 = 0.025;

/// Each run with the pen down, with its pen, in millimetres.
fn plotted(hpgl: &str) -> Vec<(u8, Vec<Point>)> {
    let mut runs: Vec<(u8, Vec<Point>)> = Vec::new();
    let mut pen = 0;
    for command in hpgl.split(';').map(str::trim).filter(|command| command.len() > 2) {
        let (name, numbers) = command.split_at(2);
        let numbers = || numbers.split(',').map(|number| number.parse::<f64>().unwrap() * STEP).collect::<Vec<_>>();
        let points = || numbers().chunks(2).map(|pair| Point::new(pair[0], pair[1])).collect::<Vec<_>>();
        match name {
            "SP" => pen = command[2..].parse().unwrap(),
            "PU" => runs.push((pen, points())),
            "PD" => runs.last_mut().unwrap().1.extend(points()),
            _ => {}
        }
    }
    runs.retain(|run| run.1.len() > 1);
    runs
}

/// The strokes of the cutting pen, in their order.
fn cuts(file: &JobFile, placements: &[Placement]) -> Vec<Segment> {
    let layout = Layout::new(vec![Sheet::new(0, placements.into())]);
    let runs = plotted(&Folder::new().export("a.cut.plt", file, &layout).1);
    let cutting = runs.iter().filter(|run| run.0 == 1);
    cutting.flat_map(|run| run.1.windows(2).map(|ends| Segment::new(ends[0], ends[1]))).collect()
}

fn length(strokes: &[Segment]) -> f64 {
    strokes.iter().map(|stroke| stroke.run().length()).sum()
}

fn job_of(parts: impl IntoIterator<Item = Part>, spacing: f64, common_lines: bool) -> JobFile {
    let job = parts.into_iter().fold(Job::builder().spacing(spacing).margin(5.0), |job, part| job.part(part));
    let mut job = job.stock(Stock::rectangle("sheet", 1200.0, 1200.0)).build().unwrap();
    job.extras.insert("common_lines".into(), common_lines.into());
    job.into()
}

fn grid(columns: u8, rows: u8, pitch: [f64; 2]) -> Vec<Placement> {
    let cell =
        |index: u8| at(0, 10.0 + f64::from(index % columns) * pitch[0], 10.0 + f64::from(index / columns) * pitch[1]);
    (0..columns * rows).map(cell).collect()
}

fn on_a_roll(entities: &str) -> JobFile {
    let mut file = read("part.dxf", drawing("", entities));
    file.job.stock.push(Stock::roll("roll", 500.0));
    file
}

#[test]
fn a_shared_edge_is_cut_once_along_the_middle_of_the_kerf() {
    let tiles = |spacing: f64, common_lines: bool| {
        let file = job_of([Part::rectangle("tile", 100.0, 50.0)], spacing, common_lines);
        length(&cuts(&file, &grid(2, 2, [100.0 + spacing, 50.0 + spacing]))).round()
    };
    assert_eq!([tiles(0.0, false), tiles(0.0, true)], [1200.0, 900.0]);
    // Three lines of 208 and three of 108.
    assert_eq!([tiles(4.0, false), tiles(4.0, true)], [1200.0, 948.0]);
}

/// Rectangles and right triangles that tile a square but for the spacing, some of them turned or mirrored.
fn mosaic(random: &mut Xoshiro256PlusPlus, spacing: f64) -> (Vec<Part>, Vec<Placement>) {
    let mut cells = vec![Bounds::new(20.0, 20.0, 1020.0, 1020.0)];
    for _ in 0..25 {
        cells.sort_by(|a, b| a.area().total_cmp(&b.area()));
        let [mut low, mut high] = [cells.pop().unwrap(); 2];
        let split = low.min.towards(low.max, random.random_range(0.3..0.7));
        if low.width() > low.height() {
            low.max.x = split.x;
            high.min.x = split.x;
        } else {
            low.max.y = split.y;
            high.min.y = split.y;
        }
        cells.extend([low, high]);
    }
    let mut shapes = Vec::new();
    for cell in cells {
        let [a, b, c, d] = cell.corners();
        let rings = if random.random() { vec![vec![a, b, c, d]] } else { vec![vec![a, b, c], vec![a, c, d]] };
        shapes.extend(rings.into_iter().map(|ring| Shape::new(ring, []).offset(-spacing / 2.0, 0.01)));
    }
    let mut parts = Vec::new();
    let mut placements = Vec::new();
    for (index, shape) in shapes.iter().enumerate() {
        let pose = Pose { x: 0.0, y: 0.0, rotation: random.random_range(0.0..360.0), mirror: random.random() };
        parts.push(Part::new(index.to_string(), shape.transformed(pose.transform().inverse())));
        placements.push(Placement::new(index, pose));
    }
    (parts, placements)
}

#[test]
fn common_lines_free_every_part_and_nick_none() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(3);
    for spacing in [0.0, 0.4, 3.0, 6.0] {
        let (parts, placements) = mosaic(&mut random, spacing);
        let file = job_of(parts, spacing, true);
        let strokes = cuts(&file, &placements);
        let shapes: Vec<Shape> = placements.iter().map(|placement| placement.shape(&file.job)).collect();
        for edge in shapes.iter().flat_map(Shape::edges) {
            assert!(
                strokes.iter().all(|stroke| stroke.approach(edge).0 >= spacing / 2.0 - 2.0 * STEP),
                "{spacing}: {edge:?}"
            );
            for share in [0.1, 0.5, 0.9] {
                let beside = edge.at(share) + edge.run().right_normal() * (spacing / 2.0);
                let passing = strokes.iter().filter(|stroke| stroke.nearest(beside).distance(beside) <= STEP);
                let along =
                    passing.filter(|stroke| stroke.run().right_normal().dot(edge.run().right_normal()).abs() > 0.999);
                assert_eq!(along.count(), 1, "{spacing}: {beside}");
            }
        }
    }
}

#[test]
fn with_common_lines_nothing_is_cut_once_it_is_loose() {
    let square = |low: f64, high: f64| Bounds::new(low, low, high, high).corners().to_vec();
    let file = job_of([Part::new("plate", Shape::new(square(0.0, 100.0), [square(40.0, 60.0)]))], 0.0, true);
    let placements = grid(5, 5, [100.0; 2]);
    let strokes = cuts(&file, &placements);
    let when = |placement: &Placement, [x, y]: [f64; 2]| {
        let point = Point::new(placement.pose.x + x, placement.pose.y + y);
        strokes.iter().position(|stroke| stroke.nearest(point).distance(point) <= STEP).unwrap()
    };
    let sides = |placement: &Placement| {
        [[0.0, 50.0], [50.0, 0.0], [50.0, 100.0], [100.0, 50.0]].map(|side| when(placement, side))
    };
    for (index, placement) in placements.iter().enumerate() {
        assert!(sides(placement).iter().all(|&side| when(placement, [40.0, 50.0]) < side), "the hole of {index}");
        // So each part hangs on the one to its right, and that on the sheet, until its own turn.
        let is_freed_after = |left: &Placement| sides(left).into_iter().max() < sides(placement).into_iter().max();
        assert!(index % 5 == 0 || is_freed_after(&placements[index - 1]), "{index}");
    }
}

#[test]
fn the_kerf_keeps_arcs_and_is_warned_of_where_it_is_too_wide() {
    let mut file = on_a_roll("CIRCLE 10=0 20=0 40=50; CIRCLE 10=0 20=0 40=2");
    file.job.extras.insert("common_lines".into(), true.into());
    let layout = Layout::new(vec![Sheet::new(0, vec![at(0, 100.0, 100.0)])]);
    let caution = |file: &JobFile| Report { job: file, layout: &layout, rules: &Rules::default() }.cautions();
    file.job.spacing = 2.0;
    let turns = length(&cuts(&file, &layout.sheets[0].placements)) / std::f64::consts::TAU;
    assert!((turns - (51.0 + 1.0)).abs() < 0.05 && caution(&file).is_none(), "{turns}");
    assert_eq!(Folder::new().export("a.cut.dxf", &file, &layout).1.matches("\n 42\r\n").count(), 1 + 4);
    file.job.spacing = 5.0;
    assert_says(caution(&file).unwrap().message(), &["kerf of 5 mm", "\"part\""]);
}

#[test]
fn a_cut_file_has_each_line_of_the_tool_once_and_no_other() {
    let outline = rectangle("CUT", [0.0, 0.0, 100.0, 60.0]);
    let doubled = "LINE 8=CUT 10=20 20=0 11=80 21=0; LINE 8=GRAIN 10=10 20=30 11=90 21=30";
    let engraved = "LINE 8=ENGRAVE 10=10 20=10 11=50 21=10; LINE 8=ENGRAVE 10=70 20=10 11=30 21=10";
    let file = on_a_roll(&format!("{outline} {doubled} {engraved}"));
    let layout = Layout::new(vec![Sheet::new(0, vec![at(0, 0.0, 0.0)])]);
    let folder = Folder::new();
    let runs = plotted(&folder.export("a.cut.plt", &file, &layout).1);
    let lengths: Vec<_> = runs
        .iter()
        .map(|(pen, run)| (*pen, run.windows(2).map(|ends| ends[0].distance(ends[1])).sum::<f64>()))
        .collect();
    assert_eq!(lengths, [(2, 60.0), (1, 320.0)]);
    let has_grain = |name: &str| folder.export(name, &file, &layout).1.contains("GRAIN");
    assert_eq!(["a.dxf", "a.cut.dxf", "a.cut.svg"].map(has_grain), [true, false, false]);
    assert_says(
        &folder.export("a.cut.svg", &file, &layout).1,
        &["stroke=\"#0000ff\" stroke-width=\"0.01\" data-role=\"mark\"", "stroke=\"#000000\" stroke-width=\"0.01\""],
    );
}

#[test]
fn the_order_keeps_travel_short() {
    let file = job_of([Part::rectangle("tile", 20.0, 20.0)], 0.0, false);
    let mut placements = grid(10, 10, [100.0; 2]);
    placements.sort_by_key(|placement| (placement.pose.x * 7.3 + placement.pose.y * 3.1) as u32 % 17);
    let travel: f64 = cuts(&file, &placements).windows(2).map(|pair| pair[0].to.distance(pair[1].from)).sum();
    // From tile to tile is 100, and column by column would take 17,000.
    assert!(travel < 99.0 * 103.0, "{travel}");
}

#[test]
fn a_plot_has_its_labels_and_a_page_at_true_scale_is_as_large_as_its_roll() {
    let job = Job::builder().part(Part::rectangle("back; M", 6350.0, 254.0)).stock(Stock::roll("roll", 254.0));
    let file = job.build().unwrap().into();
    let layout = Layout::new(vec![Sheet::new(0, vec![at(0, 0.0, 0.0)])]);
    let folder = Folder::new();
    assert_says(&folder.export("a.plt", &file, &layout).1, &["LBback; M\x03;", "254000,10160"]);
    assert_says(&folder.export("a.cut.pdf", &file, &layout).1, &["/MediaBox [0 0 9000 360]", "/UserUnit 2"]);
}

#[test]
fn a_holding_tab_is_spared_by_its_part_and_by_the_neighbour() {
    let upper = lines(&[[100.0, 30.3], [100.0, 60.0], [0.0, 60.0], [0.0, 40.3]]);
    let lower = lines(&[[0.0, 39.7], [0.0, 0.0], [100.0, 0.0], [100.0, 29.7]]);
    let mut file = on_a_roll(&(upper + &lower));
    file.job.spacing = 2.0;
    file.job.margin = 5.0;
    file.job.extras.insert("common_lines".into(), true.into());
    let strokes = cuts(&file, &grid(2, 1, [102.0, 0.0]));
    // Two lines of 204 and three of 62, less four tabs.
    assert!((length(&strokes) - (594.0 - 4.0 * 0.6)).abs() < STEP, "{}", length(&strokes));
    for tab in [Point::new(111.0, 40.0), Point::new(111.0, 50.0)] {
        assert!(strokes.iter().all(|stroke| stroke.nearest(tab).distance(tab) > 0.25), "{tab}");
    }
}

#[test]
fn engraving_keeps_its_fill_and_its_dashes() {
    let svg = r#"<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="60mm" viewBox="0 0 100 60">
        <path d="M0 0H90V50H0Z" fill="none" stroke="red"/>
        <g id="engrave"><path d="M10 10H40V40H10Z M20 20V30H30V20Z" fill="blue"/>
        <path d="M60 10V40" fill="none" stroke="green" stroke-dasharray="3 2"/></g></svg>"#;
    let mut file = read("part.svg", svg);
    file.job.stock.push(Stock::roll("roll", 500.0));
    let layout = Layout::new(vec![Sheet::new(0, vec![at(0, 10.0, 100.0)])]);
    let folder = Folder::new();
    let text = folder.export("a.cut.svg", &file, &layout).1;
    let filled: Vec<&str> = text.lines().filter(|line| line.starts_with("<path fill=\"#0000ff\" data-")).collect();
    assert_eq!(Vec::from_iter(filled.iter().map(|line| line.matches('Z').count())), [2], "{text}");
    assert_says(&text, &["stroke-dasharray=\"3 2\""]);
    assert_says(&folder.export("a.cut.dxf", &file, &layout).1, &[" 73\r\n2\r\n 40\r\n5\r\n 49\r\n3\r\n"]);
    let runs = plotted(&folder.export("a.cut.plt", &file, &layout).1);
    assert_eq!(runs.iter().filter(|(_, run)| (run[0].distance(run[run.len() - 1]) - 3.0).abs() < STEP).count(), 6);
}

#[test]
fn a_garments_text_is_plotted_but_not_cut() {
    let texts = "TEXT 8=1 10=9 20=9 40=2 1=Piece~Name:~back; TEXT 8=15 10=20 20=20 40=5 1=Hem";
    let piece = format!("BLOCK 2=back {} {texts} ENDBLK", rectangle("1", [0.0, 0.0, 300.0, 200.0]));
    let mut file = read("shirt.dxf", drawing(&piece, "INSERT 2=back"));
    file.job.stock.push(Stock::roll("roll", 500.0));
    let layout = Layout::new(vec![Sheet::new(0, vec![at(0, 0.0, 0.0)])]);
    let has_text = |name: &str| Folder::new().export(name, &file, &layout).1.contains("Hem");
    assert_eq!(["a.plt", "a.dxf", "a.cut.dxf", "a.cut.plt"].map(has_text), [true, true, false, false]);
}
