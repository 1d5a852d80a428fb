//! Fills one sheet by beam search: the fronts with the least loss each try the pieces that fit their deepest gap best.

use crate::catalogue::{Bin, Catalogue};
use crate::gap::{Fit, Gap, Penalties};
use crate::profile::Profile;
use crate::taste::Taste;
use marquetry_sdk::{Engine, Point, Result};

/// Fits that are tried in one iteration.
const FITS_PER_ITERATION: usize = 1000;
/// What finding a gap and copying a front cost, in fits.
const FITS_PER_GAP: usize = 40;
/// One in this many of a gap's fits is refined, and at least `BRANCHES` are.
const REFINED_ONE_IN: usize = 16;
const REFINING_STEPS: usize = 5;
/// The most pieces that one front hands on.
const BRANCHES: usize = 4;
/// The most pieces that are tried in one gap, so that the time grows linearly with the job.
const MOST_PIECES: usize = 4096;

pub struct Beam<'a> {
    pub engine: &'a Engine,
    pub catalogue: &'a Catalogue,
    pub bin: &'a Bin,
    /// By part: the area that a copy may use up without loss.
    pub prices: &'a [f64],
    /// By part: the fullest sheet is the one with most of this.
    pub gains: &'a [f64],
    pub taste: &'a Taste,
    /// About how many pieces are tried for each that is placed.
    pub effort: usize,
}

/// A filled sheet.
#[derive(Clone, Default)]
pub struct Filling {
    /// Pieces, and where they lie.
    pub placed: Vec<(usize, Point)>,
    pub gain: f64,
    /// The x at which they end.
    pub end: f64,
}

/// A sheet in the making.
struct Node {
    front: Profile,
    /// Copies, by part.
    left: Vec<u32>,
    loss: f64,
    gain: f64,
    end: f64,
    /// Its last placement, in the history.
    last: Option<usize>,
}

struct Branch {
    node: usize,
    piece: usize,
    at: Point,
    /// Of the whole sheet.
    loss: f64,
}

