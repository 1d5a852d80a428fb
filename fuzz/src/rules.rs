//! Random rules for a random job, each with a judge that shares no code with the engine's gate.

use crate::Random;
use marquetry::{Job, Placement, Point, Sheet};
use marquetry_geometry::Bounds;
use rand::RngExt;
use rand::seq::IndexedRandom;
use serde_json::{Value, json};

/// As a share of the unit. The engine's tolerance is at most a fortieth of this.
const SLACK: f64 = 1e-3;
const REPEAT: f64 = 1.5;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Rule {
    Window,
    Lead,
    Crowd,
    Raised,
    Span,
    Kit,
    Match,
    MatchedSet,
}

pub struct Rules {
    rules: Vec<Rule>,
    unit: f64,
}

impl Rules {
    /// Writes one or two rules into the job and the pipeline.
    pub fn add(random: &mut Random, unit: f64, job: &mut Value, pipeline: &mut Value) -> Self {
        use Rule::*;
        let matching = if random.random() { Match } else { MatchedSet };
        let count = random.random_range(1..3);
        let rules: Vec<Rule> =
            [Window, Lead, Crowd, Raised, Span, Kit, matching].sample(random, count).copied().collect();
        for &rule in &rules {
            let constraint = match rule {
                Kit => {
                    entries(&mut job["parts"]).step_by(2).for_each(|part| part["kit"] = json!("kit"));
                    json!({"use": "kits"})
                }
                Match | MatchedSet => {
                    let point = if rule == Match { json!({"at": [0, 0]}) } else { json!({"at": [0, 0], "set": "set"}) };
                    entries(&mut job["parts"]).take(2).for_each(|part| part["match"] = point.clone());
                    entries(&mut job["stock"])
                        .for_each(|stock| stock["repeat"] = json!([REPEAT * unit, REPEAT * unit]));
                    json!({"use": "pattern-match"})
                }
                _ => {
                    let script = format!(
                        "{}/samples/rules/{}.rhai",
                        env!("CARGO_MANIFEST_DIR"),
                        format!("{rule:?}").to_lowercase()
                    );
                    json!({"script": script, "with": {"unit": unit}})
                }
            };
            pipeline["constraints"].as_array_mut().expect("a list of constraints").push(constraint);
        }
        Self { rules, unit }
    }

    /// The first rule that the sheets break.
    pub fn broken(&self, job: &Job, sheets: &[Sheet]) -> Option<String> {
        self.rules.iter().find(|&&rule| !self.holds(rule, job, sheets)).map(|rule| format!("{rule:?}"))
    }

    fn holds(&self, rule: Rule, job: &Job, sheets: &[Sheet]) -> bool {
        let placements = || sheets.iter().flat_map(|sheet| &sheet.placements);
        let bounds = |placed: &Placement| placed.shape(job).scaled(self.unit.recip()).bounds();
        let firsts = || placements().filter(|placed| placed.part == 0).map(bounds);
        let share_a_sheet = |belongs: fn(&Placement) -> bool| {
            sheets.iter().filter(|sheet| sheet.placements.iter().any(belongs)).map(|sheet| sheet.copies).sum::<u32>()
                <= 1
        };
        let points =
            || placements().filter(|placed| placed.part < 2).map(|placed| Point::new(placed.pose.x, placed.pose.y));
        let is_in_step = |origin: Point| {
            let mut steps = points()
                .flat_map(|point| [point.x - origin.x, point.y - origin.y])
                .map(|way| way / (REPEAT * self.unit));
            steps.all(|steps| (steps - steps.round()).abs() < SLACK)
        };
        match rule {
            Rule::Window => placements()
                .map(bounds)
                .all(|own| (own.min.x / 9.0 + 0.002).floor() >= (own.max.x / 9.0 - 0.002).floor()),
            Rule::Lead => placements().map(bounds).all(|own| own.min.x > 2.0 - SLACK),
            Rule::Crowd => sheets.iter().all(|sheet| sheet.placements.len() <= 5),
            Rule::Raised => firsts().all(|own| own.min.y > 1.0 - SLACK),
            Rule::Span => {
                share_a_sheet(|placed| placed.part == 0)
                    && firsts().reduce(Bounds::union).is_none_or(|all| all.width() < 12.0 + SLACK)
            }
            Rule::Kit => share_a_sheet(|placed| placed.part % 2 == 0),
            Rule::Match => is_in_step(Point::ORIGIN),
            Rule::MatchedSet => points().next().is_none_or(is_in_step),
        }
    }
}

fn entries(list: &mut Value) -> impl Iterator<Item = &mut Value> {
    list.as_array_mut().into_iter().flatten()
}
