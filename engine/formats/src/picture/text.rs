//! Measuring, breaking and ordering lines of text.

use unicode_bidi::{BidiClass, Direction, ParagraphBidiInfo, bidi_class, get_base_direction};

/// Helvetica's advances from the space to the tilde, in thousandths of the font size.
#[rustfmt::skip]
const ADVANCES: [u16; 95] = [
    278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556, 556, 556, 556, 556, 556,
    556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667, 611, 778, 722, 278, 500, 667, 556, 833, 722, 778,
    667, 778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 278, 278, 278, 469, 556, 333, 556, 556, 500, 556, 556, 278, 556,
    556, 222, 222, 500, 222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334, 260, 334, 584,
];

/// In font sizes. Beyond ASCII it is an estimate.
pub(crate) fn text_width(text: &str) -> f64 {
    let advance = |letter: char| match letter {
        ' '..='~' => ADVANCES[letter as usize - 32],
        '\u{2e80}'..'\u{fb00}' | '\u{ff00}'.. | '…' => 1000,
        '·' => 278,
        _ if is_direction_mark(letter) => 0,
        _ => 620,
    };
    text.chars().map(|letter| f64::from(advance(letter)) / 1000.0).sum()
}

/// At most `width` font sizes wide.
pub(crate) fn shortened(text: &str, width: f64) -> String {
    if text_width(text) <= width + 1e-6 { text.into() } else { format!("{}…", &text[..fitting(text, width - 1.0)]) }
}

/// How many bytes of the text fit into `width` font sizes.
fn fitting(text: &str, width: f64) -> usize {
    let mut used = 0.0;
    let beyond = text.char_indices().find(|(_, letter)| {
        used += text_width(letter.encode_utf8(&mut [0; 4]));
        used > width + 1e-6
    });
    beyond.map_or(text.len(), |(index, _)| index)
}

/// From one to `most` lines of at most `width` font sizes, broken at spaces where there are any.
pub(crate) fn wrapped(text: &str, width: f64, most: usize) -> Vec<String> {
    let mut lines = Vec::new();
    let mut rest = text;
    while lines.len() + 1 < most && fitting(rest, width) < rest.len() {
        let end = fitting(rest, width).max(rest.ceil_char_boundary(1));
        let space = rest[..rest.ceil_char_boundary(end + 1)].rfind(' ').filter(|&space| space > 0);
        let (line, after) = rest.split_at(space.unwrap_or(end));
        lines.push(line.into());
        rest = after.trim_start();
    }
    lines.push(shortened(rest, width));
    lines
}

/// It steers the direction of writing, and is not itself seen.
pub(crate) fn is_direction_mark(letter: char) -> bool {
    matches!(letter, '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn runs_leftwards(text: &str) -> bool {
    !text.is_ascii() && text.chars().any(|letter| matches!(bidi_class(letter), BidiClass::R | BidiClass::AL))
}

/// A user's text, to be set among other text. A name in Hebrew or Arabic would otherwise turn the numbers after it
/// round, and 720 × 560 would read 560 × 720.
pub(crate) fn isolated(name: &str) -> String {
    if runs_leftwards(name) { format!("\u{2068}{name}\u{2069}") } else { name.into() }
}

/// For a browser, which would set every line from left to right.
pub(crate) fn with_own_direction(line: &str) -> String {
    if get_base_direction(line) == Direction::Rtl { isolated(line) } else { line.into() }
}

/// The letters as they stand on paper from left to right, Arabic ones in their joined forms.
pub(crate) fn as_printed(line: &str) -> String {
    let mut printed = line.replace(char::is_control, " ");
    if runs_leftwards(line) {
        let joined = ar_reshaper::reshape_line(&printed);
        let (levels, runs) = ParagraphBidiInfo::new(&joined, None).visual_runs(0..joined.len());
        let mirrored = |letter: char| unicode_bidi_mirroring::get_mirrored(letter).unwrap_or(letter);
        let in_order = |run: std::ops::Range<usize>| match levels[run.start].is_rtl() {
            true => joined[run].chars().rev().map(mirrored).collect(),
            false => joined[run].to_owned(),
        };
        printed = runs.into_iter().map(in_order).collect();
    }
    printed.replace(is_direction_mark, "")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_run_leftwards_leave_their_numbers_alone() {
        assert_eq!(as_printed(&format!("#1 {} 720 × 560", isolated("דלת (א)"))), "#1 (א) תלד 720 × 560");
        assert_eq!(as_printed("דלת 12"), "12 תלד");
        // Beh in its initial form, then a final alef, then beh by itself.
        assert_eq!(as_printed("باب"), "\u{fe8f}\u{fe8e}\u{fe91}");
    }

    #[test]
    fn wrapping_loses_nothing_until_the_lines_run_out() {
        assert_eq!(wrapped("oak veneer 19", 5.5, 3), ["oak veneer", "19"]);
        assert_eq!(wrapped("側板側板側", 2.0, 3), ["側板", "側板", "側"]);
        assert_eq!(wrapped("側板側板側", 2.0, 2), ["側板", "側…"]);
    }
}
