use super::convex::{Convex, Line};
use super::cut_list::CutList;
use super::lines::Lines;
use super::separation::Blade;
use marquetry_sdk::{Bounds, Point, Pose};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::f64::consts::{PI, TAU};

const PANEL: Bounds = Bounds { left: -10.0, bottom: -10.0, right: 50.0, top: 50.0 };

fn blade(kerf: f64) -> Blade {
    Blade { kerf, tolerance: 1e-6 }
}

fn polygon(corners: &[(f64, f64)]) -> Convex {
    Convex::new(corners.iter().map(|&(x, y)| Point::new(x, y)).collect())
}

fn rectangle(left: f64, bottom: f64, width: f64, height: f64) -> Convex {
    Convex::rectangle(Bounds { left, bottom, right: left + width, top: bottom + height })
}

fn regular(corners: usize, radius: f64) -> Convex {
    let corner = |index: usize| TAU * index as f64 / corners as f64;
    Convex::new((0..corners).map(corner).map(|angle| Point::new(angle.cos(), angle.sin()) * radius).collect())
}

fn random_part(random: &mut Xoshiro256PlusPlus) -> Convex {
    let drawn = match random.random_range(0..3) {
        0 => rectangle(-6.0, -0.5, 12.0, random.random_range(0.5..2.0)),
        _ => regular(random.random_range(3..6), random.random_range(2.0..6.0)),
    };
    let [x, y, rotation] = [30.0, 30.0, 360.0].map(|most| random.random_range(0.0..most));
    drawn.moved(Pose { x, y, rotation, mirror: random.random() })
}

/// Parts that keep a kerf apart.
fn random_sheet(random: &mut Xoshiro256PlusPlus, blade: Blade) -> Vec<Convex> {
    let mut parts: Vec<Convex> = Vec::new();
    for _ in 0..25 {
        let part = random_part(random);
        if parts.iter().all(|other| blade.inseparable(&[other.clone(), part.clone()]).is_none()) {
            parts.push(part);
        }
    }
    parts
}

/// Its vanes are shrunk and turned a little, so that a cut may or may not wind between their corners.
fn loose_pinwheel(random: &mut Xoshiro256PlusPlus) -> Vec<Convex> {
    let start = random.random_range(0.0..90.0);
    let vane = |quarter: u8| {
        let scale = random.random_range(0.45..0.9);
        let rotation = start + 90.0 * f64::from(quarter) + random.random_range(-3.0..3.0);
        rectangle(-0.5 - scale, -1.0 - scale / 2.0, 2.0 * scale, scale).moved(Pose { rotation, ..Pose::default() })
    };
    (0..4).map(vane).collect()
}

/// The widest gap between two groups of the parts, over many directions.
fn widest_gap(parts: &[Convex]) -> f64 {
    let mut widest = f64::NEG_INFINITY;
    for angle in (0..3000).map(|step| PI * f64::from(step) / 3000.0) {
        let mut extents: Vec<_> = parts.iter().map(|part| part.extent(Point::new(angle.cos(), angle.sin()))).collect();
        extents.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut reached = extents[0].1;
        for &(start, end) in &extents[1..] {
            widest = widest.max(start - reached);
            reached = reached.max(end);
        }
    }
    widest
}

#[test]
fn two_triangles_that_fill_a_pane_take_one_cut() {
    let parts = [polygon(&[(0.0, 0.0), (10.0, 0.0), (0.0, 6.0)]), polygon(&[(10.0, 6.0), (0.0, 6.0), (10.0, 0.0)])];
    let list = CutList::plan(blade(0.0), parts[0].bounds(), 0.0, &parts).unwrap();
    let [cut] = list.cuts[..] else { panic!("{list:?}") };
    assert!(cut.from.distance(Point::new(0.0, 6.0)) + cut.to.distance(Point::new(10.0, 0.0)) < 1e-4, "{cut:?}");
    assert!(list.waste.is_empty());
    assert!(blade(0.1).inseparable(&parts).is_some());
}

#[test]
fn a_pinwheel_cannot_be_cut_at_any_angle() {
    let vanes = [(0.0, 0.0, 2.0, 1.0), (2.0, 0.0, 1.0, 2.0), (1.0, 2.0, 2.0, 1.0), (0.0, 1.0, 1.0, 2.0)];
    let mut parts: Vec<_> = vanes.map(|(x, y, width, height)| rectangle(x, y, width, height)).into();
    parts.push(rectangle(9.0, 0.0, 1.0, 1.0));
    assert_eq!(blade(0.0).inseparable(&parts), Some(vec![0, 1, 2, 3]));
}

