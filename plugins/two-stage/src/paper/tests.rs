use super::{Method, PieceGrasp, StripGrasp};
use crate::Random;
use crate::meter::Meter;
use crate::strips::tests::{assert_valid, optimum, sample};
use crate::strips::{Item, Problem, Stack};
use rand::SeedableRng;

const STRIPS: StripGrasp = StripGrasp {
    iterations: 5,
    alpha: 0.9,
    exact: true,
    relative: true,
    merge_last: true,
    improve: true,
    knapsack_refills: true,
};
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
    for knapsack_refills in [false, true] {
        assert_eq!(solve(Method::Strips(StripGrasp { knapsack_refills, ..greedy }), &problem).value, 192.0);
    }
}

#[test]
fn refills_by_knapsacks_gain_on_the_bottom_left_procedure() {
    let grasp = |knapsack_refills| Method::Strips(StripGrasp { iterations: 1, alpha: 0.0, knapsack_refills, ..STRIPS });
    let [plain, knapsacks] = shares([false, true].map(grasp));
    assert!(plain < knapsacks, "{plain} {knapsacks}");
}

#[test]
fn strips_that_leave_no_room_for_another_are_one_candidate() {
    let item = |kind, height, value| Item { piece: kind, kind, length: 10, height, value };
    let problem = Problem::new([10, 10], true, vec![item(0, 9, 9.0), item(1, 8, 8.0), item(2, 7, 7.0)], &[1; 3]);
    let any_strip = Method::Strips(StripGrasp { iterations: 1, alpha: 0.0, improve: false, ..STRIPS });
    for seed in 0..20 {
        assert_eq!(any_strip.solve(&problem, &mut Random::seed_from_u64(seed), &mut Meter::limited(100)).value, 9.0);
    }
}

#[test]
fn a_strip_of_pieces_is_only_as_high_as_its_tallest() {
    // The tall item is worth too little to be drawn, so a strip of its height gets a low one.
    let item = |kind, height, value| Item { piece: kind, kind, length: 10, height, value };
    let problem = Problem::new([10, 10], true, vec![item(0, 8, 1.0), item(1, 5, 10.0)], &[1, 9]);
    let built = Method::Pieces(PieceGrasp { iterations: 1, alpha: 0.5, improve: false, ..PIECES });
    for seed in 0..20 {
        assert_eq!(built.solve(&problem, &mut Random::seed_from_u64(seed), &mut Meter::limited(100)).value, 20.0);
    }
}

#[test]
fn random_orders_beat_the_single_one() {
    let [single, random] = shares([0, 50].map(|random_orders| Method::BottomLeft { random_orders }));
    assert!(single < random && random <= 1.0 + 1e-9, "{single} {random}");
}

#[test]
fn the_knapsack_and_the_value_of_a_strip_can_be_chosen() {
    let item = |kind, length, height, value| Item { piece: kind, kind, length, height, value };
    let greedy = |exact, relative| {
        Method::Strips(StripGrasp { iterations: 1, alpha: 1.0, exact, relative, improve: false, ..STRIPS })
    };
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
