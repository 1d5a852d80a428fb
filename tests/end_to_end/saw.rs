//! The guillotine constraint and the strategies for saws.

use crate::support::{Scratch, figure, repository};
use marquetry::{Form, Job, Layout, Objective, Part, Pipeline, Point, Shape, Sheet, Solver, Stock, Stop};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// Left, bottom, right and top.
type Piece = [f64; 4];

/// A few times the tolerance to which layouts are judged.
const CLOSE: f64 = 5e-3;

fn sides(shape: &Shape) -> Piece {
    let bounds = shape.bounds();
    [bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y]
}

fn same(a: &[f64], b: &[f64]) -> bool {
    a.iter().zip(b).all(|(a, b)| (a - b).abs() < CLOSE)
}

/// The pieces that a saw leaves. Each cut must run right across one of them.
fn saw_up(job: &Job, sheet: &Sheet) -> Vec<Piece> {
    let stock = job.stock[sheet.stock].bounds();
    let mut pieces = vec![[stock.min.x, stock.min.y, stock.max.x, stock.max.y]];
    for (number, cut) in sheet.cuts.iter().enumerate() {
        assert!(cut.parent.is_none_or(|parent| parent < number && sheet.cuts[parent].stage <= cut.stage));
        let (from, to) = ([cut.from.x, cut.from.y], [cut.to.x, cut.to.y]);
        let (axis, along) = if from[0] == to[0] { (0, 1) } else { (1, 0) };
        let (near, far) = (from[axis] - job.spacing / 2.0, from[axis] + job.spacing / 2.0);
        let is_crossed = |piece: &Piece| {
            let is_met = piece[axis] + CLOSE < far && near < piece[axis + 2] - CLOSE;
            is_met && same(&[piece[along], piece[along + 2]], &[from[along], to[along]])
        };
        let crossed =
            pieces.iter().position(is_crossed).unwrap_or_else(|| panic!("{cut:?} crosses none of {pieces:?}"));
        let [mut before, mut after] = [pieces.swap_remove(crossed); 2];
        (before[axis + 2], after[axis]) = (near, far);
        pieces.extend([before, after].into_iter().filter(|piece| piece[axis + 2] - piece[axis] > CLOSE));
    }
    pieces
}

/// Saws every sheet, and returns how many copies of each part come off the saw.
fn sawn_parts(job: &Job, layout: &Layout) -> Vec<u32> {
    let mut counts = vec![0; job.parts.len()];
    for sheet in layout.sheets() {
        let mut pieces = saw_up(job, sheet);
        let mut pick = |wanted: Piece| {
            let found = pieces.iter().position(|piece| same(piece, &wanted));
            pieces.swap_remove(found.unwrap_or_else(|| panic!("{wanted:?} is not among {pieces:?}")));
        };
        for placement in &sheet.placements {
            pick(sides(&placement.shape(job)));
            counts[placement.part] += sheet.copies;
        }
        if matches!(&job.stock[sheet.stock].form, Form::Sheet(shape) if shape.is_rectangle()) {
            sheet.offcuts.iter().for_each(|offcut| pick(sides(offcut)));
        }
    }
    counts
}

fn ring(points: &[(f64, f64)]) -> Vec<Point> {
    points.iter().map(|&(x, y)| Point::new(x, y)).collect()
}

/// Every part fits its last stock, of which there is enough.
fn random_job(random: &mut Xoshiro256PlusPlus) -> Job {
    let step = *[1.0, 0.1, 25.4 / 16.0, 100.0 / 3.0].choose(random).unwrap();
    let mut job = Job::builder()
        .spacing(*[0.0, 3.2, 4.0].choose(random).unwrap())
        .margin(*[0.0, 1.0, 10.0].choose(random).unwrap());
    for index in 0..random.random_range(1..8) {
        let [width, height] = [(); 2].map(|()| (random.random_range(40.0_f64..450.0) / step).round() * step);
        let part = match random.random_range(0..6) {
            0 => Part::new(format!("p{index}"), Shape::new(ring(&[(9.0, 9.0), (width, 20.0), (30.0, height)]), [])),
            1 => Part::rectangle(format!("p{index}"), width, height).rotations([0.0]),
            _ => Part::rectangle(format!("p{index}"), width, height),
        };
        job = job.part(part.quantity(random.random_range(1..7)));
    }
    let outline = ring(&[(0.0, 0.0), (1200.0, 0.0), (1100.0, 900.0), (0.0, 900.0)]);
    let flawed = Shape::new(outline, [ring(&[(300.0, 200.0), (380.0, 230.0), (320.0, 300.0)])]);
    let board = Stock::rectangle("board", 1220.0, 800.5);
    let job = match random.random_range(0..4) {
        0 => job.stock(Stock::roll("roll", 900.0)),
        1 => job.stock(Stock::new("remnant", Form::Sheet(flawed)).cost(1.0)).stock(board),
        2 => job.stock(Stock::rectangle("small", 600.0, 500.0).quantity(2).cost(1000.0)).stock(board),
        _ => job.stock(board),
    };
    job.build().unwrap()
}

