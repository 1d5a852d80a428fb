//! Small, awkward jobs: slivers, collinear and touching edges, holes and exact fits, at scales from 1e-3 to 1e6.

use crate::Random;
use rand::RngExt;
use rand::seq::IndexedRandom;
use serde_json::{Value, json};
use std::f64::consts::TAU;
use std::ops::Range;

/// What a pipeline asks of its job.
#[derive(Clone, Copy, Default)]
pub struct Needs {
    pub roll: bool,
    pub sheets: bool,
    /// Rectangular stock without flaws.
    pub plain_stock: bool,
    pub clamps: bool,
    pub shades: bool,
}

struct Maker<'a> {
    random: &'a mut Random,
    scale: f64,
    needs: Needs,
}

/// With the length that its whole numbers stand for.
pub fn job(random: &mut Random, needs: Needs) -> (Value, f64) {
    let scale = [1e-3, 0.1, 1.0, 25.4, 1e3, 1e6][random.random_range(0..6)];
    let mut maker = Maker { random, scale, needs };
    let parts: Vec<Value> = (0..maker.random.random_range(1..5)).map(|index| maker.part(index)).collect();
    let (objective, stock) = maker.stock();
    let job = json!({
        "version": 1,
        "objective": objective,
        "spacing": maker.pick(&[0.0, 0.0, 0.0, 0.5, 1.0, 0.013]) * scale,
        "margin": maker.pick(&[0.0, 0.0, 0.0, 1.0, 0.3]) * scale,
        "parts": parts,
        "stock": stock,
    });
    (job, scale)
}

/// Adds the keys of `more`.
fn extend(entry: &mut Value, more: Value) {
    if let (Value::Object(entry), Value::Object(more)) = (entry, more) {
        entry.extend(more);
    }
}

