//! Iterated racing. Each round draws settings near the best so far and runs them all on the same jobs and seeds,
//! dropping a setting once a paired test shows that it trails the leader.

use super::space::{Setting, Space};
use crate::statistics::mean;
use crate::{Difference, Result};
use marquetry_formats::Diagnostic;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// The least budget that makes a race.
pub const FEWEST_RUNS: usize = 20;
/// Trials before anyone is dropped.
const FIRST_TEST: usize = 3;
/// What a candidate is expected to cost, in runs.
const RUNS_PER_CANDIDATE: usize = 5;
/// How many go on to the next round.
const ELITES: usize = 3;
/// Two-sided, so a setting that is as good as the leader is dropped one time in ten.
const CONFIDENCE: f64 = 0.8;

/// A setting on the pair of job and seed with this number.
pub struct Trial<'a> {
    pub setting: &'a Setting,
    pub instance: usize,
}

pub trait Contest {
    /// The score of each trial, or `None` for one that failed. No scores at all end the search.
    fn run(&mut self, trials: &[Trial]) -> Result<Option<Vec<Option<f64>>>>;
}

pub struct Winner {
    pub setting: Setting,
    pub settings_tried: usize,
    pub runs: usize,
    /// The search used the instances below this.
    pub instances: usize,
}

struct Candidate {
    setting: Setting,
    /// By instance. A failed run scores minus infinity.
    scores: Vec<f64>,
}

struct Search<'a> {
    space: &'a Space,
    random: Xoshiro256PlusPlus,
    tried: Vec<Setting>,
    runs: usize,
    instances: usize,
}

/// Makes at most `budget` runs. `None` if the contest ended it.
pub fn search(space: &Space, budget: usize, seed: u64, contest: &mut dyn Contest) -> Result<Option<Winner>> {
    let random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut search = Search { space, random, tried: vec![space.start()], runs: 0, instances: 0 };
    let mut field = vec![Candidate { setting: space.start(), scores: Vec::new() }];
    let rounds = (3 + space.parameters.len().ilog2() as usize).min(budget / (2 * FEWEST_RUNS)).max(1);
    for round in 0..rounds {
        let allowance = (budget - search.runs) / (rounds - round);
        // Later rounds have fewer candidates, which are closer and take more trials to tell apart.
        let count = (allowance / (RUNS_PER_CANDIDATE + round)).saturating_sub(field.len()).max(2);
        let drawn = if round == 0 { search.spread_out(count) } else { search.near(&field, count, round) };
        for setting in drawn {
            if !search.tried.contains(&setting) {
                search.tried.push(setting.clone());
                field.push(Candidate { setting, scores: Vec::new() });
            }
        }
        let places = if round + 1 == rounds { 1 } else { ELITES };
        if !search.race(&mut field, allowance, places, contest)? {
            return Ok(None);
        }
        if field.is_empty() {
            return Err(Diagnostic::new("every setting that was tried has failed"));
        }
    }
    let Search { tried, runs, instances, .. } = search;
    Ok(Some(Winner { setting: field.swap_remove(0).setting, settings_tried: tried.len(), runs, instances }))
}

