use crate::support::{Scratch, figure, repository};
use serde_json::Value;

fn solve(job: &str, iterations: u32) -> Value {
    Scratch::new().write("job.yaml", format!("version: 1\n{job}")).solve("job.yaml", iterations, &[])
}

#[track_caller]
fn assert_length(parts: &str, rest: &str, expected: f64) {
    let length = figure(&solve(&format!("parts: [{parts}]\n{rest}"), 3000), "length");
    assert!((length / expected - 1.0).abs() < 1e-5, "{length}, not {expected}");
}

fn roll(width: f64) -> String {
    format!("stock: [{{id: roll, roll: {width}}}]\n")
}

#[test]
fn the_search_improves_on_greedy_placement() {
    let (scratch, job) = (Scratch::new(), repository("examples/shirts.yaml"));
    scratch.write("greedy.yaml", "version: 1\nsteps: [{use: bottom-left, criteria: [min-length]}]");
    let greedy = figure(&scratch.solve(&job, 1, &["--pipeline", "greedy.yaml"]), "utilisation");
    let searched = figure(&scratch.solve(&job, 6000, &["-o", "nest.svg"]), "utilisation");
    assert!(greedy > 0.7 && searched > greedy + 0.02, "{greedy} and {searched}");
    assert!(scratch.read("nest.svg").contains("collar"));
}

#[test]
fn equal_seed_iterations_and_threads_give_equal_placements() {
    let (scratch, job) = (Scratch::new(), repository("examples/shirts.yaml"));
    let [first, again, other] =
        ["5", "5", "6"].map(|seed| scratch.solve(&job, 1500, &["--seed", seed])["sheets"].clone());
    assert_eq!(first, again);
    assert_ne!(first, other);
}

#[test]
fn a_tiny_cache_changes_nothing_but_the_time() {
    let (scratch, job) = (Scratch::new(), repository("examples/shirts.yaml"));
    let [roomy, tiny] =
        ["640", "1"].map(|size| scratch.solve(&job, 40, &["--set", &format!("cache_megabytes={size}")]));
    assert_eq!(roomy["sheets"], tiny["sheets"]);
}

#[test]
fn exact_fits_are_found_at_any_scale_and_origin() {
    for (side, origin) in [(1e-3, 0.0), (10.0, -7e6), (1e5, 3.0)] {
        let (low, high) = (origin, origin + side);
        let tile = format!(
            "{{id: tile, quantity: 6, outline: [[{low}, {low}], [{low}, {high}], [{high}, {high}], [{high}, {low}]]}}"
        );
        assert_length(&tile, &roll(2.0 * side), 3.0 * side);
    }
}

#[test]
fn very_long_parts_fit_exactly_too() {
    assert_length("{id: rail, rect: [4000, 25], quantity: 8}", &roll(100.0), 8000.0);
}

#[test]
fn a_part_goes_into_a_hole_of_just_its_size_and_spacing() {
    let frame = "{id: frame, rect: [90, 90], holes: [[[15, 15], [75, 15], [75, 75], [15, 75]]]}";
    assert_length(&format!("{frame}, {{id: tile, rect: [52, 52]}}"), &(roll(90.0) + "spacing: 4"), 90.0);
}

#[test]
fn a_key_goes_into_its_lock() {
    let lock = "{id: lock, rotations: [0], outline: [[0,0], [50,0], [50,20], [40,20], [40,10], [10,10], [10,40], [40,40], [40,30], [50,30], [50,50], [0,50]]}";
    let key = "{id: key, outline: [[0,0], [30,0], [30,10], [40,10], [40,20], [30,20], [30,30], [0,30]]}";
    assert_length(&format!("{lock}, {key}"), &roll(50.0), 50.0);
}

#[test]
fn spacing_is_between_parts_and_margin_at_the_edge() {
    assert_length("{id: tile, rect: [30, 30], quantity: 4}", &(roll(77.0) + "spacing: 3\nmargin: 7"), 77.0);
}

