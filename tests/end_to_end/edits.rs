//! `--edits`: changes that are laid over the inputs.

use crate::support::{Scratch, repository};
use serde_json::json;

#[test]
fn stored_edits_change_the_reading_the_parts_and_the_stock() {
    let scratch = Scratch::new();
    let [plate, edits] = ["edits-plate.svg", "edits.yaml"].map(|name| repository(&format!("tests/frozen/0.2/{name}")));
    scratch
        .run(&["convert", &plate, "--sheet", "500x500", "--spacing", "9", "--edits", &edits, "-o", "job.json"])
        .says(0, &[]);
    let job = scratch.json("job.json");
    let plate = &job["parts"][0];
    assert_eq!(json!([job["spacing"], job["common_lines"], job["parts"][1]["id"]]), json!([2, true, "strip"]));
    assert_eq!(json!([plate["quantity"], plate["rotations"], plate["material"]]), json!([3, [0, 180], "felt"]));
    assert_eq!(plate["holes"].as_array().unwrap().len(), 1);
    assert_eq!(job["stock"], json!([{"id": "offcut", "quantity": 1, "cost": 4, "rect": [300, 200]}]));
}

#[test]
fn an_edit_that_would_do_nothing_is_reported() {
    let scratch = Scratch::new();
    scratch.write("job.yaml", "parts: [{id: shelf, rect: [9, 9]}]\nstock: [{id: ply, rect: [50, 50]}]");
    for (edits, code, words) in [
        ("parts: [{id: shelv, quantity: 2}]", 2, ["edits.yaml:1", "did you mean `shelf`"]),
        ("parts: [{id: shelf, rect: [5, 5]}]", 2, ["edits.yaml:1", "`rect` cannot be edited"]),
        ("parts: [{id: shelf, quantiy: 2}]", 2, ["unknown key", "did you mean `quantity`"]),
        ("stock: [{id: oak, remove: true}]", 2, ["edits.yaml:1", "no stock \"oak\""]),
        ("spaceing: 2", 2, ["edits.yaml:1", "did you mean `spacing`"]),
        ("files: {a.dxf: {import: {allow_open: true}}}", 0, ["a.dxf", "not read"]),
    ] {
        scratch.write("edits.yaml", edits);
        scratch.run(&["solve", "job.yaml", "--edits", "edits.yaml", "--iterations", "1"]).says(code, &words);
    }
}
