//! The decoder service against the plain decoder, and against itself without its speed-ups.

#[path = "../../benches/decoder/plain.rs"]
mod plain;

use marquetry_services::{Decoded, Decoder, DecoderSettings, Evaluation, Nest, Pick, PlacementRule, Random};
use plain::BottomLeft;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

fn decode(decoder: &mut Decoder, order: &[Pick], bar: f64) -> Option<Decoded> {
    let Ok(decoded) = decoder.decode(order, bar, None, &mut BottomLeft);
    decoded
}

fn uncached(start: &Nest, settings: DecoderSettings, order: &[Pick]) -> Decoded {
    decode(&mut Decoder::new(start.clone(), DecoderSettings { cache_bytes: 0, ..settings }), order, f64::INFINITY)
        .unwrap()
}

/// The plain decoder can do worse, but only because polygon booleans drop exact fits, which are lines and points.
#[test]
fn every_part_lies_where_the_plain_decoder_would_put_it_or_in_an_exact_fit() {
    let (mut random, mut same, mut all) = (Random::seed_from_u64(1), 0, 0);
    for job in ["thesis/kendall52.yaml", "thesis/hopper4.yaml", "thesis/christofides.yaml"] {
        let (start, mut order) = plain::example(job);
        for _ in 0..5 {
            order.shuffle(&mut random);
            let (layout, problem) = (uncached(&start, DecoderSettings::default(), &order).layout, start.problem());
            assert_eq!(layout.sheets[0].placements.len(), order.len());
            // The oracle goes on from the decoder's layout, so that a tie cannot part their ways.
            let mut nest = start.clone();
            for (placement, pick) in layout.sheets[0].placements.iter().zip(&order) {
                let (found, expected) = (problem.item(placement, 0), plain::plain_choice(&nest, pick.part).unwrap());
                let difference = plain::score(problem, &found) - plain::score(problem, &expected);
                assert!(difference < 20.0 * problem.tolerance, "{job}: {found:?}, not {expected:?}");
                (same, all) = (same + usize::from(difference > -20.0 * problem.tolerance), all + 1);
                nest.place(found);
            }
            assert_eq!(problem.checker.faults(&layout), []);
        }
    }
    assert!(same * 100 > all * 93, "only {same} of {all} agree");
}

#[test]
fn the_cache_changes_no_layout_and_the_cut_off_drops_only_losers() {
    let (start, mut order) = plain::example("thesis/kendall26.yaml");
    let mut random = Random::seed_from_u64(2);
    for (placement, evaluation) in [
        (PlacementRule::Anywhere, Evaluation::Length),
        (PlacementRule::Anywhere, Evaluation::Utilisation),
        (PlacementRule::Anywhere, Evaluation::Objective),
        (PlacementRule::Rows, Evaluation::Rows),
        (PlacementRule::HullRows, Evaluation::Length),
    ] {
        let settings = DecoderSettings { placement, evaluation, cache_bytes: 300_000, ..DecoderSettings::default() };
        let (mut decoder, count) = (Decoder::new(start.clone(), settings), order.len());
        for _ in 0..20 {
            order.swap(random.random_range(0..count), random.random_range(0..count));
            let expected = uncached(&start, settings, &order);
            assert_eq!(start.problem().checker.faults(&expected.layout), [], "{settings:?}");
            let hopeless = decode(&mut Decoder::new(start.clone(), settings), &order, expected.cost / 4.0);
            assert!(hopeless.is_none(), "{settings:?}");
            let found = decode(&mut decoder, &order, expected.cost).map(|decoded| decoded.layout);
            assert!(found == Some(expected.layout), "{settings:?}");
        }
    }
}

#[test]
fn each_evaluation_gives_the_cost_worked_out_from_its_definition() {
    use marquetry_model::{Layout, Placement, Pose, Sheet};
    let (start, _) = plain::example("thesis/christofides.yaml");
    let job = &start.problem().job;
    // End to end, each part is a row of its own.
    let (mut placements, mut end, mut squares) = (Vec::new(), 0.0, Vec::new());
    for (index, part) in job.parts.iter().enumerate() {
        for _ in 0..part.quantity {
            placements.push(Placement::new(index, Pose { x: end, ..Pose::default() }));
            end += part.shape.bounds().width();
            squares.push((100.0 * (1.0 - part.shape.bounds().height() / 80.0)).powi(2));
        }
    }
    let cost = |evaluation, placements: &[Placement]| {
        let decoder = Decoder::new(start.clone(), DecoderSettings { evaluation, ..DecoderSettings::default() });
        decoder.rate(Layout::new(vec![Sheet::new(0, placements.into())])).cost
    };
    for (evaluation, expected) in [
        (Evaluation::Length, 392.0),
        (Evaluation::Utilisation, 100.0 * (1.0 - 11_112.0 / (392.0 * 80.0))),
        (Evaluation::Rows, squares.iter().sum::<f64>() / 13.0),
    ] {
        assert!((cost(evaluation, &placements) - expected).abs() < 1e-6, "{evaluation:?}");
        assert!(cost(evaluation, &placements[..12]) > expected, "{evaluation:?} rewards leaving a part out");
    }
}