impl Search<'_> {
    /// A Latin hypercube. Every third point keeps about half of the starting values, which may well be good.
    fn spread_out(&mut self, count: usize) -> Vec<Setting> {
        let mut settings = vec![Setting::new(); count];
        for parameter in &self.space.parameters {
            let mut strata: Vec<usize> = (0..count).collect();
            strata.shuffle(&mut self.random);
            for (index, (setting, stratum)) in settings.iter_mut().zip(strata).enumerate() {
                let position = (stratum as f64 + self.random.random::<f64>()) / count as f64;
                let stays = index % 3 == 2 && self.random.random_bool(0.5);
                setting.push(if stays { parameter.start.clone() } else { parameter.domain.value_at(position) });
            }
        }
        settings
    }

    /// Variations on the elites, more of them on the better ones, and closer with each round.
    fn near(&mut self, elites: &[Candidate], count: usize, round: usize) -> Vec<Setting> {
        let (parameters, random) = (&self.space.parameters, &mut self.random);
        let (width, rate) = (0.6 * 0.7f64.powi(round as i32 - 1), (3.0 / parameters.len() as f64).min(1.0));
        let mut vary = || {
            let parent = &elites[random.random_range(0..elites.len()).min(random.random_range(0..elites.len()))];
            let (mut setting, surely) = (parent.setting.clone(), random.random_range(0..parameters.len()));
            for (index, (parameter, value)) in parameters.iter().zip(&mut setting).enumerate() {
                let step = width * (random.random::<f64>() - random.random::<f64>());
                let position = match parameter.domain.position_of(value) {
                    _ if index != surely && !random.random_bool(rate) => continue,
                    Some(position) => (position + step).clamp(0.0, 1.0),
                    None if index == surely || random.random_bool(width) => random.random(),
                    None => continue,
                };
                *value = parameter.domain.value_at(position);
            }
            setting
        };
        (0..count).map(|_| vary()).collect()
    }

    /// Leaves the best `places` in the field, the leader first. False if the contest ended it.
    fn race(
        &mut self,
        field: &mut Vec<Candidate>,
        allowance: usize,
        places: usize,
        contest: &mut dyn Contest,
    ) -> Result<bool> {
        let (limit, mut seen) = (self.runs + allowance, 0);
        let proven = field.iter().map(|candidate| candidate.scores.len()).max().unwrap_or(0);
        loop {
            let until = if seen == 0 { FIRST_TEST } else { seen + (seen / 4).max(1) };
            let missing =
                |(index, candidate): (usize, &Candidate)| (candidate.scores.len()..until).map(move |at| (index, at));
            let mut wanted: Vec<(usize, usize)> = field.iter().enumerate().flat_map(missing).collect();
            if self.runs + wanted.len() > limit {
                break;
            }
            // Instance by instance, so that a drift in the machine's speed touches all candidates alike.
            wanted.sort_by_key(|&(_, instance)| instance);
            let trial = |&(index, instance): &(usize, usize)| Trial { setting: &field[index].setting, instance };
            let Some(scores) = contest.run(&wanted.iter().map(trial).collect::<Vec<_>>())? else { return Ok(false) };
            for (&(index, _), score) in wanted.iter().zip(scores) {
                field[index].scores.push(score.unwrap_or(f64::NEG_INFINITY));
            }
            (self.runs, self.instances, seen) = (self.runs + wanted.len(), self.instances.max(until), until);
            field.retain(|candidate| candidate.scores.iter().all(|score| score.is_finite()));
            field.sort_by(|a, b| mean(&b.scores[..seen]).total_cmp(&mean(&a.scores[..seen])));
            // What is left of the budget should buy the survivors a few more trials each.
            thin(field, seen, ((limit - self.runs) / FIRST_TEST).max(places).max(2));
            if field.len() <= places && seen >= proven {
                break;
            }
        }
        // A newcomer that led on a few trials does not displace those that have led on many, unless it clearly wins.
        if let Some(veteran) = field.iter().position(|candidate| candidate.scores.len() > seen)
            && !trails(&field[veteran], &field[0].scores[..seen])
        {
            field[..=veteran].rotate_right(1);
        }
        field.truncate(places);
        Ok(true)
    }
}

/// Drops those that trail the leader, and those beyond `most`. One with scores on later instances is spared.
fn thin(field: &mut Vec<Candidate>, seen: usize, most: usize) {
    let Some(leader) = field.first().map(|leader| leader.scores[..seen].to_vec()) else { return };
    let mut kept = 0;
    field.retain(|candidate| {
        let stays = candidate.scores.len() > seen || (kept < most && !trails(candidate, &leader));
        kept += usize::from(stays);
        stays
    });
}

fn trails(candidate: &Candidate, leader: &[f64]) -> bool {
    let gaps: Vec<f64> = leader.iter().zip(&candidate.scores).map(|(leader, own)| leader - own).collect();
    Difference::of(&gaps, CONFIDENCE).is_some_and(|gap| gap.is_real() && gap.mean > 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A noisy hill with its top at 0.3 in every parameter, and a cliff where runs fail.
    struct Hill(Xoshiro256PlusPlus, usize);

    fn height(setting: &Setting) -> f64 {
        -setting.iter().map(|value| 10.0 * (value.as_f64().unwrap() - 0.3).powi(2)).sum::<f64>()
    }

    impl Contest for Hill {
        fn run(&mut self, trials: &[Trial]) -> Result<Option<Vec<Option<f64>>>> {
            self.1 += trials.len();
            let score = |trial: &Trial| {
                let score = height(trial.setting) + (trial.instance % 3 * 10) as f64 + self.0.random::<f64>();
                (trial.setting[0].as_f64() > Some(0.1)).then_some(score)
            };
            Ok(Some(trials.iter().map(score).collect()))
        }
    }

    #[test]
    fn it_climbs_a_noisy_hill_within_its_budget() {
        for (budget, least) in [(FEWEST_RUNS, -15.0), (77, -3.0), (400, -0.5)] {
            for seed in 0..10 {
                let mut hill = Hill(SeedableRng::seed_from_u64(seed), 0);
                let winner = search(&Space::cube(3), budget, seed, &mut hill).unwrap().unwrap();
                assert!(winner.runs == hill.1 && hill.1 <= budget, "{} runs of {budget}", hill.1);
                assert!(height(&winner.setting) > least, "{:?} with {budget} runs", winner.setting);
            }
        }
    }
}
