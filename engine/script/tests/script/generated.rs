use std::collections::HashSet;
use std::path::Path;

#[test]
fn the_generated_reference_and_definitions_are_current() {
    let files = [
        ("docs/script-reference.md", marquetry_script::reference()),
        ("scripts/marquetry.d.rhai", marquetry_script::definitions()),
    ];
    for (name, text) in files {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(name);
        if std::env::var_os("UPDATE_GENERATED").is_some() {
            std::fs::write(&path, &text).unwrap();
        }
        let current = std::fs::read_to_string(path).unwrap() == text;
        assert!(current, "{name} is out of date: run this test with UPDATE_GENERATED=1");
    }
}

#[test]
fn no_function_hides_another_or_has_a_name_that_scripts_cannot_write() {
    let (definitions, rhai, mut seen) = (marquetry_script::definitions(), rhai::Engine::new_raw(), HashSet::new());
    for signature in definitions.lines().filter_map(|line| line.strip_prefix("fn ")) {
        let (name, parameters) = signature.split_once('(').unwrap();
        let receiver = parameters.strip_prefix("_: ").and_then(|rest| rest.split([',', ')']).next());
        assert!(seen.insert((name, receiver, parameters.matches(':').count())), "{signature} is there twice");
        let usage = name.split_once(' ').map_or(format!("{name}()"), |(_, property)| format!("record.{property}"));
        assert!(rhai.compile(usage).is_ok(), "Rhai reserves the name in {signature}");
    }
    assert!(seen.len() > 100);
}
