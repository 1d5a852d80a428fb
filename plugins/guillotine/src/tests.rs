use crate::cut_list::CutList;
use crate::saw::{Obstacle, Rect, Saw};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

fn rect(x: f64, y: f64, width: f64, height: f64) -> Rect {
    Rect { min: [x, y], max: [x + width, y + height] }
}

fn saw(stages: usize, first_axes: &'static [usize], trimming: bool, kerf: f64) -> Saw {
    Saw { stages, first_axes, trimming, kerf, tolerance: 1e-6 }
}

fn obstacle(saw: Saw, rects: &[Rect]) -> Option<Obstacle> {
    saw.jam(rects).map(|jam| jam.obstacle)
}

#[test]
fn stages_are_counted_from_the_first_cut() {
    let one_beside_two = [rect(0.0, 0.0, 4.0, 4.0), rect(4.0, 0.0, 4.0, 2.0), rect(4.0, 2.0, 4.0, 2.0)];
    assert_eq!(obstacle(saw(2, &[1], true, 0.0), &one_beside_two), Some(Obstacle::TooFewStages));
    assert_eq!(obstacle(saw(3, &[1], true, 0.0), &one_beside_two), None);
    assert_eq!(obstacle(saw(2, &[0], true, 0.0), &one_beside_two), None);
    assert_eq!(obstacle(saw(2, &[1, 0], false, 0.0), &one_beside_two), None);
    assert_eq!(obstacle(saw(1, &[1, 0], true, 0.0), &one_beside_two), Some(Obstacle::TooFewStages));
}

#[test]
fn a_lower_part_needs_trimming_or_a_stage_more() {
    let step = [rect(0.0, 0.0, 4.0, 4.0), rect(4.0, 0.0, 4.0, 3.0)];
    assert_eq!(obstacle(saw(2, &[1], true, 0.0), &step), None);
    assert_eq!(obstacle(saw(2, &[1], false, 0.0), &step), Some(Obstacle::NeedsTrimming));
    assert_eq!(obstacle(saw(3, &[1], false, 0.0), &step), None);
}

#[test]
fn no_number_of_stages_cuts_a_pinwheel_or_a_gap_narrower_than_the_blade() {
    let pinwheel =
        [rect(0.0, 0.0, 2.0, 1.0), rect(2.0, 0.0, 1.0, 2.0), rect(1.0, 2.0, 2.0, 1.0), rect(0.0, 1.0, 1.0, 2.0)];
    assert_eq!(obstacle(saw(usize::MAX, &[1, 0], true, 0.0), &pinwheel), Some(Obstacle::Interlocked));
    let diagonal = [rect(0.0, 0.0, 5.0, 5.0), rect(7.5, 7.5, 5.0, 5.0)];
    assert_eq!(obstacle(saw(usize::MAX, &[1, 0], true, 3.0), &diagonal), Some(Obstacle::Interlocked));
    assert_eq!(obstacle(saw(1, &[1], true, 2.5), &diagonal), None);
}

#[test]
fn the_veto_agrees_with_the_judge() {
    let (mut random, mut verdicts) = (Xoshiro256PlusPlus::seed_from_u64(1), [0, 0]);
    for _ in 0..200 {
        let axes: &[usize] = [&[0][..], &[1], &[1, 0]][random.random_range(0..3)];
        let saw = saw(random.random_range(1..6), axes, random.random(), f64::from(random.random_range(0..2)));
        let mut placed = Vec::new();
        for _ in 0..40 {
            let [x, y, width, height] = [12, 12, 4, 4].map(|most| f64::from(random.random_range(1..most)));
            let candidate = rect(x, y, width, height);
            let admitted = saw.admits(placed.clone(), [candidate].into_iter())[0];
            placed.push(candidate);
            assert_eq!(admitted, saw.jam(&placed).is_none(), "{saw:?} {placed:?}");
            placed.truncate(placed.len() - usize::from(!admitted));
            verdicts[usize::from(admitted)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 500), "{verdicts:?}");
}

#[test]
fn strips_are_ripped_before_they_are_crosscut() {
    let parts = [rect(10.0, 10.0, 40.0, 30.0), rect(54.0, 10.0, 36.0, 20.0), rect(10.0, 44.0, 80.0, 46.0)];
    let list = CutList::plan(&saw(2, &[1], true, 4.0), rect(0.0, 0.0, 100.0, 100.0), 10.0, &parts).unwrap();
    let cuts: Vec<_> =
        list.cuts.iter().map(|cut| (cut.stage, cut.parent, [cut.from.x, cut.from.y, cut.to.x, cut.to.y])).collect();
    let expected = [
        (0, -1, [92.0, 0.0, 92.0, 100.0]),
        (0, 0, [8.0, 0.0, 8.0, 100.0]),
        (0, 1, [10.0, 8.0, 90.0, 8.0]),
        (0, 2, [10.0, 92.0, 90.0, 92.0]),
        (1, 3, [10.0, 42.0, 90.0, 42.0]),
        (2, 4, [52.0, 10.0, 52.0, 40.0]),
        (3, 5, [54.0, 32.0, 90.0, 32.0]),
    ];
    assert_eq!(cuts, expected);
    assert_eq!(list.waste, [rect(54.0, 34.0, 36.0, 6.0)]);
}

#[test]
fn a_part_as_large_as_the_panel_takes_no_cut() {
    let panel = rect(0.0, 0.0, 100.0, 50.0);
    let list = CutList::plan(&saw(2, &[1, 0], true, 4.0), panel, 0.0, &[panel]).unwrap();
    assert!(list.cuts.is_empty() && list.waste.is_empty());
}

#[test]
fn a_large_offcut_at_the_right_stays_in_one_piece() {
    let parts = [rect(0.0, 0.0, 30.0, 25.0), rect(0.0, 25.0, 20.0, 25.0)];
    let list = CutList::plan(&saw(2, &[1], true, 0.0), rect(0.0, 0.0, 100.0, 50.0), 0.0, &parts).unwrap();
    assert!(list.waste.contains(&rect(30.0, 0.0, 70.0, 50.0)), "{:?}", list.waste);
}
