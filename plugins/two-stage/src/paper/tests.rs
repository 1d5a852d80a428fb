use super::{Method, PieceGrasp, StripGrasp};
use crate::Random;
use crate::meter::Meter;
use crate::strips::tests::{assert_valid, optimum, sample};
use crate::strips::{Item, Problem, Stack};
use rand::SeedableRng;

const STRIPS: StripGrasp = StripGrasp { iterations: 5, alpha: 0.9, exact: true, relative: true, improve: true };
const PIECES: PieceGrasp = PieceGrasp { iterations: 20, alpha: 0.75, improve: true, pairs: true };

fn solve(method: Method, problem: &Problem) -> Stack {
    let stack = method.solve(problem, &mut Random::seed_from_u64(1), &mut Meter::limited(10_000));
    assert_valid(problem, &stack);
    stack
}

/// The mean share of the optimum that each method reaches.
fn shares<const N: usize>(methods: [Method; N]) -> [f64; N] {
    let problems: Vec<(Problem, f64)> =
        (0..80).map(sample).map(|problem| (problem.clone(), optimum(&problem))).collect();
    methods.map(|method| problems.iter().map(|(problem, best)| solve(method, problem).value / best).sum::<f64>() / 80.0)
}

#[test]
fn the_example_of_the_paper_goes_from_184_to_192() {
    let item = |kind, length, height| Item { piece: kind, kind, length, height, value: (length * height) as f64 };
    let problem = Problem::new([13, 18], true, vec![item(0, 4, 6), item(1, 5, 4)], &[6, 6]);
    let greedy = StripGrasp { iterations: 1, alpha: 1.0, ..STRIPS };
    assert_eq!(solve(Method::Strips(StripGrasp { improve: false, ..greedy }), &problem).value, 184.0);
    assert_eq!(solve(Method::Strips(greedy), &problem).value, 192.0);
}

#[test]
fn random_orders_beat_the_single_one() {
    let [single, random] = shares([0, 50].map(|random_orders| Method::BottomLeft { random_orders }));
    assert!(single < random && random <= 1.0 + 1e-9, "{single} {random}");
}

#[test]
fn the_knapsack_and_the_value_of_a_strip_can_be_chosen() {
    let item = |kind, length, height, value| Item { piece: kind, kind, length, height, value };
    let greedy =
        |exact, relative| Method::Strips(StripGrasp { iterations: 1, alpha: 1.0, exact, relative, improve: false });
    let one_strip = Problem::new([10, 1], true, vec![item(0, 6, 1, 7.0), item(1, 5, 1, 5.0)], &[1, 2]);
    assert_eq!([true, false].map(|exact| solve(greedy(exact, true), &one_strip).value), [10.0, 7.0]);
    let tall_or_low = Problem::new([10, 10], true, vec![item(0, 10, 6, 7.0), item(1, 10, 5, 6.0)], &[1, 2]);
    assert_eq!([true, false].map(|relative| solve(greedy(true, relative), &tall_or_low).value), [12.0, 7.0]);
}

#[test]
fn each_improvement_of_pieces_gains() {
    let grasp = |(improve, pairs)| Method::Pieces(PieceGrasp { iterations: 1, improve, pairs, ..PIECES });
    let [built, single, pairs] = shares([(false, false), (true, false), (true, true)].map(grasp));
    assert!(built < single && single < pairs, "{built} {single} {pairs}");
}

#[test]
fn relinking_gains_on_both_its_sources() {
    let relinking = |improve_paths| Method::Relinking { strips: STRIPS, pieces: PIECES, elite: 5, improve_paths };
    let [strips, pieces, plain, improved] =
        shares([Method::Strips(STRIPS), Method::Pieces(PIECES), relinking(false), relinking(true)]);
    assert!(plain > strips.max(pieces) && improved >= plain && improved > 0.99, "{strips} {pieces} {plain} {improved}");
}
