//! Plugins in shared libraries, and the starting points that `new` writes.

use crate::building::{export, library_file, succeed};
use crate::scripts::{BRIEFLY, with_job};
use crate::support::{Scratch, repository};
use marquetry_sdk::{Point, Pose};
use serde_json::Value;

/// A criterion named `mine`, with one piece of its source replaced.
pub fn c_criterion(old: &str, new: &str) -> String {
    let source = include_str!("../../templates/c/criterion.c").replace("@NAME@", "mine");
    assert!(source.contains(old));
    source.replace(old, new)
}

pub const USES_MINE: &str = "plugins: [mine]\nsteps: [{use: bottom-left, criteria: [mine]}]";

#[test]
fn every_first_party_plugin_places_the_same_from_a_shared_library() {
    let (roll, sheets) = (with_job(), Scratch::new());
    let parts = "[{id: a, rect: [40, 25], quantity: 5, grain: 0}, {id: b, rect: [15, 35], quantity: 6, quality: B}]";
    let stock = "[{id: s, rect: [120, 80], grain: 90, zones: [{quality: D, outline: [[0, 0], [9, 0], [9, 9]]}]}]";
    sheets.write("job.yaml", format!("version: 1\nstock: {stock}\nparts: {parts}"));
    let value = Scratch::new();
    let parts = "[{id: a, rect: [40, 25], quantity: 9}, {id: b, rect: [15, 35], quantity: 9}]";
    value.write(
        "job.yaml",
        format!("version: 1\nobjective: max-value\nstock: [{{id: s, rect: [120, 80], quantity: 1}}]\nparts: {parts}"),
    );
    let mut compared = 0;
    for folder in std::fs::read_dir(repository("plugins")).unwrap() {
        let library = export(&format!("marquetry-{}", folder.unwrap().file_name().display()));
        let loading = format!("plugins: [{library:?}]\n");
        let listed =
            roll.write("all.yaml", format!("version: 1\n{loading}")).run(&["list", "--json", "--pipeline", "all.yaml"]);
        let listed: Value = serde_json::from_str(&listed.stdout).unwrap_or_else(|_| panic!("{listed:?}"));
        for plugin in listed["plugins"].as_array().unwrap().iter().filter(|plugin| plugin["origin"] != "built in") {
            let name = &plugin["name"];
            let (pipelines, jobs) = match plugin["kind"].as_str().unwrap() {
                "criterion" => (vec![format!("steps: [{{use: bottom-left, criteria: [{name}]}}]")], vec![&roll]),
                "constraint" => (vec![format!("constraints: [{name}]")], vec![&sheets]),
                "objective" => (vec![format!("objective: {name}")], vec![&sheets]),
                _ => {
                    let alone = format!("steps: [{{use: {name}}}]");
                    let (sawn, second) =
                        (format!("constraints: [guillotine]\n{alone}"), alone.replace('[', "[bottom-left, "));
                    let outer = second.replace("}]", ", inner: {use: overlap-search}}]");
                    (vec![alone, sawn, second, outer], vec![&roll, &value, &sheets])
                }
            };
            let mut trials = pipelines.iter().flat_map(|pipeline| jobs.iter().map(move |job| (pipeline, *job)));
            let places = |(pipeline, job): &(&String, &Scratch)| {
                job.attempt(pipeline, BRIEFLY).code == Some(0) && job.json("out.json")["sheets"][0].is_object()
            };
            let (pipeline, job) = trials.find(places).unwrap_or_else(|| panic!("no job suits {name}"));
            let linked = job.json("out.json");
            job.attempt(&format!("{loading}{pipeline}"), BRIEFLY).says(0, &["replaces the built-in one"]);
            assert_eq!(job.json("out.json")["sheets"], linked["sheets"], "{name}");
            compared += 1;
        }
    }
    assert_eq!(compared, marquetry::registry().plugins().len());
}

/// Follows what `new` prints, but for a count of iterations.
fn try_new(scratch: &Scratch, kind: &str, language: &str) -> String {
    let folder = format!("my {kind} in {language}");
    let ran = scratch.run(&["new", kind, &folder, "--lang", language]);
    let command = ran.stdout.lines().find(|line| line.starts_with("  ")).unwrap_or_else(|| panic!("{ran:?}"));
    let command = command.replace("--time 1s", "--iterations 3 --threads 2 -o out.json");
    let printed = succeed(&mut scratch.shell(&command));
    assert!(printed.contains("18 parts on") && !printed.contains("warning"), "{printed}");
    assert!(scratch.path(&folder).join("layout.svg").exists());
    scratch.run(&["new", kind, &folder, "--lang", language]).says(2, &["exists already"]);
    command
}

