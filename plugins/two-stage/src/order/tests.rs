use super::{Bounds, Keeper, Plan};
use crate::Length;
use crate::fill::Saw;
use crate::meter::Meter;
use crate::panel::{Order, Panel, Pattern, Piece, Rect, Spot, area};

/// Parts that may not turn, with their demand; panels with their cost and quantity.
fn order(parts: &[([Length; 2], u32)], panels: &[([Length; 2], f64, u32)]) -> Order {
    let scaled = |size: [Length; 2]| size.map(|side| side * 1000);
    let pieces: Vec<Piece> =
        parts.iter().enumerate().map(|(part, &(size, _))| Piece { part, size: scaled(size), flaws: 0 }).collect();
    let panel = |&(size, cost, quantity): &([Length; 2], f64, u32)| Panel {
        size: scaled(size),
        cost,
        quantity,
        pieces: pieces.clone(),
        flaws: vec![Vec::new()],
        locked: Vec::new(),
    };
    Order {
        panels: panels.iter().map(panel).collect(),
        demand: parts.iter().map(|part| part.1).collect(),
        worth: parts.iter().map(|part| area(part.0)).collect(),
        is_roll: false,
        first_axes: vec![1],
        trimming: true,
        slack: 2,
    }
}

/// The last plan that the search hands out.
fn search(order: &Order, stages: usize) -> (Plan, Bounds) {
    let mut saw = Saw::new(order, stages, Meter::limited(30), 1);
    let mut last = Plan::new(order);
    let bounds = saw.search(&mut Keeper::new(order, &mut |plan| last = plan.clone()));
    (last, bounds)
}

#[test]
fn the_programme_proves_what_areas_cannot() {
    let order = order(&[([6, 6], 100), ([4, 4], 150)], &[([10, 10], 1.0, 1000)]);
    assert_eq!(Bounds::new(&order).cost, 60.0);
    let (plan, bounds) = search(&order, 2);
    assert_eq!((plan.cost(&order), bounds.cost), (100.0, 100.0));
    assert!(plan.is_complete() && plan.batches.len() <= 5);
}

#[test]
fn the_cheapest_mix_keeps_to_the_stock() {
    let order = order(&[([5, 5], 11)], &[([10, 10], 10.0, 2), ([10, 5], 7.0, 9), ([5, 5], 4.5, 9)]);
    let (plan, bounds) = search(&order, 2);
    assert_eq!((plan.cost(&order), bounds.cost), (31.5, 31.5));
}

#[test]
fn short_stock_leaves_out_the_least_that_it_must() {
    let order = order(&[([6, 10], 5), ([4, 10], 2)], &[([10, 10], 1.0, 3)]);
    let (plan, bounds) = search(&order, 2);
    assert_eq!(plan.left, [2, 0]);
    assert!(bounds.are_met_by(&order, &plan), "{bounds:?}");
}

#[test]
fn a_third_stage_stacks_parts_that_two_cannot() {
    let order = order(&[([6, 10], 1), ([4, 5], 2)], &[([10, 10], 1.0, 1)]);
    assert_eq!(search(&order, 2).0.left, [0, 1]);
    assert_eq!(search(&order, 3).0.left, [0, 0]);
}

#[test]
fn parts_of_one_height_share_a_strip_to_save_cuts() {
    let order = order(&[([5, 4], 2), ([5, 3], 2)], &[([10, 8], 1.0, 1)]);
    let mut saw = Saw::new(&order, 2, Meter::limited(1), 1);
    let spot = |piece: usize, corner| Spot { piece, rect: Rect::at(corner, order.panels[0].pieces[piece].size) };
    let mixed = vec![spot(0, [0, 0]), spot(1, [5000, 0]), spot(0, [0, 4000]), spot(1, [5000, 4000])];
    let tidied = saw.tidy(&Pattern::new(&order, 0, 1, mixed), true);
    let rows: Vec<_> = tidied.spots.iter().map(|spot| (spot.piece, spot.rect.min[1])).collect();
    assert_eq!(rows, [(0, 0), (0, 0), (1, 4000), (1, 4000)]);
}