fn pipeline(options: &str, steps: &str) -> Pipeline {
    Pipeline::from_yaml(&format!("version: 1\nconstraints: [{{use: guillotine, with: {{{options}}}}}]\n{steps}"))
        .unwrap()
}

fn solved(mut solver: Solver, job: &Job, iterations: u64) -> Layout {
    let layout = solver.solve(job, Stop::after_iterations(iterations)).unwrap();
    assert!(layout.warnings().is_empty(), "{:?}", layout.warnings());
    layout
}

fn solve(job: &Job, options: &str, iterations: u64) -> Layout {
    solved(Solver::new(pipeline(options, "")).threads(1), job, iterations)
}

fn ordered(job: &Job) -> Vec<u32> {
    job.parts.iter().map(|part| part.quantity).collect()
}

#[test]
fn sawing_along_the_cut_list_gives_exactly_the_ordered_parts() {
    for seed in 0..120 {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let job = random_job(random);
        // One stage cannot take a roll's parts in every direction.
        let stages: u32 = random.random_range(if job.stock[0].is_roll() { 2 } else { 1 }..=5);
        let (first_cut, trimming) =
            (*["horizontal", "vertical", "any"].choose(random).unwrap(), random.random_bool(0.7));
        let trimming = trimming || (job.stock[0].is_roll() && stages == 2);
        let count = if stages == 5 { "any".into() } else { stages.to_string() };
        let options = format!("stages: {count}, first_cut: {first_cut}, trimming: {trimming}");
        println!("seed {seed}: {options}");
        let layout = solve(&job, &options, 6);
        assert_eq!(sawn_parts(&job, &layout), ordered(&job));
        for cut in layout.sheets().iter().flat_map(|sheet| &sheet.cuts).filter(|cut| cut.stage > 0) {
            assert!(stages == 5 || cut.stage <= stages + u32::from(trimming), "{cut:?}");
            let follows_first = (cut.from.y == cut.to.y) == (first_cut == "horizontal");
            assert!(first_cut == "any" || follows_first == (cut.stage % 2 == 1), "{cut:?}");
        }

        let mut start = layout.sheets().to_vec();
        start.iter_mut().for_each(|sheet| sheet.placements.retain(|_| random.random_bool(0.3)));
        start.iter_mut().flat_map(|sheet| &mut sheet.placements).for_each(|placement| placement.locked = true);
        let resumed = solved(Solver::new(pipeline(&options, "")).threads(1).start_from(start.clone()), &job, 4);
        assert_eq!(sawn_parts(&job, &resumed), ordered(&job));
        for lock in start.iter().flat_map(|sheet| &sheet.placements) {
            assert!(resumed.sheets().iter().any(|sheet| sheet.placements.contains(lock)), "{lock:?}");
        }
    }
}

#[test]
fn a_constructive_strategy_yields_sawable_layouts_under_the_veto() {
    for seed in 0..10 {
        let job = random_job(&mut Xoshiro256PlusPlus::seed_from_u64(seed));
        let layout = solved(Solver::new(pipeline("stages: 3", "steps: [{use: bottom-left}]")).threads(1), &job, 1);
        let unplaced =
            |part| layout.unplaced().iter().filter(|entry| entry.part == part).map(|entry| entry.quantity).sum::<u32>();
        let placed: Vec<u32> =
            ordered(&job).iter().enumerate().map(|(part, quantity)| quantity - unplaced(part)).collect();
        assert!(placed.iter().sum::<u32>() > 0);
        assert_eq!(sawn_parts(&job, &layout), placed);
    }
}

/// The instance HH of Hifi and Roucairol, whose two-stage optima are 10689 and 9246.
fn one_panel() -> Job {
    let parts = [(21.0, 13.0, 5), (36.0, 17.0, 4), (54.0, 20.0, 2), (24.0, 27.0, 1), (18.0, 65.0, 6)];
    let job = Job::builder().objective(Objective::MaxValue).stock(Stock::rectangle("panel", 127.0, 98.0).quantity(1));
    let part = |(width, height, quantity)| {
        Part::rectangle(format!("{width}x{height}"), width, height).quantity(quantity).rotations([0.0])
    };
    parts.into_iter().map(part).fold(job, |job, part| job.part(part)).build().unwrap()
}

#[test]
fn two_stages_end_with_a_proof_and_more_stages_do_no_worse() {
    for (first_cut, optimum) in [("horizontal", 10689.0), ("vertical", 9246.0), ("any", 10689.0)] {
        let layout = solve(&one_panel(), &format!("first_cut: {first_cut}"), u64::MAX / 2);
        assert_eq!((layout.figures().value, layout.is_optimal()), (optimum, true));
        assert!(solve(&one_panel(), &format!("first_cut: {first_cut}, stages: 3"), 40).figures().value > optimum);
    }
}

