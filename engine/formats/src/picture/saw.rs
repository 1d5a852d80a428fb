//! A saw's cuts, with their numbers.

use super::sheet::Medium;
use super::{Item, PAPER, Style};
use crate::curves::{Curve, EllipticArc};
use crate::drawing::{BoxIndex, Colour};
use marquetry_geometry::{Bounds, Point};
use marquetry_model::Sheet;

pub(super) const COLOUR: Colour = Colour::Rgb([0xc6, 0x28, 0x28]);

/// Each number lies near where the saw enters, or further along if another number or one of `labels` is there.
pub(super) fn cuts(sheet: &Sheet, labels: &BoxIndex, unit: f64, medium: Medium) -> Vec<Item> {
    let style = |stage: u32| Style::default().stroked(COLOUR, unit * if stage <= 1 { 1.8 } else { 1.0 });
    let mut items: Vec<Item> = sheet.cuts.iter().map(|cut| Item::line(cut.from, cut.to, style(cut.stage))).collect();
    let size = unit * if sheet.cuts.len() < 100 { 9.0 } else { medium.smallest_text().max(5.0) };
    let mut taken: Vec<Point> = Vec::new();
    for (cut, number) in sheet.cuts.iter().zip(1..) {
        let radius = size * if number < 100 { 0.8 } else { 1.0 };
        let length = cut.from.distance(cut.to).max(unit);
        let share = |step: u8| (f64::from(step) * 2.2 * radius / length).min(0.5 + 0.06 * f64::from(step - 1));
        let places = (1..=8).map(|step| cut.from.towards(cut.to, share(step)));
        let crowding = |place: &Point| {
            let meets_number = taken.iter().rev().take(200).any(|&other| place.distance(other) < 2.0 * radius);
            (meets_number, labels.meeting(Bounds::around([*place]).grown(0.8 * radius), 1).len())
        };
        let at = places.min_by_key(crowding).unwrap_or(cut.from);
        taken.push(at);
        if medium != Medium::Machine {
            let disc = Curve::Arc(EllipticArc::ellipse(at, radius, radius));
            items.push(Item::Lines(vec![vec![disc]], Style::filled(PAPER, 1.0).stroked(COLOUR, 0.8 * unit)));
        }
        items.push(Item::text(number.to_string(), at, size, 1, COLOUR));
    }
    items
}