#[test]
fn the_blade_may_pass_between_two_corners() {
    let diagonal = [rectangle(0.0, 0.0, 5.0, 5.0), rectangle(7.5, 7.5, 5.0, 5.0)];
    assert_eq!(blade(3.5).inseparable(&diagonal), None);
    assert!(blade(3.6).inseparable(&diagonal).is_some());
}

#[test]
fn a_cut_is_found_whenever_trying_all_directions_finds_one() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut verdicts = [0, 0];
    for round in 0..120 {
        let blade = blade([0.0, 0.1][round % 2]);
        let parts = loose_pinwheel(&mut random);
        let found = blade.any_split(&parts, &(0..parts.len()).collect::<Vec<_>>()).is_some();
        let spare = widest_gap(&parts) - blade.kerf;
        // The directions tried miss the best one by a little.
        assert!(if found { spare > -0.005 } else { spare < 0.0 }, "{found} {spare} {parts:?}");
        verdicts[usize::from(found)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count >= 5), "{verdicts:?}");
}

#[test]
fn what_the_veto_admits_is_sawn_into_its_parts() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(2);
    let mut refused = 0;
    let mut lines = Lines::default();
    for round in 0..100 {
        let blade = blade([0.0, 0.5][round / 50]);
        if lines.blade() != blade {
            lines = Lines::new(blade);
        }
        lines.truncate(0);
        let mut parts = Vec::new();
        for part in random_sheet(&mut random, blade) {
            if lines.can_free(&part) {
                lines.add(part.clone());
                parts.push(part);
            } else {
                refused += 1;
            }
        }
        assert_eq!(blade.inseparable(&parts), None);
        let pieces = saw_up(&CutList::plan(blade, PANEL, 0.0, &parts).unwrap(), blade.kerf);
        for part in &parts {
            let is_it = |piece: &Convex| {
                part.corners().iter().all(|&corner| piece.sides().all(|side| side.distance(corner) < 1e-3))
                    && (piece.area() - part.area()).abs() < 1e-3
            };
            assert!(pieces.iter().any(is_it), "round {round}: {part:?}");
        }
    }
    assert!(refused > 20, "{refused}");
}

/// The pieces that the cuts leave. Each must run right across one piece.
fn saw_up(list: &CutList, kerf: f64) -> Vec<Convex> {
    let mut pieces = vec![Convex::rectangle(PANEL)];
    for cut in &list.cuts {
        let direction = (cut.to - cut.from) * (1.0 / cut.from.distance(cut.to));
        let normal = Point::new(-direction.y, direction.x);
        let middle = Line { normal, offset: normal.dot(cut.from) };
        let [near, far] = [-0.5, 0.5].map(|share| middle.advanced(share * kerf));
        let misfit = |piece: &Convex| {
            let (start, end) = piece.ahead(near.advanced(-1e-9)).behind(far.advanced(1e-9)).extent(direction);
            (start - direction.dot(cut.from)).abs() + (end - direction.dot(cut.to)).abs()
        };
        let is_met = |piece: &Convex| {
            let (start, end) = piece.extent(normal);
            start < far.offset - 1e-6 && end > near.offset + 1e-6
        };
        let crossed = pieces.iter().position(|piece| is_met(piece) && misfit(piece) < 1e-2);
        let piece = pieces.swap_remove(crossed.unwrap_or_else(|| panic!("{cut:?} crosses no piece")));
        pieces.extend([piece.behind(near), piece.ahead(far)]);
    }
    pieces
}

#[test]
fn a_curve_is_left_square_but_a_chamfer_is_cut() {
    let cuts = |part: Convex| CutList::plan(blade(0.0), PANEL, 0.0, &[part]).unwrap().cuts.len();
    assert_eq!(cuts(regular(64, 5.0)), 4);
    assert_eq!(cuts(polygon(&[(0.0, 0.0), (30.0, 0.0), (30.0, 19.0), (29.0, 20.0), (0.0, 20.0)])), 5);
}

#[test]
fn edges_are_trimmed_first_and_a_large_offcut_stays_whole() {
    let parts = [rectangle(-8.0, -8.0, 20.0, 28.0), rectangle(-8.0, 20.0, 15.0, 28.0)];
    let list = CutList::plan(blade(0.0), PANEL, 2.0, &parts).unwrap();
    assert_eq!(list.cuts.iter().map(|cut| cut.stage).collect::<Vec<_>>(), [0, 0, 0, 1, 2, 3]);
    assert_eq!(list.waste[0].bounds(), Bounds { left: 12.0, bottom: -8.0, right: 50.0, top: 48.0 });
}