#[test]
fn mirroring_and_odd_angles_are_used_where_allowed() {
    let wedge = "id: wedge, quantity: 2, outline: [[0, 0], [40, 0], [0, 20]]";
    assert_length(&format!("{{{wedge}, rotations: [0]}}"), &roll(20.0), 80.0);
    assert_length(&format!("{{{wedge}, rotations: [0, 180]}}"), &roll(20.0), 40.0);
    let slanted = "{id: slant, quantity: 1, rotations: [0], outline: [[0, 0], [30, 0], [50, 20], [0, 20]]}";
    let other = "{id: other, mirror: true, rotations: [0], outline: [[0, 0], [50, 0], [30, 20], [0, 20]]}";
    assert_length(&format!("{slanted}, {other}"), &roll(20.0), 80.0);
    let diamond =
        "{id: diamond, quantity: 3, rotations: [0, 36.86989764584402], outline: [[0, 0], [8, -6], [14, 2], [6, 8]]}";
    assert_length(diamond, &roll(10.0), 30.0);
}

#[test]
fn a_proven_optimum_ends_the_run() {
    let scratch = Scratch::new();
    scratch.write("job.yaml", format!("version: 1\n{}parts: [{{id: tile, rect: [10, 10], quantity: 4}}]", roll(20.0)));
    let ran = scratch.run(&["solve", "job.yaml", "--iterations", "1000000000"]);
    ran.says(0, &["(optimal)"]);
    // Each step before the proof may have spent one.
    assert!((0..10).any(|count| ran.stdout.contains(&format!(" {count} iteration"))), "{ran:?}");
}

#[test]
fn parts_keep_off_a_flaw_in_the_roll() {
    let flawed = "stock: [{id: roll, roll: 10, holes: [[[12, 4], [13, 4], [13, 5], [12, 5]]]}]";
    assert_length("{id: tile, rect: [10, 10], quantity: 3}", flawed, 33.0);
}

#[test]
fn a_part_that_cannot_fit_is_named() {
    let scratch = Scratch::new();
    scratch.write(
        "job.yaml",
        format!("version: 1\n{}parts: [{{id: tile, rect: [5, 5]}}, {{id: slab, circle: 30}}]", roll(20.0)),
    );
    scratch
        .run(&["solve", "job.yaml", "--iterations", "10", "-o", "layout.json"])
        .says(1, &["\"slab\"", "larger than the stock"]);
    assert_eq!(scratch.json("layout.json")["unplaced"][0]["part"], "slab");
}

#[test]
fn a_script_can_search_layouts_that_look_the_same_when_turned_round() {
    const SYMMETRIC: &str = r#"
        fn run(options) {
            let overlap = new_overlap();
            overlap.load(best());
            overlap.resize(0, 0.97 * overlap.limit(0), 0.0);
            print(`paired ${overlap.pair_up()}`);
            while overlap.total() > 0 && spend(1) {
                overlap.sweep();
                overlap.reweigh(1.1, 1.5, 0.97);
            }
            offer(overlap.to_layout());
        }"#;
    let scratch = Scratch::new();
    scratch.write("symmetric.rhai", SYMMETRIC);
    scratch.write("pipeline.yaml", "version: 1\nsteps: [{use: bottom-left}, {script: symmetric.rhai}]");
    let run = |rotations: &str| {
        let wedge = format!("{{id: wedge, quantity: 6, rotations: {rotations}, outline: [[0, 0], [30, 0], [5, 20]]}}");
        let hook = "{id: hook, quantity: 4, rotations: [0, 180], outline: [[0, 0], [25, 0], [25, 8], [8, 8], [8, 22], [0, 22]]}";
        scratch.write("job.yaml", format!("version: 1\nparts: [{wedge}, {hook}]\n{}", roll(70.0)));
        let pipeline = ["--pipeline", "pipeline.yaml"];
        scratch.run(
            &[&["solve", "job.yaml", "--threads", "1", "--iterations", "3000", "-o", "layout.json"][..], &pipeline]
                .concat(),
        )
    };
    run("[0]").says(0, &["paired 0.4"]);
    run("[0, 180]").says(0, &["paired 1", "symmetric"]);
    let layout = scratch.json("layout.json");
    let placements = layout["sheets"][0]["placements"].as_array().unwrap();
    let number = |placement: &Value, key: &str| placement[key].as_f64().unwrap();
    let twice_centre = 2.0 * placements.iter().map(|it| number(it, "x")).sum::<f64>() / placements.len() as f64;
    for placement in placements {
        let is_image = |other: &Value| {
            let sum = |key: &str| number(placement, key) + number(other, key);
            other["part"] == placement["part"]
                && sum("rotation") == 180.0
                && (sum("x") - twice_centre).hypot(sum("y") - 70.0) < 1e-6
        };
        assert!(placements.iter().any(is_image), "{placement} has no image in {placements:?}");
    }
}