#[test]
fn at_equal_iterations_three_stages_are_never_worse_than_two() {
    for seed in 0..20 {
        let job = random_job(&mut Xoshiro256PlusPlus::seed_from_u64(seed));
        let [two, three] = ["stages: 2", "stages: 3"].map(|options| solve(&job, options, 5).figures());
        assert!(!two.beats(&three, job.objective()), "seed {seed}");
    }
}

#[test]
fn the_methods_of_the_paper_give_sawable_patterns_in_both_directions() {
    let job = one_panel();
    let paper = || Pipeline::from_file(repository("configs/papers/alvarez-valdes.yaml")).unwrap();
    let value = |pipeline| solved(Solver::new(pipeline), &job, 10_000).figures().value;
    assert_eq!(value(paper()), 10689.0);
    assert!((9000.0..=9246.0).contains(&value(paper().set("guillotine.first_cut=vertical").unwrap())));
    for method in ["bottom-left-strips", "grasp-strips", "grasp-pieces", "path-relinking"] {
        let exact = pipeline("first_cut: horizontal, trimming: false", &format!("steps: [{{use: {method}}}]"));
        assert!((5000.0..10689.0).contains(&value(exact)), "{method}");
    }
}

#[test]
fn fractions_add_up_and_the_kerf_lies_only_between_parts() {
    let thirds = Part::rectangle("third", (96.0 - 0.25) / 3.0, 23.9375).quantity(600).rotations([0.0]);
    let job = Job::builder().spacing(0.125).stock(Stock::rectangle("board", 96.0, 48.0));
    let job = job.part(thirds).part(Part::rectangle("whole", 48.0, 96.0)).build().unwrap();
    let layout = solve(&job, "", 50);
    let copies: Vec<u32> = layout.sheets().iter().map(|sheet| sheet.copies).collect();
    assert!(layout.is_optimal() && (copies == [100, 1] || copies == [1, 100]), "{copies:?}");
    assert_eq!(sawn_parts(&job, &layout), [600, 1]);
}

#[test]
fn check_names_the_parts_that_a_saw_cannot_separate() {
    let scratch = Scratch::new();
    scratch.write(
        "job.yaml",
        "version: 1\nstock: [{id: board, rect: [3, 3]}]\nparts: [{id: vane, rect: [2, 1], quantity: 4}]",
    );
    let vanes = [(0, 0, 0), (3, 0, 90), (1, 2, 0), (1, 1, 90)];
    let vanes = vanes.map(|(x, y, rotation)| serde_json::json!({"part": "vane", "x": x, "y": y, "rotation": rotation}));
    scratch.write(
        "pinwheel.json",
        serde_json::json!({"version": 1, "sheets": [{"stock": "board", "placements": vanes}]}).to_string(),
    );
    scratch.run(&["check", "job.yaml", "pinwheel.json"]).says(0, &[]);
    scratch
        .run(&["check", "job.yaml", "pinwheel.json", "--pipeline", "saw"])
        .says(1, &["cannot be sawn", "\"vane\" (placement 4)"]);
}

#[test]
fn what_cannot_work_is_refused_by_name() {
    let scratch = Scratch::new();
    scratch.write("job.yaml", "version: 1\nstock: [{id: board, rect: [30, 30]}]\nparts: [{id: tile, rect: [2, 1]}]");
    let refused = |pipeline: &str, words: &[&str]| {
        scratch.write("pipeline.yaml", format!("version: 1\n{pipeline}"));
        scratch.run(&["solve", "job.yaml", "--pipeline", "pipeline.yaml"]).says(2, words);
    };
    refused("constraints: [{use: guillotine}]\nsteps: [{use: tabu-thresholding}]", &["tabu-thresholding", "cannot"]);
    refused("steps: [{use: saw-search}]", &["saw-search", "use: guillotine"]);
    refused("constraints: [{use: guillotine, with: {stages: 0}}]", &["pipeline.yaml:2", "`stages`"]);
    refused(
        "constraints: [{use: guillotine, with: {stages: 1}}]\nsteps: [{use: grasp-strips}]",
        &["grasp-strips", "only one"],
    );
}

#[test]
fn the_kitchen_is_cut_along_its_grain_with_a_cut_list() {
    let scratch = Scratch::new();
    let layout = scratch.solve(&repository("examples/kitchen.yaml"), 100, &["--pipeline", "saw", "-o", "cuts.csv"]);
    assert!(figure(&layout, "utilisation") > 0.8);
    let sheets = layout["sheets"].as_array().unwrap();
    let doors = sheets.iter().flat_map(|sheet| sheet["placements"].as_array().unwrap());
    assert!(
        doors
            .filter(|placement| placement["part"].as_str().unwrap().contains("door"))
            .all(|door| door["rotation"] == 0.0)
    );
    let cuts: usize = sheets.iter().map(|sheet| sheet["cuts"].as_array().unwrap().len()).sum();
    assert!(cuts > 60 && scratch.read("cuts.csv").lines().count() > cuts);
}
