use crate::support::{Folder, assert_says};
use marquetry_formats::{ComponentSource, PipelineFile, StepBudget, parse_duration, parse_value};
use serde_json::json;
use std::time::Duration;

const PIPELINE: &str = "version: 1
description: 'Fast: and tight'
plugins: [build/clamps]
constraints:
  - use: guillotine
    with: {stages: 2, first_cut: any}
  - script: pairs.rhai
steps:
  - use: genetic-tabu
    criteria: [min-length, {script: hug.rhai, with: {pull: 0.5}}]
    inner: {use: compaction, budget: 200}
    budget: 40%
  - {use: compaction, budget: 1.5s}
  - bottom-left
";

#[test]
fn a_pipeline_is_read_and_written_again() {
    let written = PipelineFile::parse("p.yaml", PIPELINE).unwrap().to_yaml();
    let pipeline = PipelineFile::parse("p.yaml", &written).unwrap();
    assert_eq!(pipeline.to_yaml(), written);
    assert_eq!(pipeline.description.as_deref(), Some("Fast: and tight"));
    assert_eq!(pipeline.constraints[1].source, ComponentSource::Script("pairs.rhai".into()));
    assert_eq!(pipeline.steps[0].criteria[1].options[0].1.value, json!(0.5));
    assert_eq!(pipeline.steps[0].inner.as_ref().unwrap().budget, Some(StepBudget::Iterations(200)));
    let budgets: Vec<_> = pipeline.steps.iter().map(|step| step.budget).collect();
    assert_eq!(budgets, [Some(StepBudget::Share(0.4)), Some(StepBudget::Time(Duration::from_millis(1500))), None]);
}

#[test]
fn mistakes_are_pointed_at() {
    let error =
        |from: &str, to: &str| PipelineFile::parse("p.yaml", &PIPELINE.replace(from, to)).unwrap_err().to_string();
    assert_says(&error("criteria:", "critera:"), &["p.yaml:10:5", "did you mean `criteria`?"]);
    assert_says(&error("40%", "140%"), &["p.yaml:12:13", "`140%`"]);
    assert_says(&error("version: 1", "version: 2"), &["version 2"]);
}

#[test]
fn times_and_values_of_the_command_line() {
    let seconds = ["500ms", "10s", "2m", "1h", "0.25"].map(|text| parse_duration(text).unwrap().as_secs_f64());
    assert_eq!(seconds, [0.5, 10.0, 120.0, 3600.0, 0.25]);
    assert!(["", "-1s", "nan", "1e99", "3 days"].iter().all(|text| parse_duration(text).is_err()));
    let values = ["3", "0.5", "true", "any", "[1, a]", "'7'", "a: b"].map(parse_value);
    assert_eq!(values, [json!(3), json!(0.5), json!(true), json!("any"), json!([1, "a"]), json!("7"), json!("a: b")]);
}

#[test]
fn a_code_page_matters_only_outside_comments() {
    let folder = Folder::new();
    assert_eq!(PipelineFile::read(&folder.write("p.yaml", b"steps: [a] # f\xfcr")).unwrap().steps.len(), 1);
    let error = PipelineFile::read(&folder.write("p.yaml", b"steps: [f\xfcr]")).unwrap_err();
    assert_says(&error.to_string(), &["p.yaml:1:10", "UTF-8"]);
}
