use super::{ExactSearch, Item, Problem, Stack, StripKnapsack};
use crate::meter::Meter;
use crate::{Length, Random};
use rand::{RngExt, SeedableRng};
use std::collections::HashMap;

/// A small problem. Some have parts that may turn, values that are no whole numbers, or sizes without a common unit.
pub fn sample(seed: u64) -> Problem {
    let mut random = Random::seed_from_u64(seed);
    let (unit, jitter) = if seed.is_multiple_of(3) { (1_000_000, 999_999) } else { (1, 0) };
    let (mut items, mut demand) = (Vec::new(), Vec::new());
    for kind in 0..random.random_range(2..6) {
        let [length, height] = [(); 2].map(|()| random.random_range(3..12) * unit + random.random_range(0..=jitter));
        let value = match seed % 4 {
            0 => random.random_range(1.0..50.0),
            1 => f64::from(random.random_range(1..50)),
            _ => length as f64 * height as f64,
        };
        items.push(Item { piece: 0, kind, length, height, value });
        if random.random_bool(0.4) {
            items.push(Item { piece: 1, kind, length: height, height: length, value });
        }
        demand.push(random.random_range(1..4));
    }
    Problem::new([(); 2].map(|()| random.random_range(12..26) * unit), random.random_bool(0.7), items, &demand)
}

pub fn assert_valid(problem: &Problem, stack: &Stack) {
    let (mut used, mut value) = (vec![0; problem.demand.len()], 0.0);
    for strip in &stack.strips {
        assert!(strip.items.iter().map(|&item| problem.items[item].length).sum::<Length>() <= problem.length);
        for item in strip.items.iter().map(|&item| problem.items[item]) {
            assert!(item.height == strip.height || (problem.trimming && item.height < strip.height));
            used[item.kind] += 1;
            value += item.value;
        }
    }
    assert!(stack.strips.iter().map(|strip| strip.height).sum::<Length>() <= problem.height);
    assert!(used.iter().zip(&problem.demand).all(|(used, wanted)| used <= wanted));
    assert!((value - stack.value).abs() <= 1e-9 * value);
}

/// The height of the open strip, the room in it, the height over it, and the demand.
type State = (Length, Length, Length, Vec<u32>);

/// Tries every item in the open strip and in a new one.
fn enumerate(problem: &Problem, state: State, known: &mut HashMap<State, f64>) -> f64 {
    if let Some(&value) = known.get(&state) {
        return value;
    }
    let (&(height, room, free, ref left), mut best) = (&state, 0.0_f64);
    for (index, item) in problem.items.iter().enumerate().filter(|(_, item)| left[item.kind] > 0) {
        let mut left = left.clone();
        left[item.kind] -= 1;
        if problem.suits(index, height) && item.length <= room {
            best = best.max(item.value + enumerate(problem, (height, room - item.length, free, left.clone()), known));
        }
        if item.height <= free {
            let opened = (item.height, problem.length - item.length, free - item.height, left);
            best = best.max(item.value + enumerate(problem, opened, known));
        }
    }
    known.insert(state, best);
    best
}

pub fn optimum(problem: &Problem) -> f64 {
    enumerate(problem, (0, 0, problem.height, problem.demand.clone()), &mut HashMap::new())
}

#[test]
fn the_exact_search_proves_what_enumeration_finds_however_often_it_pauses() {
    let mut searched = 0;
    for seed in 0..400 {
        let (problem, mut meter) = (sample(seed), Meter::limited(10_000));
        let optimum = optimum(&problem);
        let mut search = ExactSearch::new(&problem, 0, 0.0, &mut meter);
        searched += u32::from(!search.is_finished());
        for doubling in 8..40 {
            assert!(search.bound() >= optimum * (1.0 - 1e-6), "seed {seed}");
            search.advance(1 << doubling, &mut meter);
        }
        assert_valid(&problem, &search.best);
        assert!(search.is_finished() && (search.best.value - optimum).abs() <= 1e-6 * optimum, "seed {seed}");
    }
    assert!(searched > 100, "only {searched} problems needed the tree");
}

#[test]
fn a_floor_hides_nothing_above_it() {
    for seed in 0..100 {
        let (problem, mut meter) = (sample(seed), Meter::limited(10_000));
        let optimum = optimum(&problem);
        let mut search = ExactSearch::new(&problem, 100_000, optimum * 0.999, &mut meter);
        search.advance(1 << 30, &mut meter);
        assert!((search.best.value - optimum).abs() <= 1e-6 * optimum, "seed {seed}");
    }
}

#[test]
fn the_best_strip_is_exact_even_from_a_coarse_table() {
    for problem in (0..200).map(sample).filter(|problem| !problem.items.is_empty()) {
        let (mut knapsack, mut meter) = (StripKnapsack::new(&problem, 8), Meter::limited(100));
        knapsack.compute(&problem, 0, &problem.demand, None, &mut meter);
        let one_strip = (problem.items[0].height, problem.length, 0, problem.demand.clone());
        let expected = enumerate(&problem, one_strip, &mut HashMap::new());
        assert!(
            (knapsack.best_strip(&problem, 0, &problem.demand, &mut meter).value - expected).abs() <= 1e-9 * expected
        );
    }
}