impl Beam<'_> {
    /// With at most `available` copies of each part. When the budget ends, it is what has been placed by then.
    pub fn fill(&self, available: &[u32]) -> Result<Filling> {
        let all = &self.catalogue.pieces;
        let mut pieces: Vec<usize> =
            self.bin.pieces.iter().copied().filter(|&piece| available[all[piece].part] > 0).collect();
        let tallest = pieces.iter().map(|&piece| all[piece].height).fold(0.0, f64::max);
        let least_width = pieces.iter().map(|&piece| all[piece].width).fold(f64::INFINITY, f64::min);
        let penalties = Penalties {
            roughness: self.taste.roughness * self.catalogue.mean_size,
            reach: self.taste.reach * self.catalogue.grain,
            least_width,
        };
        let front = self.bin.left.clone();
        let mut nodes = vec![Node { front, left: available.to_vec(), loss: 0.0, gain: 0.0, end: f64::MIN, last: None }];
        let mut history: Vec<(Option<usize>, usize, Point)> = Vec::new();
        let mut best = (0.0, f64::INFINITY, None);
        let mut fits = 0;
        while !nodes.is_empty() && !pieces.is_empty() && self.engine.spend(fits / FITS_PER_ITERATION)? {
            fits %= FITS_PER_ITERATION;
            let tried = pieces.len().min(self.effort).min(MOST_PIECES);
            // Each gap is shown the next stretch of the pieces.
            pieces.rotate_left(tried);
            let mut branches = Vec::new();
            for (index, node) in nodes.iter_mut().enumerate() {
                let found = self.branch(node, &pieces, tried, tallest, penalties, &mut fits);
                let branch =
                    |(piece, fit): (usize, Fit)| Branch { node: index, piece, at: fit.at, loss: node.loss + fit.loss };
                branches.extend(found.into_iter().map(branch));
            }
            branches.sort_by(|a, b| a.loss.total_cmp(&b.loss));
            // Equal losses come from the same pieces in another order, or from their twins.
            branches.dedup_by(|a, b| a.loss - b.loss <= self.catalogue.slack.powi(2) && a.at.x == b.at.x);
            branches.truncate(self.effort.div_ceil(tried + FITS_PER_GAP));
            let grow = |branch: &Branch| {
                history.push((nodes[branch.node].last, branch.piece, branch.at));
                self.grown(&nodes[branch.node], branch, history.len() - 1)
            };
            nodes = branches.iter().map(grow).collect();
            for node in &nodes {
                if node.gain > best.0 * (1.0 + 1e-12) || (node.gain >= best.0 * (1.0 - 1e-12) && node.end < best.1) {
                    best = (node.gain, node.end, node.last);
                }
            }
            pieces.retain(|&piece| nodes.iter().any(|node| node.left[all[piece].part] > 0));
        }
        let steps = std::iter::successors(best.2, |&step| history[step].0);
        let mut placed: Vec<_> = steps.map(|step| (history[step].1, history[step].2)).collect();
        placed.reverse();
        Ok(Filling { placed, gain: best.0, end: best.1 })
    }

    /// The best fits, less their prices, in the node's deepest gap. Gaps that take nothing are given up.
    fn branch(
        &self,
        node: &mut Node,
        pieces: &[usize],
        tried: usize,
        tallest: f64,
        penalties: Penalties,
        fits: &mut usize,
    ) -> Vec<(usize, Fit)> {
        let Catalogue { pieces: all, grain, slack, .. } = self.catalogue;
        let stock_end = self.bin.right_range[1];
        let mut rise = *grain;
        loop {
            let gap = Gap::deepest(&node.front, self.bin, self.catalogue, tallest);
            if gap.depth + penalties.least_width > stock_end + 3.0 * slack {
                return Vec::new();
            }
            *fits += FITS_PER_GAP;
            let mut found = Vec::with_capacity(tried);
            for &piece in pieces.iter().filter(|&&piece| node.left[all[piece].part] > 0) {
                let (fit, count) = gap.fit(&all[piece], penalties);
                found.extend(fit.map(|fit| (piece, fit)));
                *fits += count;
                if found.len() == tried {
                    break;
                }
            }
            if !found.is_empty() {
                return self.best_of(found, &gap, penalties, fits);
            }
            let (front, loss) = gap.filled(&node.front, rise, penalties);
            node.front = front;
            node.loss += loss;
            rise *= 1.3;
        }
    }

    fn best_of(
        &self,
        mut found: Vec<(usize, Fit)>,
        gap: &Gap,
        penalties: Penalties,
        fits: &mut usize,
    ) -> Vec<(usize, Fit)> {
        let all = &self.catalogue.pieces;
        let net = |(piece, fit): &(usize, Fit)| fit.loss - self.prices[all[*piece].part];
        let refined = (found.len() / REFINED_ONE_IN).max(BRANCHES).min(found.len());
        found.select_nth_unstable_by(refined - 1, |a, b| net(a).total_cmp(&net(b)));
        found.truncate(refined);
        for entry in &mut found {
            entry.1 = gap.refine(&all[entry.0], entry.1, REFINING_STEPS, penalties);
            entry.1.loss = net(entry);
        }
        *fits += refined * 2 * REFINING_STEPS;
        found.sort_by(|a, b| a.1.loss.total_cmp(&b.1.loss));
        found.truncate(BRANCHES);
        found
    }

    fn grown(&self, node: &Node, branch: &Branch, last: usize) -> Node {
        let piece = &self.catalogue.pieces[branch.piece];
        let mut left = node.left.clone();
        left[piece.part] -= 1;
        Node {
            front: node.front.covered(&piece.right, branch.at, self.catalogue.slack),
            left,
            loss: branch.loss,
            gain: node.gain + self.gains[piece.part],
            end: node.end.max(branch.at.x + piece.width),
            last: Some(last),
        }
    }
}
