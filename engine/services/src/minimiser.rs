//! Limited-memory BFGS, one step at a time, for energies that are cheap to evaluate and only piecewise smooth.

/// How many past steps shape the next.
const MEMORY: usize = 5;
const MOST_BACKTRACKS: usize = 8;

/// Returns the energy at a point, and adds its gradient to the zeros that it is given.
pub(crate) type Energy<'a> = dyn FnMut(&[f64], &mut [f64]) -> f64 + 'a;

/// A past step, with the change that it made to the gradient.
#[derive(Default)]
struct Memory {
    step: Vec<f64>,
    change: Vec<f64>,
    curvature: f64,
}

#[derive(Default)]
pub(crate) struct Minimiser {
    pub point: Vec<f64>,
    pub value: f64,
    gradient: Vec<f64>,
    /// The latest first.
    memories: [Memory; MEMORY],
    remembered: usize,
    direction: Vec<f64>,
    trial: Vec<f64>,
    trial_gradient: Vec<f64>,
}

impl Minimiser {
    /// Starts from the origin.
    pub fn start(&mut self, dimensions: usize, energy: &mut Energy) {
        zero(&mut self.point, dimensions);
        self.remembered = 0;
        self.reassess(energy);
    }

    /// For an energy that has changed. What is known of its curvature is kept.
    pub fn reassess(&mut self, energy: &mut Energy) {
        zero(&mut self.gradient, self.point.len());
        self.value = energy(&self.point, &mut self.gradient);
    }

    pub fn slope(&self) -> f64 {
        dot(&self.gradient, &self.gradient).sqrt()
    }

    /// Moves downhill, by at most `longest` in any coordinate. False if it finds no way down.
    pub fn step(&mut self, longest: f64, energy: &mut Energy) -> bool {
        self.aim();
        let descent = dot(&self.direction, &self.gradient);
        let mut length = (longest / self.direction.iter().fold(0.0, |most, part| part.abs().max(most))).min(1.0);
        for _ in 0..if descent < 0.0 { MOST_BACKTRACKS } else { 0 } {
            self.trial.clone_from(&self.point);
            add_scaled(&mut self.trial, &self.direction, length);
            zero(&mut self.trial_gradient, self.point.len());
            let value = energy(&self.trial, &mut self.trial_gradient);
            if value <= self.value + 1e-4 * length * descent {
                self.accept(value);
                return true;
            }
            // The lowest point of the parabola through both values.
            length *= (-0.5 * length * descent / (value - self.value - length * descent)).clamp(0.1, 0.6);
        }
        // What was remembered may be what misleads.
        std::mem::take(&mut self.remembered) > 0 && self.step(longest, energy)
    }

    fn aim(&mut self) {
        self.direction.clear();
        self.direction.extend(self.gradient.iter().map(|slope| -slope));
        let (memories, mut shares) = (&self.memories[..self.remembered], [0.0; MEMORY]);
        for (memory, share) in memories.iter().zip(&mut shares) {
            *share = dot(&memory.step, &self.direction) / memory.curvature;
            add_scaled(&mut self.direction, &memory.change, -*share);
        }
        let scale = memories.first().map_or(0.5, |latest| latest.curvature / dot(&latest.change, &latest.change));
        self.direction.iter_mut().for_each(|part| *part *= scale);
        for (memory, share) in memories.iter().zip(shares).rev() {
            let correction = share - dot(&memory.change, &self.direction) / memory.curvature;
            add_scaled(&mut self.direction, &memory.step, correction);
        }
    }

    fn accept(&mut self, value: f64) {
        let oldest = &mut self.memories[MEMORY - 1];
        for (difference, new, old) in
            [(&mut oldest.step, &self.trial, &self.point), (&mut oldest.change, &self.trial_gradient, &self.gradient)]
        {
            difference.clear();
            difference.extend(new.iter().zip(old).map(|(new, old)| new - old));
        }
        oldest.curvature = dot(&oldest.step, &oldest.change);
        self.remembered = self.remembered.min(MEMORY - 1);
        if oldest.curvature > 1e-9 * dot(&oldest.step, &oldest.step) {
            self.memories.rotate_right(1);
            self.remembered += 1;
        }
        std::mem::swap(&mut self.point, &mut self.trial);
        std::mem::swap(&mut self.gradient, &mut self.trial_gradient);
        self.value = value;
    }
}

fn zero(values: &mut Vec<f64>, length: usize) {
    values.clear();
    values.resize(length, 0.0);
}

/// In four running sums, which the compiler turns into vector instructions.
fn dot(first: &[f64], second: &[f64]) -> f64 {
    let ((own, own_rest), (other, other_rest)) = (first.as_chunks::<4>(), second.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (own, other) in own.iter().zip(other) {
        (0..4).for_each(|lane| sums[lane] += own[lane] * other[lane]);
    }
    sums.iter().sum::<f64>() + own_rest.iter().zip(other_rest).map(|(own, other)| own * other).sum::<f64>()
}

fn add_scaled(sum: &mut [f64], values: &[f64], factor: f64) {
    sum.iter_mut().zip(values).for_each(|(sum, value)| *sum += value * factor);
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Plain descent would need thousands of steps for a chain of springs this long.
    #[test]
    fn a_long_chain_of_springs_comes_to_rest() {
        let mut energy = |point: &[f64], gradient: &mut [f64]| {
            let mut sum = 0.0;
            for link in 0..point.len() {
                let stretch = point[link] - link.checked_sub(1).map_or(0.0, |before| point[before]) - 1.0;
                gradient[link] += stretch;
                link.checked_sub(1).into_iter().for_each(|before| gradient[before] -= stretch);
                sum += stretch * stretch / 2.0;
            }
            sum
        };
        let mut minimiser = Minimiser::default();
        minimiser.start(30, &mut energy);
        (0..400).for_each(|_| _ = minimiser.step(10.0, &mut energy));
        assert!((minimiser.point[29] - 30.0).abs() < 1e-4, "{}", minimiser.point[29]);
    }
}
