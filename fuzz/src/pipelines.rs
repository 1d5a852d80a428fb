//! Pipelines that between them use every first-party strategy, criterion and constraint.

use crate::Random;
use crate::jobs::Needs;
use rand::RngExt;
use rand::seq::IndexedRandom;
use serde_json::{Value, json};

const CRITERIA: [&str; 7] = [
    "bottom-left",
    "min-length",
    "min-center-distance",
    "min-convex-hull",
    "min-bounding-box",
    "two-phase",
    "offset-contact",
];
const ORDER_SEARCHES: [&str; 6] =
    ["hill-climbing", "simulated-annealing", "tabu-search", "genetic", "ant-system", "genetic-tabu"];
const TWO_STAGE_SEARCHES: [&str; 4] = ["bottom-left-strips", "grasp-strips", "grasp-pieces", "path-relinking"];

pub struct Recipe {
    pub pipeline: Value,
    pub needs: Needs,
    pub iterations: u64,
}

pub fn recipe(random: &mut Random) -> Recipe {
    let mut pick = |names: &[&'static str]| *names.choose(random).expect("there are names");
    let (criteria, order_search) = ([pick(&CRITERIA), pick(&CRITERIA)], pick(&ORDER_SEARCHES));
    let (two_stage_search, placement) =
        (pick(&TWO_STAGE_SEARCHES), pick(&["anywhere", "anywhere", "rows", "hull-rows"]));
    let (first_cut, stages) = (pick(&["horizontal", "vertical", "any"]), pick(&["1", "2", "2", "3", "any"]));
    let trimming = random.random_bool(0.7);
    let saw = |stages: &str| {
        let stages = stages.parse::<u32>().map_or(json!(stages), Value::from);
        json!({"use": "guillotine", "with": {"stages": stages, "first_cut": first_cut, "trimming": trimming}})
    };
    let (any, greedy) = (Needs::default(), json!({"use": "bottom-left", "criteria": criteria}));
    let script = |name: &str| json!({"script": format!("marquetry/{name}.rhai")});
    let (steps, constraint, needs, iterations) = match random.random_range(0..24) {
        0 => (json!([greedy, "compaction"]), None, any, 10),
        1..=4 => (json!([{"use": order_search, "criteria": criteria, "with": {"placement": placement}}]), None, any, 8),
        5 => (json!(["tabu-thresholding"]), None, Needs { roll: true, ..any }, 15),
        6 => (json!(["leather-vns"]), None, Needs { sheets: true, ..any }, 4),
        7..=9 => (json!([]), Some(saw(stages)), any, 3),
        10 => (json!([two_stage_search]), Some(saw("2")), Needs { plain_stock: true, ..any }, 3),
        11 => (json!([greedy]), Some(saw(stages)), any, 1),
        12 => (json!([]), Some(script("clamps")), Needs { clamps: true, ..any }, 40),
        13 => {
            let reach = json!({"script": "marquetry/shade_match.rhai", "with": {"reach": 9}});
            (json!([]), Some(reach), Needs { shades: true, ..any }, 3)
        }
        14 => match random.random_range(0..3) {
            0 => (json!(["bottom-left", script("overlap_search")]), None, Needs { roll: true, ..any }, 40),
            1 => (json!([{"script": "marquetry/annealing.rhai", "criteria": [script("bottom_left")]}]), None, any, 3),
            _ => (json!([{"script": "marquetry/hyper_heuristic.rhai", "criteria": [script("contact")]}]), None, any, 3),
        },
        15 => (json!([greedy, "legal-start", "lattice", "overlap-search", "steer", "compaction"]), None, any, 40),
        16 => {
            let pairs = json!({"script": "marquetry/pairs_of_sheets.rhai", "inner": {"use": "overlap-search"}});
            (json!([greedy, pairs]), None, Needs { sheets: true, ..any }, 40)
        }
        _ => (json!([]), None, any, 60),
    };
    let constraints: Vec<Value> =
        [json!({"use": "quality-zones"}), json!({"use": "directionality"})].into_iter().chain(constraint).collect();
    Recipe { pipeline: json!({"version": 1, "constraints": constraints, "steps": steps}), needs, iterations }
}