impl Maker<'_> {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        *choices.choose(self.random).expect("there are choices")
    }

    fn whole(&mut self, range: Range<u32>) -> f64 {
        self.random.random_range(range).into()
    }

    fn ring(&self, points: &[[f64; 2]]) -> Value {
        points.iter().map(|point| json!(point.map(|value| value * self.scale))).collect()
    }

    fn rectangle(&self, [left, bottom, right, top]: [f64; 4]) -> Value {
        self.ring(&[[left, bottom], [right, bottom], [right, top], [left, top]])
    }

    fn star(&mut self, radii: Range<f64>) -> Value {
        let corners = self.random.random_range(7..14);
        let corner = |index: u32| {
            let angle = (f64::from(index) + self.random.random_range(0.0..0.5)) * TAU / f64::from(corners);
            let radius = self.random.random_range(radii.clone());
            [radius * angle.cos(), radius * angle.sin()]
        };
        let points: Vec<[f64; 2]> = (0..corners).map(corner).collect();
        self.ring(&points)
    }

    /// Mostly on whole numbers, which is where edges coincide and fits are exact.
    fn shape(&mut self) -> Value {
        let (width, height) = (self.whole(3..8), self.whole(3..8));
        let (right, top, frame) = (width - 1.0, height - 1.0, self.rectangle([0.0, 0.0, width, height]));
        let outline = match self.random.random_range(0..14) {
            0 => frame,
            1 => return json!({"rect": [self.whole(1..4) * self.scale, self.whole(1..4) * self.scale]}),
            2 => return json!({"circle": self.whole(1..5) * self.scale}),
            3 => return json!({"outline": frame, "holes": [self.rectangle([1.0, 1.0, right, top])]}),
            // The hole touches the outline.
            4 => return json!({"outline": frame, "holes": [self.ring(&[[1.0, 0.0], [right, top], [1.0, top]])]}),
            5 => return json!({"outline": self.star(3.5..4.0), "holes": [self.star(1.5..2.0)]}),
            6 => self.ring(&[[0.0, 0.0], [width, 0.0], [width, height]]),
            7 => self.ring(&[[0.0, 0.0], [width, 0.001], [2.0 * width, 0.0], [width, 0.02]]),
            8 => self.rectangle([0.0, 0.0, width, 0.002]),
            // Collinear, repeated and nearly collinear points, clockwise.
            9 => self.ring(&[
                [0.0, height],
                [width, height],
                [width, 1e-7],
                [2.0, 0.0],
                [1.0, 0.0],
                [1.0, 0.0],
                [0.0, 0.0],
            ]),
            10 => self.ring(&[
                [0.0, 0.0],
                [width, 0.0],
                [width, 1.0],
                [1.0, 1.0],
                [1.0, top],
                [width, top],
                [width, height],
                [0.0, height],
            ]),
            // Far from the origin.
            11 => self.ring(&[[900.0, -700.0], [900.0 + width, -700.0], [901.0, -699.0], [900.0, height - 700.0]]),
            _ => self.star(0.5..3.0),
        };
        json!({"outline": outline})
    }

    fn part(&mut self, index: usize) -> Value {
        let mut part = self.shape();
        let quantity = if self.random.random_bool(0.03) { 25 } else { self.random.random_range(1..5) };
        extend(
            &mut part,
            json!({"id": format!("p{index}"), "quantity": quantity, "mirror": self.pick(&[false, true])}),
        );
        let keys = match self.random.random_range(0..12) {
            0 | 1 => json!({"rotations": [0]}),
            2 => json!({"rotations": [0, 30, 45, 180]}),
            3 => json!({"rotations": "any", "grain": 20, "grain_tolerance": 5}),
            4 => json!({"grain": 90, "one_way": true}),
            5 => json!({"rotations": "any"}),
            6 => json!({"quality": 1, "value": self.whole(0..4)}),
            // The first corner lies in the zone, whatever the shape.
            7 if part["outline"].is_array() => {
                let [x, y] = [0, 1].map(|axis| part["outline"][0][axis].as_f64().unwrap_or(0.0) / self.scale);
                let zone = self.rectangle([x - 2.0, y - 2.0, x + 2.0, y + 2.0]);
                json!({"quality": "B", "zones": [{"quality": "D", "outline": zone}]})
            }
            _ => json!({}),
        };
        extend(&mut part, keys);
        if self.needs.shades && self.random.random_bool(0.5) {
            part["shade"] = json!("red");
        }
        part
    }

    fn stock(&mut self) -> (&'static str, Vec<Value>) {
        let Needs { roll, sheets, plain_stock, .. } = self.needs;
        let kind = if roll {
            0
        } else {
            self.random.random_range(if sheets { 2 } else { 0 }..if plain_stock { 5 } else { 7 })
        };
        let size = |width: f64, height: f64| json!([width * self.scale, height * self.scale]);
        let (large, small) = (size(14.0, 10.0), size(7.0, 7.0));
        let hide =
            json!({"outline": self.star(8.0..12.0), "holes": [self.star(0.2..1.0)], "quantity": self.pick(&[1, 3])});
        let (objective, mut stock) = match kind {
            0 | 1 => ("min-length", vec![json!({"roll": self.whole(6..15) * self.scale})]),
            2 => ("min-cost", vec![json!({"rect": large}), json!({"rect": small})]),
            3 => (
                "min-cost",
                vec![
                    json!({"rect": large, "quantity": 1, "cost": 3}),
                    json!({"rect": small, "quantity": 2, "cost": 1}),
                ],
            ),
            4 => ("max-value", vec![json!({"rect": large, "quantity": self.pick(&[1, 2])})]),
            5 => ("min-cost", vec![hide]),
            _ => ("max-value", vec![hide]),
        };
        for (index, entry) in stock.iter_mut().enumerate() {
            extend(entry, json!({"id": format!("s{index}"), "grain": 0}));
            let flaw = self.ring(&[[1.0, 1.0], [5.0, 2.0], [2.0, 4.0]]);
            match self.random.random_range(0..8) {
                _ if plain_stock => {}
                0 | 1 => entry["zones"] = json!([{"quality": 2, "outline": flaw}]),
                2 => entry["grain_regions"] = json!([{"grain": 90, "outline": flaw}]),
                3 if kind > 1 => entry["holes"] = json!([flaw]),
                _ => {}
            }
            if self.needs.clamps {
                entry["clamps"] = json!([[0.0, 0.0, 2.0 * self.scale, self.scale]]);
            }
        }
        (objective, stock)
    }
}
