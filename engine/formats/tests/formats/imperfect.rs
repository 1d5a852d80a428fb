//! Outlines as people really draw them.

use crate::support::*;
use crate::svg::page;
use marquetry_formats::{ImportOptions, read_job};
use marquetry_geometry::Point;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const WHOLE: [f64; 3] = [100.0, 60.0, 6000.0];

fn loose_rectangle([left, bottom, right, top]: [f64; 4]) -> String {
    lines(&[[left, bottom], [right, bottom], [right, top], [left, top], [left, bottom]])
}

fn sorted(entities: &str, keys: &str) -> Vec<[f64; 3]> {
    let mut found = measures(&import("a.dxf", drawing("", entities), keys).unwrap_or_else(|error| panic!("{error}")));
    found.sort_by(|a, b| a[2].total_cmp(&b[2]));
    found
}

#[test]
fn sides_that_stop_short_overshoot_or_overlap_still_close() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(4);
    let corners = [[0.0, 0.0], [100.0, 0.0], [100.0, 60.0], [0.0, 60.0], [0.0, 0.0]].map(Point::from);
    for _ in 0..80 {
        let mut entities = Vec::new();
        for side in corners.windows(2) {
            let slip = 0.3 / side[0].distance(side[1]);
            let [start, end] = [0.0, 1.0].map(|share: f64| share + random.random_range(-slip..slip));
            let stretches = if random.random() { vec![[start, end]] } else { vec![[start, 0.6], [0.4, end]] };
            let at = |share: f64| side[0].towards(side[1], share);
            entities.extend(stretches.iter().map(|shares| lines(&shares.map(|share| [at(share).x, at(share).y]))));
        }
        entities.shuffle(&mut random);
        let file = import("a.dxf", drawing("", &entities.concat()), "")
            .unwrap_or_else(|error| panic!("{error}\n{entities:?}"));
        let [part] = &file.job.parts[..] else { panic!("{:?}", file.imports()) };
        assert!((part.shape.area() - 6000.0).abs() < 20.0, "{} of {entities:?}", part.shape.area());
    }
}

#[test]
fn a_gap_at_a_corner_is_mended_outwards_and_a_small_loop_is_covered() {
    let file = read("a.dxf", drawing("", &lines(&[[0.3, 0.0], [100.0, 0.0], [100.0, 60.0], [0.0, 60.0], [0.0, 0.3]])));
    assert!(file.job.parts[0].shape.contains(Point::new(0.01, 0.01)));
    assert_says(&warnings(&file), &["small gaps are closed"]);
    let looped = read("a.svg", page(r#"<path fill="none" stroke="red" d="M150 10H158.8L158 9.2V17H150Z"/>"#));
    assert!(looped.job.parts[0].shape.contains(Point::new(158.2, 190.2)));
}

#[test]
fn parts_that_share_an_edge_are_two_if_both_draw_it() {
    let left = loose_rectangle([0.0, 0.0, 100.0, 60.0]);
    assert_eq!(
        sorted(&(left.clone() + &loose_rectangle([100.0, 0.0, 220.0, 60.0])), ""),
        [WHOLE, [120.0, 60.0, 7200.0]]
    );
    for lower in [[100.0, 0.0, 150.0, 40.0], [100.0, 10.0, 150.0, 50.0]] {
        assert_eq!(sorted(&(left.clone() + &loose_rectangle(lower)), ""), [[50.0, 40.0, 2000.0], WHOLE]);
    }
    // Drawn once, it may be a bend line.
    let once = left.clone() + &lines(&[[100.0, 10.0], [150.0, 10.0], [150.0, 50.0], [100.0, 50.0]]);
    assert_eq!(sorted(&once, ""), [[150.0, 60.0, 8000.0]]);
    assert_says(&warnings(&read("a.dxf", drawing("", &once))), &["--split"]);
    assert_eq!(sorted(&once, "split: true"), [[50.0, 40.0, 2000.0], WHOLE]);
    let grid = left + &lines(&[[50.0, 0.0], [50.0, 60.0]]) + &lines(&[[0.0, 30.0], [100.0, 30.0]]);
    assert_eq!(sorted(&grid, "split: true"), [[50.0, 30.0, 1500.0]; 4]);
    assert_eq!(sorted(&grid.repeat(2), ""), [WHOLE]);
}

#[test]
fn lines_side_by_side_are_no_outline() {
    for apart in [0.3, 3.0, 12.0] {
        let hatching = [0.0, 1.0, 2.0, 3.0].map(|step| lines(&[[200.0, step * apart], [300.0, step * apart]]));
        assert_eq!(sorted(&(loose_rectangle([0.0, 0.0, 100.0, 60.0]) + &hatching.concat()), ""), [WHOLE], "{apart}");
    }
}

#[test]
fn shapes_stacked_at_the_origin_are_parts_with_their_own_holes() {
    let stack = [[0.0, 0.0, 100.0, 60.0], [0.0, 0.0, 50.0, 80.0], [10.0, 10.0, 20.0, 20.0], [0.0, 0.0, 30.0, 30.0]];
    let found = sorted(&stack.map(|bounds| rectangle("0", bounds)).concat(), "");
    assert_eq!(found, [[30.0, 30.0, 900.0], [50.0, 80.0, 3900.0], WHOLE]);
}

#[test]
fn every_broken_outline_is_named_and_none_turns_into_its_holes() {
    let open = lines(&[[0.0, 9.0], [0.0, 60.0], [100.0, 60.0], [100.0, 0.0], [0.0, 0.0]])
        + &rectangle("0", [20.0, 20.0, 50.0, 40.0]);
    let twisted = "LWPOLYLINE 70=1 10=200 20=0 10=240 20=40 10=240 20=0 10=200 20=40";
    let sound = rectangle("0", [300.0, 0.0, 320.0, 20.0]);
    let all = [&open, twisted, &sound].concat();
    assert_refused(
        "a.dxf",
        drawing("", &all),
        &["100 × 60 mm", "gap of 9 mm", "crosses itself at (220, 20)", "--skip-broken"],
    );
    assert_eq!(sorted(&all, "skip_broken: true"), [[20.0, 20.0, 400.0]]);
    assert_eq!(sorted(&open, "allow_open: true"), [[100.0, 60.0, 5400.0]]);
    let half_a_disc = "ARC 40=100 50=0 51=180 CIRCLE 20=40 40=20".to_owned() + &sound;
    assert_eq!(sorted(&half_a_disc, "allow_open: true"), [[20.0, 20.0, 400.0]]);

    let folder = Folder::new();
    let files = [folder.write("one.dxf", drawing("", &open)), folder.write("two.dxf", drawing("", twisted))];
    assert_says(&read_job(&files, &ImportOptions::default()).unwrap_err().to_string(), &["one.dxf", "two.dxf"]);
}
