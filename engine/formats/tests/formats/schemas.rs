//! The schemas name exactly the keys that the readers and writers use.
//!
//! They are written by hand because `schemars` derives from serde types, and there are none: the readers walk a tree
//! with positions, and plugins claim keys of their own.

use crate::support::Folder;
use marquetry_formats::{PipelineFile, ReadingOptions, known_keys, parse_value};
use marquetry_model::{Job, Owner};
use serde_json::Value;
use std::collections::BTreeSet;

fn schema(name: &str) -> Value {
    let path = format!("{}/../../schemas/{name}.schema.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

fn keys(object: &Value) -> BTreeSet<&str> {
    object["properties"].as_object().unwrap().keys().map(String::as_str).collect()
}

/// Whether `part` of the schema `root` names every key in `value`, at any depth.
fn covers(root: &Value, part: &Value, value: &Value) -> bool {
    match (part["$ref"].as_str(), part["anyOf"].as_array(), value) {
        (Some(link), ..) => covers(root, root.pointer(&link[1..]).unwrap(), value),
        (_, Some(choices), _) => choices.iter().any(|choice| covers(root, choice, value)),
        (.., Value::Array(items)) => items.iter().all(|item| covers(root, &part["items"], item)),
        (.., Value::Object(entries)) => {
            let known = |(key, value)| {
                part["properties"]
                    .get(key)
                    .map_or(part["additionalProperties"] == true, |part| covers(root, part, value))
            };
            entries.iter().all(known)
        }
        _ => !part.is_null(),
    }
}

#[test]
fn the_job_schema_has_the_readers_keys() {
    let job = schema("job");
    let own = |owner, claimed: &[&'static str]| {
        known_keys(owner).iter().chain(Job::order_keys(owner)).chain(claimed).copied().collect::<BTreeSet<_>>()
    };
    assert_eq!(keys(&job), own(Owner::Job, &[]));
    assert_eq!(
        keys(&job["definitions"]["part"]),
        own(Owner::Part(0), &["quality", "zones", "grain", "grain_tolerance", "one_way", "kit", "match"])
    );
    assert_eq!(
        keys(&job["definitions"]["stock"]),
        own(Owner::Stock(0), &["zones", "grain", "grain_regions", "repeat"])
    );
    assert_eq!(keys(&job["definitions"]["import"]), ReadingOptions::KEYS.iter().copied().collect());
}

#[test]
fn the_layout_schema_covers_a_written_layout() {
    let (file, mut layout) = crate::exports::sawn();
    layout.bound = Some(140.0);
    let (written, layout) = (Folder::new().export("a.json", &file, &layout).1, schema("layout"));
    assert!(covers(&layout, &layout, &parse_value(&written)));
    assert!(!covers(&layout, &layout, &parse_value(&written.replace("\"stage\"", "\"step\""))));
}

#[test]
fn the_pipeline_reader_takes_every_key_of_its_schema() {
    let pipeline = schema("pipeline");
    let choices = |text: &str| PipelineFile::parse("p.yaml", text).unwrap_err().to_string();
    let places = [
        ("qqq: 1", &pipeline),
        ("steps: [{qqq: 1}]", &pipeline["definitions"]["step"]["anyOf"][1]),
        ("constraints: [{qqq: 1}]", &pipeline["definitions"]["component"]["anyOf"][1]),
    ];
    for (text, object) in places {
        let error = choices(text);
        let named: BTreeSet<&str> =
            error.split_once("the choices are").unwrap().1.split('`').skip(1).step_by(2).collect();
        assert_eq!(named, keys(object));
    }
}
