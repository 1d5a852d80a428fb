use marquetry_script::{Problem, Script, Source};
use marquetry_sdk::Kind;

const MODULES: [(&str, &str); 4] = [
    ("twice", "import \"sum\" as sum;\nfn twice(x) { sum::sum(x, x) }"),
    ("sum", "const NONE = 0;\nfn sum(x, y) {\n    global::NONE + x + y\n}"),
    ("hen", "import \"egg\" as egg;"),
    ("egg", "import \"hen\" as hen;"),
];

fn load(text: &str, kind: Option<Kind>) -> Result<Script, Problem> {
    let source = |name: &str, text: &str| Source { name: name.into(), text: text.into() };
    Script::load(source("main.rhai", text), kind, &mut |_, name| {
        let module = MODULES.iter().find(|module| module.0 == name);
        module.map(|(name, text)| source(name, text)).ok_or(format!("no module `{name}`"))
    })
}

fn told(problem: &Problem) -> String {
    let (line, column) = problem.place.unwrap_or_default();
    let help = problem.help.as_deref().unwrap_or_default();
    format!("{}:{line}:{column}: {} {} {help}", problem.source.name, problem.message, problem.notes.join(" "))
}

#[track_caller]
fn refused(text: &str, expected: &[&str]) {
    let message = told(&load(text, None).err().unwrap_or_else(|| panic!("{text} was accepted")));
    assert!(expected.iter().all(|part| message.contains(part)), "{text}\ngave {message}");
}

/// Evaluates an expression, by having the script throw its value.
fn value_of(expression: &str) -> String {
    load(&format!("import \"twice\" as m;\nfn run() {{}}\nfn options() {{ throw {{ {expression} }} }}"), None)
        .err()
        .unwrap()
        .message
}

#[test]
fn records_are_built_read_changed_and_compared() {
    assert_eq!(value_of("bounds(1, 2, 4.5, 6).width()"), "3.5");
    assert_eq!(value_of("pose(10, 0, 90, false).apply([2, 0]).y"), "2.0");
    assert_eq!(value_of("turn(90, true).at(1, 2).apply(#{ x: 3 }) == point(1, -1)"), "true");
    assert_eq!(value_of("let c = cut([0, 0], [5, 0], 1, -1); c.to.y += 7; `${c.to}`"), "Point { x: 5.0, y: 7.0 }");
    assert_eq!(value_of("sqrt(9) + hypot(3, 4.0)"), "8.0");
}

#[test]
fn modules_import_modules_and_keep_their_constants() {
    assert_eq!(value_of("m::twice(21)"), "42");
    assert_eq!(value_of("import \"sum\" as inner; inner::sum(1, 2)"), "3");
}

#[test]
fn errors_name_the_file_the_place_and_the_cause() {
    refused("fn run() {\n  let x = ;\n}", &["main.rhai:2:11"]);
    refused("const A = 1;\nfn run() { A }", &["main.rhai:2:12", "global::A"]);
    refused(
        "import \"twice\" as m;\nm::twice(true);",
        &["sum:3:", "no function `+", "called from twice:2:", "main.rhai:2:"],
    );
    refused("point(1, 2).z;", &["main.rhai:1:13", "no property `z`", "it has x, y"]);
    refused("bounds(0, 0, 1, 1).width;", &["write `width()`"]);
    refused("point(1, \"a\");", &["`y`: expected a number, found the text \"a\""]);
    refused("pose(0, 0, 0, false).apply(#{ z: 1 });", &["`apply`: `point`: a Point has no `z`"]);
    refused("spend();", &["no function `spend()`", "`spend(iterations: int)`"]);
    refused("fn run() {}\nfn options() { parts() }", &["main.rhai:2:16", "no job yet"]);
    refused("fn score(options, candidate) { 0 }", &["`score(candidate, options, nest)`"]);
    refused("fn score(c) { 0 }\nfn score_all(c) { [] }", &["main.rhai:2:", "not both"]);
    refused("fn helper() {}", &["it is no plugin"]);
    assert!(told(&load("fn run() {}", Some(Kind::Criterion)).err().unwrap()).contains("needs `fn score("));
}

#[test]
fn options_and_descriptions_are_checked() {
    let with = |function: &str, map: &str| format!("fn run() {{}}\nfn {function}() {{ #{{ {map} }} }}");
    assert!(
        load(&with("options", "a: 1, b: #{ default: \"x\", choices: [\"x\", \"y\"], help: \"B.\" }"), None).is_ok()
    );
    refused(&with("options", "a: #{ help: \"A.\" }"), &["main.rhai:2:", "option `a`", "needs a `default`"]);
    refused(&with("options", "a: #{ default: 5, most: 4 }"), &["outside its range"]);
    refused(&with("options", "a: #{ default: 5, max: 9 }"), &["not `max`"]);
    refused(&with("options", "a: #{ default: \"z\", choices: [\"x\"] }"), &["not among its choices"]);
    refused(&with("options", "a: [1]"), &["found an array"]);
    refused(&with("describe", "claim: []"), &["no key `claim`"]);
    refused(&with("describe", "claims: [\"shade\"]"), &["`part.KEY`"]);
    refused(&with("describe", "objectives: [\"shortest\"]"), &["min-length", "not `shortest`"]);
}

#[test]
fn the_sandbox_holds() {
    refused("sleep(1);", &["cannot sleep"]);
    refused("sleep(0.5);", &["cannot sleep"]);
    refused("eval(\"1\");", &["main.rhai:1:1", "eval"]);
    refused("timestamp();", &["no function `timestamp()`"]);
    refused("import \"other\" as other;", &["main.rhai:1:8", "no module `other`"]);
    refused("let name = `s${1}`; import name as other;", &["a name in quotes"]);
    refused("import \"hen\" as hen;", &["egg:1:8", "main.rhai → hen → egg → hen"]);
    refused("fn down(n) { if n > 0 { 1 + down(n + 1) } }\nfn run() {}\nfn options() { down(1) }", &["48 deep"]);
    refused("let text = \"x\"; loop { text += text; }", &["too large"]);
    refused("let all = [0]; loop { all += all; }", &["too large"]);
}