#[test]
fn new_writes_plugins_that_agree_in_all_three_languages() {
    let scratch = Scratch::new();
    for kind in ["strategy", "constraint", "criterion"] {
        let first_layout = |language: &str| {
            let command = try_new(&scratch, kind, language);
            let solve = command.rsplit("&& ").next().unwrap().replace("--iterations 3", "--iterations 0");
            succeed(&mut scratch.shell(&solve));
            scratch.json("out.json")["summary"]["utilisation"].take()
        };
        let [rhai, c, rust] = ["rhai", "c", "rust"].map(first_layout);
        assert!(rhai == c && c == rust, "{kind}: {rhai}, {c}, {rust}");
    }
    let source = "my criterion in rust/src/lib.rs";
    scratch.write(source, scratch.read(source).replace("Ok(())", "panic!(\"out of ideas\")"));
    succeed(&mut scratch.shell("cd 'my criterion in rust' && cargo build --release"));
    let ran =
        scratch.run(&["solve", "my criterion in rust/job.yaml", "--pipeline", "my criterion in rust/pipeline.yaml"]);
    ran.says(2, &["criterion `my-criterion-in-rust` failed: it panicked: out of ideas"]);
    scratch.write(
        source,
        scratch.read(source).replace("-> Description {", "-> Description { assert!(false, \"no name\");"),
    );
    succeed(&mut scratch.shell("cd 'my criterion in rust' && cargo build --release"));
    scratch
        .run(&["list", "--pipeline", "my criterion in rust/pipeline.yaml"])
        .says(2, &["no name", "`describe` has panicked"]);
}

#[test]
fn the_example_plugins_do_what_they_say() {
    let scratch = Scratch::new();
    let (job, text) =
        (repository("examples/plugins/job.yaml"), |path| std::fs::read_to_string(repository(path)).unwrap());
    scratch.compile("part_limit", &text("examples/plugins/c/part_limit.c"));
    scratch.write("c.yaml", text("examples/plugins/c/pipeline.yaml"));
    let limited = scratch.solve(&job, 1, &["--pipeline", "c.yaml"]);
    let counts =
        limited["sheets"].as_array().unwrap().iter().map(|sheet| sheet["placements"].as_array().unwrap().len());
    assert_eq!(counts.max(), Some(5));

    let library = export("near-copies");
    let pipeline = text("examples/plugins/rust/pipeline.yaml");
    scratch.write("rust.yaml", pipeline.replace("../../../target/release/near_copies", &format!("{library:?}")));
    let spread = |attraction: &str| {
        let layout = scratch.solve(&job, 1, &["--pipeline", "rust.yaml", "--set", attraction]);
        let arrows = layout["sheets"][0]["placements"].as_array().unwrap().iter().filter(|it| it["part"] == "arrow");
        let centre = |arrow: &Value| {
            let [x, y, rotation] = ["x", "y", "rotation"].map(|key| arrow[key].as_f64().unwrap());
            Pose { x, y, rotation, mirror: false }.apply(Point { x: 130.0, y: 70.0 })
        };
        let centres: Vec<Point> = arrows.map(centre).collect();
        let to_the_nearest = |own: &Point| {
            let others = centres.iter().filter(|other| *other != own);
            others.map(|other| (other.x - own.x).hypot(other.y - own.y)).fold(f64::INFINITY, f64::min)
        };
        centres.iter().map(to_the_nearest).sum::<f64>()
    };
    assert!(spread("attraction=100") < spread("attraction=0"));
    scratch.run(&["check", &job, "layout.json", "--pipeline", "c.yaml"]).says(1, &["too many parts"]);
}

#[test]
fn a_faulty_library_is_named() {
    let (scratch, file) = (with_job(), library_file("mine"));
    let refused = |words: &[&str]| {
        scratch.attempt(USES_MINE, BRIEFLY).says(2, &[&["mine", "pipeline.yaml:"], words].concat());
        assert!(!scratch.path("out.json").exists());
    };
    refused(&["there is no plugin library", &file]);
    scratch.write(&file, "This is a note, and long enough for the system to look for a header in it at all.");
    refused(&["the system refuses it"]);
    scratch.compile("mine", "int answer(void) { return 42; }");
    refused(&["no Marquetry plugin"]);
    scratch.compile("mine", &c_criterion("MARQUETRY_ABI_VERSION", "MARQUETRY_ABI_VERSION + 1"));
    refused(&["needs a newer Marquetry"]);
    scratch.compile("mine", &c_criterion("{&descriptor}", "{&descriptor, &descriptor}"));
    refused(&["defined twice"]);
    scratch.compile("mine", &c_criterion("bounds.right +", "__builtin_nan(\"\") +"));
    refused(&["NaN"]);
    if cfg!(target_os = "linux") {
        let whole = std::fs::read(scratch.path(&file)).unwrap();
        for kept in [0, 5, 70, 1000, whole.len() / 2, whole.len() - 1] {
            scratch.write(&file, &whole[..kept]);
            refused(&["incomplete"]);
        }
        scratch.write(&file, [&whole[..4096], &vec![0; whole.len() - 4096]].concat());
        refused(&["incomplete"]);
    }
}

