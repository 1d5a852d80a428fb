//! A short way through many places, some of which must come before others.

use marquetry_geometry::Point;
use std::collections::BTreeSet;

/// How many stops apart the two ends of a change may be. It keeps the time linear in the number of places.
const REACH: usize = 100;
const MOST_ROUNDS: usize = 6;

/// The order in which to visit `places` from `home`. In each rule, the first place comes before the second.
pub(super) fn short_tour(home: Point, places: &[Point], rules: &[[usize; 2]]) -> Vec<usize> {
    let mut followers = vec![Vec::new(); places.len()];
    rules.iter().for_each(|&[first, second]| followers[first].push(second));
    let order = nearest_first(home, places, &followers);
    let mut tour = Tour { home, places, followers, turns: vec![0; order.len()], order };
    tour.renumber(0..places.len());
    for _ in 0..MOST_ROUNDS {
        if !tour.improve() {
            break;
        }
    }
    tour.order
}

/// Always on to the nearest place whose rules are met.
fn nearest_first(home: Point, places: &[Point], followers: &[Vec<usize>]) -> Vec<usize> {
    let mut by_x: Vec<usize> = (0..places.len()).collect();
    by_x.sort_by(|&a, &b| places[a].x.total_cmp(&places[b].x));
    let mut ranks = vec![0; places.len()];
    by_x.iter().enumerate().for_each(|(rank, &place)| ranks[place] = rank);
    let mut waits_for = vec![0_usize; places.len()];
    followers.iter().flatten().for_each(|&place| waits_for[place] += 1);
    let (mut ready, mut waiting): (BTreeSet<usize>, BTreeSet<usize>) =
        (0..places.len()).partition(|&rank| waits_for[by_x[rank]] == 0);
    let mut order: Vec<usize> = Vec::new();
    while order.len() < places.len() {
        // Only parts that overlap can make rules that contradict each other. They are still cut.
        if ready.is_empty() {
            ready.extend(waiting.pop_first());
        }
        let position = order.last().map_or(home, |&place| places[place]);
        let split = by_x.partition_point(|&place| places[place].x < position.x);
        let mut nearest: Option<(f64, usize)> = None;
        let sides: [&mut dyn Iterator<Item = &usize>; 2] = [&mut ready.range(split..), &mut ready.range(..split).rev()];
        for side in sides {
            for &rank in side {
                let place = places[by_x[rank]];
                if nearest.is_some_and(|(least, _)| (place.x - position.x).abs() >= least) {
                    break;
                }
                if nearest.is_none_or(|(least, _)| position.distance(place) < least) {
                    nearest = Some((position.distance(place), rank));
                }
            }
        }
        let Some((_, rank)) = nearest else { break };
        ready.remove(&rank);
        order.push(by_x[rank]);
        for &follower in &followers[by_x[rank]] {
            waits_for[follower] -= 1;
            if waits_for[follower] == 0 {
                ready.extend(waiting.take(&ranks[follower]));
            }
        }
    }
    order
}

struct Tour<'a> {
    home: Point,
    places: &'a [Point],
    followers: Vec<Vec<usize>>,
    order: Vec<usize>,
    /// For each place, its index in `order`.
    turns: Vec<usize>,
}

impl Tour<'_> {
    fn renumber(&mut self, turns: std::ops::Range<usize>) {
        turns.for_each(|turn| self.turns[self.order[turn]] = turn);
    }

    /// Tries three changes on each short run of stops: reversing it, and moving either end to the other.
    fn improve(&mut self) -> bool {
        let mut has_gained = false;
        for first in 0..self.order.len() {
            for last in first + 1..self.order.len().min(first + REACH) {
                has_gained |= self.change(first, last);
            }
        }
        has_gained
    }

    fn change(&mut self, first: usize, last: usize) -> bool {
        let at = |turn: usize| self.places[self.order[turn]];
        let before = first.checked_sub(1).map_or(self.home, at);
        let after = self.order.get(last + 1).map(|&place| self.places[place]);
        let ends = |start: usize, end: usize| before.distance(at(start)) + after.map_or(0.0, |to| at(end).distance(to));
        let step = |from: usize, to: usize| at(from).distance(at(to));
        let now = ends(first, last) * (1.0 - 1e-9);
        let leads = |turn: usize, is_passed: &dyn Fn(usize) -> bool| {
            self.followers[self.order[turn]].iter().any(|&place| is_passed(self.turns[place]))
        };
        let closing = step(first, last);
        if ends(last, first) < now && !(first..last).any(|turn| leads(turn, &|other| other <= last)) {
            self.order[first..=last].reverse();
        } else if ends(first + 1, first) + closing < now + step(first, first + 1)
            && !leads(first, &|other| other <= last)
        {
            self.order[first..=last].rotate_left(1);
        } else if ends(last, last - 1) + closing < now + step(last - 1, last)
            && !(first..last).any(|turn| leads(turn, &|other| other == last))
        {
            self.order[first..=last].rotate_right(1);
        } else {
            return false;
        }
        self.renumber(first..last + 1);
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    #[test]
    fn a_tour_visits_every_place_keeps_its_rules_and_is_short() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        for rule_count in [0, 20, 150] {
            let places: Vec<Point> = (0..200).map(|_| Point::new(random.random(), random.random())).collect();
            let rule = |_| [random.random_range(0..100), random.random_range(100..200)];
            let rules: Vec<[usize; 2]> = (0..rule_count).map(rule).collect();
            let order = short_tour(Point::ORIGIN, &places, &rules);
            let turn = |place: usize| order.iter().position(|&other| other == place).unwrap();
            assert_eq!((BTreeSet::from_iter(&order).len(), order.len()), (200, 200));
            assert!(rules.iter().all(|&[first, second]| turn(first) < turn(second)));
            // The best tour of 200 random places in a unit square is about 10.7 long, and a random one 104.
            let length: f64 = order.windows(2).map(|pair| places[pair[0]].distance(places[pair[1]])).sum();
            assert!(length < if rule_count == 0 { 12.5 } else { 18.0 }, "{length}");
        }
    }
}
