//! The server of `open`, over plain HTTP.
#![cfg(unix)]

use crate::background::wait_for;
use crate::server::Server;
use crate::support::{Ran, Scratch};
use serde_json::{Value, json};

const TILES: &str = "parts: [{id: tile, rect: [100, 100], quantity: 4}]\nstock: [{id: ply, rect: [250, 120]}]";

fn drawing(width: u32) -> String {
    let size = format!("width=\"{width}mm\" height=\"40mm\" viewBox=\"0 0 {width} 40\"");
    format!("<svg xmlns=\"http://www.w3.org/2000/svg\" {size}><path d=\"M0 0H{width}L0 40Z\"/></svg>")
}

pub fn unpacked(archive: Vec<u8>) -> Scratch {
    let elsewhere = Scratch::new();
    zip::ZipArchive::new(std::io::Cursor::new(archive)).unwrap().extract(elsewhere.path("")).unwrap();
    elsewhere
}

fn written(folder: &Scratch, command: &str) -> String {
    let commands = folder.read("command.txt");
    let line = commands.lines().find(|line| line.starts_with(&format!("marquetry {command} "))).unwrap();
    line.strip_prefix("marquetry ").unwrap().into()
}

/// Has a shell run one of the commands in an archive.
pub fn run_written(folder: &Scratch, command: &str) -> Ran {
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", &format!("\"$0\" {}", written(folder, command)), env!("CARGO_BIN_EXE_marquetry")]);
    let output = shell.current_dir(folder.path("")).output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Ran { code: output.status.code(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
}

impl Server {
    fn open(scratch: &Scratch, arguments: &str) -> Self {
        Self::start(scratch, &format!("open {arguments} --no-browser --iterations 5 --threads 1"))
    }

    /// The answer, or the message of a refusal.
    fn send(&self, path: &str, body: Value) -> Result<Value, String> {
        let path = format!("{path}?revision={}", self.json("state")["revision"]);
        let (status, answer) = self.post(&path, body.to_string().as_bytes());
        let answer: Value = serde_json::from_slice(&answer).unwrap();
        if status == 200 { Ok(answer) } else { Err(answer["message"].as_str().unwrap().into()) }
    }

    /// The state afterwards.
    fn act(&self, action: Value) -> Result<Value, String> {
        self.send("do", action).map(|mut answer| answer["state"].take())
    }

    fn add(&self, purpose: &str, files: &[(&str, &str)]) -> Result<Value, String> {
        for (name, text) in files {
            assert_eq!(self.post(&format!("upload?name={name}"), text.as_bytes()).0, 200);
        }
        self.act(json!({"add": {"names": Vec::from_iter(files.iter().map(|file| file.0)), "purpose": purpose}}))
    }

    fn set_up(&self, change: impl FnOnce(&mut Value)) -> Result<Value, String> {
        let mut setup = self.json("state")["setup"].take();
        change(&mut setup);
        self.act(json!({"setup": setup}))
    }

    fn nest(&self) -> Value {
        self.act(json!({"nest": {"improves": false}})).unwrap();
        wait_for("the search", || Some(self.json("state")).filter(|state| state["isNesting"] == false))
    }
}

fn counts(state: &Value) -> Value {
    let sheets = state["layout"]["picture"]["sheets"].as_array().unwrap().iter();
    sheets.map(|sheet| json!([sheet["placements"].as_array().unwrap().len(), sheet["copies"]])).collect()
}

#[test]
fn an_uploaded_job_sees_only_uploaded_files() {
    let scratch = Scratch::new();
    scratch.write("private.svg", drawing(77)).write("words.yaml", "layers: {}");
    let server = Server::open(&scratch, "");
    let private = scratch.path("private.svg").display().to_string();
    for (name, text) in [
        ("job.yaml", "parts: [{file: private.svg}]".to_owned()),
        ("job.yaml", format!("parts: [{{file: {private}}}]")),
        ("job.yaml", format!("parts: [{{id: a, rect: [1, 1]}}]\nstock: [{{file: {private}}}]")),
        ("order.csv", "File,Quantity\nprivate.svg,2\n".into()),
        ("order.csv", format!("File,Quantity\n{private},2\n")),
    ] {
        let state = server.add("parts", &[(name, &text)]).unwrap();
        assert!(state["job"].is_null() && state["files"][0]["error"].to_string().contains("private.svg"), "{state}");
        // Once the drawing is dropped too, it is found, and its part is not counted twice.
        server.add("parts", &[("private.svg", &drawing(50))]).unwrap();
        let parts = server.json("job")["parts"].take();
        assert!(parts.as_array().unwrap().len() == 1 && parts[0]["area"].as_f64().unwrap() < 1001.0, "{text}: {parts}");
        [0; 2].iter().for_each(|_| drop(server.act(json!("undo")).unwrap()));
    }
    server.add("parts", &[("own.svg", &drawing(50))]).unwrap();
    let refusal = server.set_up(|setup| setup["edits"]["stock"] = json!([{"file": "private.svg"}])).unwrap_err();
    assert!(refusal.contains("not among the files given"), "{refusal}");
    let state =
        server.set_up(|setup| setup["edits"]["files"]["own.svg"] = json!({"import": {"conventions": "words.yaml"}}));
    assert!(state.unwrap()["files"][0]["error"].to_string().contains("not among the files given"));
}

#[test]
fn an_uploaded_pipeline_brings_no_code() {
    let scratch = Scratch::new();
    scratch.write("job.yaml", TILES).write("left.rhai", "fn score(it) { it.bounds.left }");
    let server = Server::open(&scratch, "job.yaml");
    let scripted = "steps: [{use: bottom-left, criteria: [{script: left.rhai}]}]";
    server.add("parts", &[("left.rhai", &scratch.read("left.rhai"))]).unwrap();
    assert!(server.add("pipeline", &[("own.yaml", scripted)]).unwrap_err().contains("left.rhai"));
    assert!(server.add("pipeline", &[("own.yaml", "plugins: [clamps]")]).unwrap_err().contains("cannot load plugins"));
    server.act(json!({"remove": "left.rhai"})).unwrap();
    server.add("pipeline", &[("own.yaml", "steps: [{use: bottom-left}]")]).unwrap();
    assert_eq!(server.json("job")["plugins"][0]["name"], "bottom-left");
    assert_eq!(server.nest()["layout"]["figures"]["placed"], 4);
    let state = server.set_up(|setup| setup["pipeline"] = json!({"built-in": "job.yaml"})).unwrap();
    assert_eq!(state["obstacle"]["message"], "there is no such pipeline");
}

#[test]
fn requests_that_the_page_would_not_make_change_nothing() {
    let scratch = Scratch::new();
    scratch.write("job.yaml", TILES);
    let server = Server::open(&scratch, "job.yaml");
    let before = server.nest();
    let Server { host, token, .. } = &server;
    let own = format!("Host: {host}\r\n");
    for (line, headers, status) in [
        ("POST /upload?name=a.svg".into(), own.clone(), 403),
        (format!("POST /{token}/upload?name=a.svg"), format!("{own}Origin: http://nest.example\r\n"), 403),
        (format!("GET /{token}/state"), "Host: nest.example\r\n".into(), 403),
        (format!("POST /{token}/upload?name=a.svg"), format!("{own}Content-Length: {}\r\n", 513 << 20), 413),
        (format!("POST /{token}/upload?name=..%2Fa.svg"), own.clone(), 409),
        (format!("POST /{token}/upload?name=.."), own.clone(), 409),
        (format!("GET /{token}/job.yaml"), own.clone(), 404),
        (format!("GET /{token}/download?format=../job.yaml"), own.clone(), 404),
    ] {
        assert_eq!(server.ask(&line, &headers).0, status, "{line} with {headers}");
    }
    assert_eq!(server.post("do?revision=0", b"\"undo\"").0, 409);
    for action in [
        json!("redo"),
        json!({"lift": [0, 9]}),
        json!({"move": {"from": {"placed": [7, 0]}, "to": {"sheet": 0}, "settle": "fit"}}),
        json!({"move": {"from": {"placed": [0, 0]}, "to": {"new-sheet": 3}, "settle": "fit"}}),
        json!({"move": {"from": {"unplaced": 0}, "to": "anywhere", "settle": "fit"}}),
        json!({"move": {"from": {"placed": [0, 0]}, "to": {"sheet": 0}, "centre": [1e300, 0], "settle": "exactly"}}),
    ] {
        assert!(server.act(action.clone()).is_err(), "{action}");
    }
    assert!(server.set_up(|setup| setup["edits"]["spacing"] = json!(-1)).unwrap_err().contains("spacing"));
    assert!(server.set_up(|setup| setup["seconds"] = json!(-1)).is_err());
    assert_eq!(server.json("state"), before);
}

#[test]
fn a_layout_is_judged_again_when_its_job_changes() {
    let scratch = Scratch::new();
    scratch.write("job.yaml", TILES);
    let server = Server::open(&scratch, "job.yaml");
    server.nest();
    assert_eq!(server.get("download?format=dxf").0, 200);
    let state = server.set_up(|setup| setup["edits"]["margin"] = json!(9)).unwrap();
    assert!(state["layout"]["faults"][0]["message"].as_str().unwrap().contains("inside the margin"), "{state}");
    for format in server.json("catalogue")["formats"].as_array().unwrap().iter().filter(|format| *format != "zip") {
        assert_eq!(server.get(&format!("download?format={}", format.as_str().unwrap())).0, 409, "{format}");
    }
    assert!(!unpacked(server.get("download?format=zip").1).path("layout.json").exists());
    server.act(json!("undo")).unwrap();
    server.add("parts", &[("empty.dxf", "")]).unwrap();
    assert_eq!(server.get("download?format=dxf").0, 409, "a file that cannot be read may hold parts");
}

#[test]
fn one_copy_leaves_a_sheet_that_is_cut_several_times() {
    let scratch = Scratch::new();
    let placements = "[{part: tile, x: 0, y: 0}, {part: tile, x: 100, y: 0}]";
    scratch
        .write("job.yaml", TILES)
        .write("a.yaml", format!("sheets: [{{stock: ply, copies: 2, placements: {placements}}}]"));
    let server = Server::open(&scratch, "job.yaml --from a.yaml");
    let pushed = json!({"from": {"placed": [0, 1]}, "to": {"sheet": 0}, "settle": {"push": [500, 0]}});
    let state = server.act(json!({"move": pushed})).unwrap();
    assert_eq!(counts(&state), json!([[2, 2]]));
    assert_eq!(state["layout"]["picture"]["sheets"][0]["placements"][1][1].as_f64().unwrap().round(), 150.0);

    let state = server.act(json!({"lift": [0, 1]})).unwrap();
    assert_eq!((counts(&state), &state["layout"]["unplaced"][0]["quantity"]), (json!([[1, 1], [2, 1]]), &json!(1)));
    let state = server.act(json!({"move": {"from": {"unplaced": 0}, "to": "anywhere", "settle": "fit"}})).unwrap();
    assert_eq!((counts(&state), &state["refusal"]), (json!([[2, 1], [2, 1]]), &Value::Null));
    let sheets = unpacked(server.get("download?format=cut.dxf&apart=true").1);
    assert!(sheets.path("sheet-1.cut.dxf").exists() && sheets.path("sheet-2.cut.dxf").exists());
}

#[test]
fn a_scripts_rule_is_a_reason_while_a_part_is_dragged() {
    let scratch = Scratch::new();
    scratch.write("job.yaml", TILES.replace("quantity: 4", "quantity: 1"));
    scratch.write("own/left.rhai", "fn veto(candidate, options, nest) { candidate.bounds.right > 200 }");
    scratch.write("own/pipeline.yaml", "constraints: [{script: left.rhai}]");
    let server = Server::open(&scratch, "job.yaml --pipeline own/pipeline.yaml");
    server.nest();
    let reasons = |x: u32| {
        let wanted = json!({"from": {"placed": [0, 0]}, "to": {"sheet": 0}, "centre": [x, 60], "settle": {"slide": 0}});
        server.send("try", wanted).unwrap()["reasons"].to_string()
    };
    assert_eq!(reasons(140), "[]");
    assert!(reasons(180).contains("left"), "{}", reasons(180));
    run_written(&unpacked(server.get("download?format=zip").1), "check").says(0, &["no faults"]);
}

#[test]
fn the_archive_opens_again_as_it_was_left() {
    let scratch = Scratch::new();
    scratch.write("jobs/job.yaml", "parts: [{file: ../parts/wedge.svg}]").write("parts/wedge.svg", drawing(50));
    let server = Server::open(&scratch, "jobs/job.yaml --sheet 300x200 --sets 3");
    server.add("stock", &[("rest.csv", "Name,Length,Width,Qty\nrest,400,90,1\n")]).unwrap();
    let priced = json!({"id": "300x200", "cost": 9});
    server.set_up(|setup| setup["edits"]["stock"].as_array_mut().unwrap().push(priced)).unwrap();
    server
        .set_up(|setup| setup["edits"]["parts"] = json!([{"id": "wedge", "material": "felt"}, {"id": "gone"}]))
        .unwrap();
    let state = server.nest();
    assert_eq!(
        (&state["layout"]["figures"]["placed"], &state["layout"]["figures"]["reached"]),
        (&json!(3), &json!(0.0))
    );

    let elsewhere = unpacked(server.get("download?format=zip").1);
    let again = Server::start(&elsewhere, &format!("{} --no-browser", written(&elsewhere, "open")));
    assert_eq!(again.json("state")["layout"]["picture"], state["layout"]["picture"]);
    for key in ["parts", "stock"] {
        assert_eq!(again.json("job")[key], server.json("job")[key]);
    }
}

#[test]
fn faults_of_the_command_line_end_it() {
    let scratch = Scratch::new();
    scratch.write("job.yaml", TILES);
    scratch.run(&["open", "missing.dxf", "--no-browser"]).says(2, &["missing.dxf"]);
    scratch.run(&["open", "job.yaml", "--set", "nothing=1", "--no-browser"]).says(2, &["nothing"]);
    scratch.run(&["open", "job.yaml", "--pipeline", "sav", "--no-browser"]).says(2, &["did you mean `saw`"]);
}