#[test]
fn a_veto_in_c_needs_no_trait() {
    let scratch = Scratch::new();
    let source = std::fs::read_to_string(repository("examples/plugins/c/part_limit.c")).unwrap();
    let only_a_veto = source
        .replace(".traits = MARQUETRY_TRAIT_VETOES,", "")
        .replace(".check = check,", ".context = (const void *)check,");
    scratch
        .compile("limit", &only_a_veto)
        .write("c.yaml", "plugins: [limit]\nconstraints: [{use: part-limit, with: {most: 3}}]");
    let layout = scratch.solve(&repository("examples/plugins/job.yaml"), 50, &["--pipeline", "c.yaml"]);
    assert!(
        layout["sheets"].as_array().unwrap().iter().all(|sheet| sheet["placements"].as_array().unwrap().len() <= 3)
    );
    scratch.run(&["list", "part-limit", "--pipeline", "c.yaml"]).says(0, &["hooks: veto"]);
}

#[test]
fn options_may_be_larger_than_the_engine_knows_them() {
    let source = r#"
        #include "marquetry.h"
        static bool declare(const MarquetryHost *host, void *instance) { return true; }
        static const struct Grown { MarquetryOptionDescriptor known; double later[3]; } options[] = {
            {{.name = MARQUETRY_TEXT("first"), .form = MARQUETRY_OPTION_NUMBER, .default_number = 1.5}, {7, 7, 7}},
            {{.name = MARQUETRY_TEXT("second"), .form = MARQUETRY_OPTION_NUMBER, .default_number = 2.5}, {7, 7, 7}},
        };
        static const MarquetryDescriptor descriptor = {
            .size = sizeof descriptor, .kind = MARQUETRY_KIND_CONSTRAINT, .name = MARQUETRY_TEXT("mine"), .declare = declare,
            .options = {&options[0].known, 2}, .option_size = sizeof options[0],
        };
        static const MarquetryDescriptor *const plugins[] = {&descriptor};
        static const MarquetryLibrary library = {MARQUETRY_ABI_VERSION, MARQUETRY_SLICE(plugins)};
        const MarquetryLibrary *marquetry_library(void) { return &library; }"#;
    let scratch = Scratch::new();
    scratch.compile("mine", source).write("c.yaml", "plugins: [mine]");
    scratch.run(&["list", "mine", "--pipeline", "c.yaml"]).says(0, &["first: 1.5", "second: 2.5"]);
}

#[test]
fn a_step_that_never_asks_for_the_time_is_left_behind() {
    let strategy = include_str!("../../templates/c/strategy.c").replace("@NAME@", "mine");
    let offering = "bool succeeded = marquetry_offer";
    let scratch = with_job();
    scratch
        .compile("mine", &strategy.replace(offering, &format!("for (volatile int ever = 1; ever;) {{}}\n{offering}")));
    scratch
        .attempt("plugins: [mine]\nsteps: [bottom-left, mine]", &["--time", "2s"])
        .says(0, &["`mine` was still at work"]);
}

#[test]
fn neither_an_overlapping_offer_nor_a_crash_spoils_the_output() {
    let scratch = with_job();
    let strategy = include_str!("../../templates/c/strategy.c").replace("@NAME@", "mine");
    let offering = "bool succeeded = marquetry_offer";
    let stack = "for (size_t index = 0; index < count; index++) {
        MARQUETRY_TRY(marquetry_layout_set_pose(host, layout, 0, index, (MarquetryPose){0}));
    }";
    for (fault, code, words) in
        [(stack, Some(0), "strategy `mine` offered a layout that cannot be cut"), ("abort();", None, "")]
    {
        let source = strategy.replace(offering, &format!("{fault}\n{offering}"));
        let ran = scratch.compile("mine", &source).attempt("plugins: [mine]\nsteps: [bottom-left, mine]", BRIEFLY);
        assert!(ran.code == code && ran.stderr.contains(words), "{ran:?}");
        scratch.run(&["check", "job.yaml", "out.json"]).says(0, &["18 parts"]);
        std::fs::remove_file(scratch.path("out.json")).unwrap();
    }
}
