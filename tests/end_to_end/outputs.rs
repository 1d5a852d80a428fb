//! What a run leaves on the disk and in the terminal.

use crate::support::*;

const JOB: &str = "parts: [{id: tile, rect: [100, 50], quantity: 4}]\nstock: [{id: sheet, rect: [200, 100]}]";

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

#[test]
fn a_wildcard_may_catch_the_runs_own_output() {
    let scratch = Scratch::new();
    scratch.write("tag.dxf", std::fs::read(repository("examples/shops/laser-shop/tag.dxf")).unwrap());
    let solve = |rest: &str| scratch.run(&words(&format!("solve --sheet 500x500 --iterations 1 {rest}")));
    solve("tag.dxf -o nest.dxf -o n{sheet}.cut.dxf").says(0, &["1 part on", "wrote n1.cut.dxf"]);
    solve("n1.cut.dxf nest.dxf tag.dxf -o nest.dxf -o n{sheet}.cut.dxf").says(0, &["1 part on"]);
    solve("nest.dxf tag.dxf -o other.dxf").says(0, &["2 parts on", "an earlier result are nested too: nest.dxf"]);
    solve("nest.dxf -o nest.dxf").says(2, &["is an input"]);
    solve("nest.dxf tag.dxf -o tag.dxf").says(2, &["is an input"]);
}

#[test]
fn files_of_an_earlier_run_with_more_sheets_are_named() {
    let scratch = Scratch::new();
    scratch.write("job.yaml", JOB.replace("quantity: 4", "quantity: 5"));
    scratch.run(&words("solve job.yaml --iterations 5 -o n{sheet}.dxf")).says(0, &["wrote n1.dxf, n2.dxf"]);
    let rerun = scratch.write("job.yaml", JOB).run(&words("solve job.yaml --iterations 5 -o n{sheet}.dxf"));
    rerun.says(0, &["left from an earlier run, and are not to be cut: n2.dxf"]);
}

#[test]
fn the_summary_says_what_was_used_and_not_more_than_is_so() {
    let scratch = Scratch::new();
    let solve = |job: &str| scratch.write("job.yaml", job).run(&words("solve job.yaml --iterations 5 -o a.json"));
    solve(JOB).says(0, &["4 parts on 1 sheet, 0.020 m²: 100.00 %"]);
    solve(&JOB.replace("[200, 100]", "[200, 100], cost: 7")).says(0, &["1 sheet, cost 7: 100.00 %"]);
    let short = solve(&JOB.replace("quantity: 4}", "quantity: 4}, {id: huge, rect: [900, 900]}"));
    short.says(1, &["4 of 5 parts on 1 sheet, 0.020 m²: "]);
    assert_eq!(scratch.json("a.json")["summary"]["optimal"], false);
    let shared =
        scratch.write("job.yaml", JOB).run(&words("solve job.yaml --iterations 5 --rotations 0 --common-lines"));
    shared.says(0, &["cut length 900 mm with common lines, 1.20 m without"]);
}

