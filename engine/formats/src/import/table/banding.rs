//! Which sides of a part get edge banding, and of what kind.
//!
//! In the lists of CutList Optimizer the length stands upright, so their top and bottom bands run along the width.

use super::columns::Column;
use super::row::Row;
use crate::Result;
use serde_json::{Map, Value};

/// For a side that is marked without a kind.
const UNNAMED_KIND: &str = "banding";
/// The two sides along the length, then the two along the width.
const SIDES: [&str; 4] = ["bottom", "top", "left", "right"];

impl Row<'_> {
    pub fn is_a_band(&self, text: &str) -> bool {
        !self.list.words.means(text, "no")
    }

    /// Each banded side with its kind.
    pub fn banding(&self) -> Result<Map<String, Value>> {
        let words = self.list.words;
        let stated_kind = self.text(Column::BandMaterial)?;
        let usual_kind = stated_kind.as_deref().unwrap_or(UNNAMED_KIND);
        let mut banding = Map::new();
        if let Some(code) = self.text(Column::Banding)? {
            let marked = if words.means(&code, "all_sides") { [true; 4] } else { sides_in(&code).unwrap_or_default() };
            let sides = SIDES.into_iter().zip(marked).filter(|&(_, is_marked)| is_marked);
            banding.extend(sides.map(|(side, _)| (side.into(), usual_kind.into())));
        }
        for role in self.list.header.headings.iter().filter_map(|heading| heading.role) {
            let side = match role {
                Column::UprightBand(side) if !self.list.header.has_height() => laid_down(side),
                Column::Band(side) | Column::UprightBand(side) => side,
                _ => continue,
            };
            let Some(text) = self.text(role)?.filter(|text| self.is_a_band(text)) else { continue };
            // `1` may be a thickness beside `2` and `0.4`, unless the kind has a column of its own.
            let is_a_mark = words.means(&text, "yes") && (text != "1" || stated_kind.is_some());
            banding.insert(side.into(), if is_a_mark { usual_kind.into() } else { text.into() });
        }
        Ok(banding)
    }
}

/// Where a side of an upright part goes when the part is turned clockwise, so that its length runs along x.
fn laid_down(side: &str) -> &'static str {
    match side {
        "top" => "right",
        "right" => "bottom",
        "bottom" => "left",
        _ => "top",
    }
}

/// Reads `L1 W2`, which names sides, or `2L 1W`, which counts them. `S` for short is the same as `W`.
fn sides_in(code: &str) -> Option<[bool; 4]> {
    let letters: Vec<char> = code.to_lowercase().chars().filter(|letter| letter.is_alphanumeric()).collect();
    let first_of = |letter: char| ['l', 'w', 's', 'b'].iter().position(|&own| own == letter).map(|at| 2 * at.min(1));
    let mut sides = [false; 4];
    for pair in letters.chunks(2) {
        match *pair {
            [count @ '0'..='2', letter] => sides[first_of(letter)?..][..count.to_digit(3)? as usize].fill(true),
            [letter, which @ '1'..='2'] => sides[first_of(letter)? + usize::from(which == '2')] = true,
            _ => return None,
        }
    }
    Some(sides)
}
