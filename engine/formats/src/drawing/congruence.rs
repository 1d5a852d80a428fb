//! Finds parts that are the same but for where they were drawn, down to their layers and engraving.

use super::{Artwork, BoxIndex, Path};
use crate::curves::{Affine, Span};
use marquetry_geometry::{Point, Vector};
use marquetry_model::Rotations;
use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

/// Points may differ by this share of a part's size.
const TOLERANCE: f64 = 1e-6;
/// The most parts and angles that one part is compared with.
const MOST_TRIALS: usize = 64;

/// The parts seen so far, by the kinds of their features and by size.
#[derive(Default)]
pub(crate) struct Catalogue(BTreeMap<(u64, u64, usize), Print>);

/// A part as points that do not depend on where its contours start or which way they run.
struct Print {
    /// About their mean.
    features: Vec<Feature>,
    /// Their root mean square distance from it.
    size: f64,
    index: OnceCell<BoxIndex>,
}

#[derive(Clone, Copy)]
struct Feature {
    at: Point,
    kind: u64,
    radius: f64,
}

fn hashed(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

impl Catalogue {
    /// The number of an earlier part with the same `label` that `artwork` is a copy of. If there is none, it is
    /// entered under `number`. A copy may be turned or mirrored only in ways that leave the part's freedom as it is.
    pub fn find_or_add(
        &mut self,
        number: usize,
        artwork: &Artwork,
        label: impl Hash,
        rotations: &Rotations,
        mirror: bool,
    ) -> Option<usize> {
        let print = Print::new(artwork);
        let kinds = print.features.iter().fold(hashed(label), |sum, feature| sum.wrapping_add(feature.kind));
        // Positive numbers sort like their bits.
        let key = |factor: f64, number: usize| (kinds, (print.size * factor).to_bits(), number);
        let mut alike = self.0.range(key(1.0 - TOLERANCE, 0)..=key(1.0 + TOLERANCE, usize::MAX)).take(MOST_TRIALS);
        let twin = alike.find(|(_, other)| print.matches(other, rotations, mirror)).map(|(key, _)| key.2);
        if twin.is_none() {
            self.0.insert(key(1.0, number), print);
        }
        twin
    }
}

impl Print {
    fn new(artwork: &Artwork) -> Self {
        let mut features = Vec::new();
        artwork.contours().flatten().for_each(|path| add_features(path, true, &mut features));
        artwork.marks.iter().for_each(|path| add_features(path, false, &mut features));
        for text in &artwork.texts {
            let corners = [Point::ORIGIN, Point::new(1.0, 0.0), Point::new(0.0, 1.0)].into_iter().zip(0..);
            let kind = |corner: u8| hashed((&text.content, &text.pen, text.anchor, corner));
            features.extend(corners.map(|(at, corner)| Feature {
                at: text.frame.apply(at),
                kind: kind(corner),
                radius: 0.0,
            }));
        }
        let share = (features.len() as f64).recip();
        let mean = features.iter().fold(Vector::default(), |sum, feature| sum + feature.at.to_vector() * share);
        features.iter_mut().for_each(|feature| feature.at += -mean);
        let squares = features.iter().map(|feature| feature.at.to_vector().length_squared() + feature.radius.powi(2));
        Self { size: (squares.sum::<f64>() * share).sqrt(), features, index: OnceCell::new() }
    }

    fn matches(&self, other: &Self, rotations: &Rotations, mirror: bool) -> bool {
        let flips = [1.0, -1.0].into_iter().take(1 + usize::from(mirror)).map(|x| Affine::scale(x, 1.0));
        let mut maps =
            flips.flat_map(|flip| self.turns(other, flip, rotations).into_iter().map(move |turn| flip.then(turn)));
        let index = other.index.get_or_init(|| BoxIndex::of_points(other.features.iter().map(|feature| feature.at)));
        let reach = 4.0 * TOLERANCE * self.size;
        maps.any(|map| {
            self.features.iter().all(|own| {
                let mut near = index.near(map.apply(own.at), reach).into_iter().map(|found| other.features[found]);
                near.any(|twin| twin.kind == own.kind && (twin.radius - own.radius).abs() <= reach)
            })
        })
    }

    /// The turns that might bring this, once flipped, onto `other`.
    fn turns(&self, other: &Self, flip: Affine, rotations: &Rotations) -> Vec<Affine> {
        let Rotations::Listed(angles) = rotations else {
            let reach = |feature: &Feature| feature.at.to_vector().length();
            let Some(furthest) = self.features.iter().max_by(|a, b| reach(a).total_cmp(&reach(b))) else {
                return Vec::new();
            };
            let as_far = other
                .features
                .iter()
                .filter(|twin| (reach(twin) - reach(furthest)).abs() <= 4.0 * TOLERANCE * self.size);
            let angle = |point: Point| point.y.atan2(point.x).to_degrees();
            return as_far
                .take(MOST_TRIALS)
                .map(|twin| Affine::turn(angle(twin.at) - angle(flip.apply(furthest.at))))
                .collect();
        };
        let is_listed =
            |angle: f64| angles.iter().any(|listed| ((angle - listed + 180.0).rem_euclid(360.0) - 180.0).abs() < 1e-9);
        let steps = angles.iter().take(MOST_TRIALS).map(|angle| angle - angles[0]);
        steps.filter(|step| angles.iter().all(|angle| is_listed(angle * flip.x.x + step))).map(Affine::turn).collect()
    }
}

fn add_features(path: &Path, is_cut: bool, features: &mut Vec<Feature>) {
    let pen = hashed((&path.pen, is_cut));
    let mut add =
        |at: Point, form: u64, radius: f64| features.push(Feature { at, kind: pen.rotate_left(form as u32), radius });
    for curve in &path.curves {
        let spans = curve.spans();
        if spans.is_empty() {
            add(curve.start(), 0, 0.0);
        }
        for span in spans {
            match span {
                Span::Line(from, to) => [from, from.towards(to, 0.5), to].into_iter().for_each(|at| add(at, 1, 0.0)),
                Span::Arc(arc) if arc.is_whole() && arc.frame.keeps_circles() => {
                    add(arc.frame.origin, 2, arc.frame.x.length())
                }
                Span::Arc(arc) => {
                    (0..=4).for_each(|step| add(arc.at(arc.start + arc.sweep * f64::from(step) / 4.0), 3, 0.0))
                }
                Span::Bezier(bezier) => {
                    bezier.points().chain([bezier.halves()[0].end()]).for_each(|at| add(at, 4, 0.0))
                }
            }
        }
    }
}
