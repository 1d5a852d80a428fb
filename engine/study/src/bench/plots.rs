//! The report's plots, as SVG. Each takes one entry per pipeline.

use crate::statistics::mean;
use crate::{Difference, Measures};

/// The plotting area within a picture of 520 by 260.
const LEFT: f64 = 52.0;
const RIGHT: f64 = 508.0;
const TOP: f64 = 26.0;
const BOTTOM: f64 = 222.0;
const MOMENTS: u32 = 120;

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
pub(super) fn colour(pipeline: usize) -> &'static str {
    ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#999999"][pipeline % 7]
}

#[derive(Clone, Copy)]
struct Span(f64, f64);

impl Span {
    fn around(values: impl Iterator<Item = f64>) -> Self {
        let (low, high) = values.fold((f64::NAN, f64::NAN), |(low, high), value| (value.min(low), value.max(high)));
        let padding = (0.06 * (high - low)).max(0.05);
        if low.is_finite() { Self(low - padding, high + padding) } else { Self(0.0, 1.0) }
    }

    fn share(self, value: f64) -> f64 {
        ((value - self.0) / (self.1 - self.0)).clamp(0.0, 1.0)
    }

    fn x(self, value: f64) -> f64 {
        (LEFT + (RIGHT - LEFT) * self.share(value)).round()
    }

    fn y(self, value: f64) -> f64 {
        (10.0 * (BOTTOM + (TOP - BOTTOM) * self.share(value))).round() / 10.0
    }

    /// Round numbers, with their labels.
    fn ticks(self) -> impl Iterator<Item = (f64, String)> {
        let rough = (self.1 - self.0) / 6.0;
        let unit = 10f64.powf(rough.log10().floor());
        let step =
            [1.0, 2.0, 5.0].map(|factor| factor * unit).into_iter().find(|&step| step >= rough).unwrap_or(10.0 * unit);
        let decimals = (-step.log10().floor()).max(0.0) as usize;
        let values =
            ((self.0 / step).ceil() as i64..=(self.1 / step).floor() as i64).map(move |tick| tick as f64 * step);
        values.map(move |value| (value, format!("{value:.decimals$}")))
    }
}

fn picture(title: &str, across: Option<Span>, up: Span, marks: &str) -> String {
    let mut svg = format!("<svg viewBox=\"0 0 520 260\" role=\"img\" aria-label=\"{title}\">");
    svg += &format!("<text x=\"{LEFT}\" y=\"14\" font-weight=\"bold\">{title}</text>");
    for (value, label) in up.ticks() {
        let (x, y) = (LEFT - 6.0, up.y(value));
        svg += &format!("<path class=\"grid\" d=\"M{LEFT} {y}H{RIGHT}\"/>");
        svg += &format!("<text x=\"{x}\" y=\"{y}\" dy=\"4\" text-anchor=\"end\">{label}</text>");
    }
    for (x, label) in across.into_iter().flat_map(|span| span.ticks().map(move |(value, label)| (span.x(value), label)))
    {
        svg += &format!("<text x=\"{x}\" y=\"{BOTTOM}\" dy=\"18\" text-anchor=\"middle\">{label} s</text>");
    }
    format!("{svg}{marks}</svg>\n")
}

/// The middle of a pipeline's column.
fn column(pipeline: usize, count: usize) -> f64 {
    Span(-0.5, count as f64 - 0.5).x(pipeline as f64)
}

/// The mean score over time, from when every seed has a layout, in a band from the worst seed to the best.
pub(super) fn progress(pipelines: &[Vec<&Measures>]) -> String {
    let time = Span(0.0, pipelines.iter().flatten().map(|result| result.seconds).fold(1e-3, f64::max));
    let curve = |results: &Vec<&Measures>| -> Vec<[f64; 4]> {
        let at = |moment: u32| {
            let now = time.1 * f64::from(moment) / f64::from(MOMENTS);
            let score = |result: &&Measures| Some(result.trace.iter().rfind(|point| point[0] <= now + 1e-9)?[1]);
            let scores: Vec<f64> = results.iter().map(score).collect::<Option<_>>()?;
            let extreme = |pick: fn(f64, f64) -> f64| scores.iter().copied().reduce(pick);
            Some([now, extreme(f64::min)?, mean(&scores), extreme(f64::max)?])
        };
        (0..=MOMENTS).filter_map(at).collect()
    };
    let curves: Vec<_> = pipelines.iter().map(curve).collect();
    let score = Span::around(curves.iter().flatten().flat_map(|point| [point[1], point[3]]));
    let mut marks = String::new();
    for (index, curve) in curves.iter().enumerate() {
        let points = |field: usize| curve.iter().map(move |at| format!("{},{} ", time.x(at[0]), score.y(at[field])));
        let (band, line) = (points(1).chain(points(3).rev()).collect::<String>(), points(2).collect::<String>());
        let colour = colour(index);
        marks += &format!("<polygon fill=\"{colour}\" opacity=\"0.18\" points=\"{band}\"/>");
        marks += &format!("<polyline fill=\"none\" stroke=\"{colour}\" stroke-width=\"2\" points=\"{line}\"/>");
    }
    picture("Score over time: mean, worst and best seed", Some(time), score, &marks)
}

pub(super) fn scores(pipelines: &[Vec<&Measures>]) -> String {
    let (score, mut marks) = (Span::around(pipelines.iter().flatten().map(|result| result.score)), String::new());
    for (index, results) in pipelines.iter().enumerate().filter(|(_, results)| !results.is_empty()) {
        let (middle, colour) = (column(index, pipelines.len()), colour(index));
        let scores: Vec<f64> = results.iter().map(|result| result.score).collect();
        for (seed, &value) in scores.iter().enumerate() {
            let (x, y) = ((middle + 44.0 * ((seed as f64 + 0.5) / scores.len() as f64 - 0.5)).round(), score.y(value));
            marks += &format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"3.5\" fill=\"{colour}\" opacity=\"0.7\"/>");
        }
        let y = score.y(mean(&scores));
        marks += &format!("<path d=\"M{middle} {y}m-28 0h56\" stroke=\"{colour}\" stroke-width=\"2\"/>");
    }
    picture("Final score of each seed, and the mean", None, score, &marks)
}

pub(super) fn intervals(differences: &[Option<Difference>]) -> String {
    let ends = |difference: &Difference| [difference.mean - difference.margin, difference.mean + difference.margin];
    let points = Span::around(differences.iter().flatten().flat_map(ends).chain([0.0]));
    let zero = points.y(0.0);
    let mut marks = format!("<path d=\"M{LEFT} {zero}H{RIGHT}\" stroke=\"{}\" stroke-width=\"2\"/>", colour(0));
    for (index, difference) in differences.iter().skip(1).enumerate() {
        let Some(difference) = difference else { continue };
        let (x, colour) = (column(index, differences.len() - 1), colour(index + 1));
        let (y, [low, high]) = (points.y(difference.mean), ends(difference).map(|end| points.y(end)));
        marks +=
            &format!("<path d=\"M{x} {low}m-8 0h16m-8 0V{high}m-8 0h16\" stroke=\"{colour}\" stroke-width=\"2\"/>");
        marks += &format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"5\" fill=\"{colour}\"/>");
    }
    picture("Points gained on the first pipeline, with the interval", None, points, &marks)
}
