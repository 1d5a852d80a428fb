//! The decoder against the plain one, on the orders that a hill climb over `kendall52` asks for.
//!
//! All of them find their no-fit polygons in the same warm cache. Each time is the least of several rounds.

mod plain;

use marquetry_services::{Decoder, DecoderSettings, Nest, Pick, Random};
use plain::BottomLeft;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use std::hint::black_box;
use std::time::Instant;

const ORDERS: usize = 300;
const ROUNDS: usize = 3;

/// Each order, with the cost that it has to reach.
fn hill_climb(start: &Nest, mut current: Vec<Pick>) -> Vec<(Vec<Pick>, f64)> {
    let (mut decoder, mut random) = (Decoder::new(start.clone(), DecoderSettings::default()), Random::seed_from_u64(1));
    current.shuffle(&mut random);
    let (mut cost, mut asked) = (f64::INFINITY, Vec::new());
    for _ in 0..ORDERS {
        let mut order = current.clone();
        order.swap(random.random_range(0..current.len()), random.random_range(0..current.len()));
        asked.push((order.clone(), cost));
        let Ok(decoded) = decoder.decode(&order, cost, None, &mut BottomLeft);
        if let Some(decoded) = decoded.filter(|decoded| decoded.cost <= cost) {
            (current, cost) = (order, decoded.cost);
        }
    }
    asked
}

fn microseconds_per_order(work: impl Fn()) -> f64 {
    let round = |_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64() * 1e6 / ORDERS as f64
    };
    (0..ROUNDS).map(round).fold(f64::INFINITY, f64::min)
}

fn main() {
    let (start, order) = plain::example("thesis/kendall52.yaml");
    let orders = hill_climb(&start, order);
    let baseline = microseconds_per_order(|| {
        for (order, _) in &orders {
            let mut nest = start.clone();
            order.iter().for_each(|pick| nest.place(plain::plain_choice(&nest, pick.part).unwrap()));
            black_box(nest.to_layout());
        }
    });
    println!("{:<28}{baseline:8.0} µs per order", "plain");
    let cached = DecoderSettings::default();
    let uncached = DecoderSettings { cache_bytes: 0, ..cached };
    for (name, settings, cuts_off) in [
        ("uncached", uncached, false),
        ("cached", cached, false),
        ("cached, with cut-off", cached, true),
        ("uncached, vertices only", DecoderSettings { vertices_only: true, ..uncached }, false),
    ] {
        let time = microseconds_per_order(|| {
            let mut decoder = Decoder::new(start.clone(), settings);
            for (order, bar) in &orders {
                let Ok(decoded) =
                    decoder.decode(order, if cuts_off { *bar } else { f64::INFINITY }, None, &mut BottomLeft);
                black_box(decoded);
            }
        });
        println!("{name:<28}{time:8.0} µs per order, {:.1} times as fast", baseline / time);
    }
}