#[test]
fn warnings_come_last() {
    let scratch = Scratch::new();
    scratch.write("job.yaml", JOB.replace("quantity: 4", "grain: 0"));
    let log = std::fs::File::create(scratch.path("log")).unwrap();
    let mut command = scratch.command(&words("solve job.yaml --iterations 1 -o a.html"));
    assert!(command.stdout(log.try_clone().unwrap()).stderr(log).status().unwrap().success());
    let log = scratch.read("log");
    assert!(log.find("wrote a.html").unwrap() < log.find("warning: ").unwrap(), "{log}");
    assert!(scratch.read("a.html").contains("has a `grain` but no stock has one"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_rerun_that_is_stopped_early_keeps_a_better_layout() {
    use crate::background::{Background, signal, wait_for};
    let scratch = Scratch::new();
    scratch.write("job.yaml", std::fs::read(repository("examples/shirts.yaml")).unwrap());
    // Its first layouts are far worse than those of the default.
    scratch.write("poor.yaml", "steps: [{use: hill-climbing, criteria: [min-center-distance]}]");
    let stopped = |rest: &str| {
        let log = std::fs::File::create(scratch.path("log")).unwrap();
        let line = format!("solve job.yaml --pipeline poor.yaml --time 1h --threads 1 -v {rest}");
        let mut run = Background::start(scratch.command(&words(&line)).stdout(log.try_clone().unwrap()).stderr(log));
        wait_for("a layout", || scratch.read("log").contains("utilisation").then_some(()));
        signal(run.0.id(), "INT");
        assert!(run.ending().success());
        scratch.read("log")
    };
    let names = ["a.json", "a.dxf", "a.svg", "a.pdf", "a.html"];
    scratch.run(&words(&format!("solve job.yaml --iterations 300 --threads 1 -o {}", names.join(" -o ")))).says(0, &[]);
    for name in names {
        let before = std::fs::read(scratch.path(name)).unwrap();
        assert!(stopped(&format!("-o {name}")).contains(&format!("{name} holds a better layout")), "{name}");
        assert!(std::fs::read(scratch.path(name)).unwrap() == before);
    }
    assert!(stopped("--spacing 3 -o a.dxf").contains("wrote a.dxf"), "another job has nothing to lose");
}

#[test]
fn pricing_the_cut_finds_the_edges_to_share() {
    let scratch = Scratch::new();
    let gusset = "{id: gusset, outline: [[0, 0], [80, 0], [0, 55]], quantity: 10}";
    let plates = "{id: plate, rect: [70, 45], quantity: 5}, {id: strip, rect: [110, 30], quantity: 4}";
    scratch.write("job.yaml", format!("{{spacing: 1, common_lines: true, parts: [{gusset}, {plates}]}}"));
    let metres = |rest: &str| -> f64 {
        let ran = scratch.run(&words(&format!("solve job.yaml --iterations 4000 --threads 1 {rest}")));
        ran.says(0, &["cut length"]);
        ran.stdout.split("cut length ").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap()
    };
    for stock in ["--sheet 400x250", "--roll 250"] {
        assert!(metres(&format!("{stock} --pipeline cut-length")) < 0.95 * metres(stock), "{stock}");
    }
    scratch.write("job.yaml", JOB);
    scratch.run(&words("solve job.yaml --pipeline cut-length --iterations 5")).says(0, &["are still cut twice"]);
}

#[test]
fn each_shop_gets_its_files_from_the_command_in_the_manual() {
    let manual = std::fs::read_to_string(repository("docs/shops.md")).unwrap();
    let lines: Vec<&str> = manual.lines().collect();
    let mut written = String::new();
    for pair in lines.windows(2).filter(|pair| pair[0].starts_with("cd ")) {
        let scratch = Scratch::new();
        for entry in std::fs::read_dir(repository(&pair[0][3..])).unwrap().map(Result::unwrap) {
            scratch.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
        }
        let command = pair[1].replace('\'', "") + " --iterations 20 --threads 1";
        let ran = scratch.run(&words(&command)[1..]);
        assert_eq!((ran.code, ran.stderr.as_str()), (Some(0), ""), "{command}");
        written += &ran.stdout;
    }
    for name in ["plan.labels.pdf", "Steel-2-1.cut.dxf", "Poplin.plt", "Oxford.cut.dxf"] {
        assert!(written.contains(name), "{name} is missing from {written}");
    }
}

#[test]
fn a_stored_job_with_common_lines_and_its_stamped_layout_still_open() {
    let [job, layout] =
        ["yaml", "layout.json"].map(|ending| repository(&format!("tests/frozen/0.2/common-lines.{ending}")));
    let ran = Scratch::new().run(&["solve", &job, "--from", &layout, "--iterations", "0"]);
    ran.says(0, &["4 parts on 1 sheet", "cut length 924 mm with common lines"]);
}
