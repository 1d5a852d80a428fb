//! Numbers and lengths as people type them: `400,5`, `1 200`, `23 1/2"`, `2' 3¾"`, `60 cm`.

/// Why a cell is not read.
#[derive(Debug, PartialEq)]
pub(super) enum Unreadable {
    Malformed,
    /// As `1,200`, when nothing says which mark is the decimal one.
    Ambiguous,
}

/// Digits may be grouped by these as well as by the mark that is not the decimal one.
const SPACES: [char; 4] = [' ', '\u{a0}', '\u{202f}', '\u{2009}'];

/// What stands between the sides in `600 x 400`.
pub(super) const TIMES: [char; 5] = ['x', 'X', '×', '*', 'х'];

pub(super) fn millimetres_in(unit: &str) -> Option<f64> {
    match unit.trim_end_matches('.') {
        "mm" | "мм" => Some(1.0),
        "cm" | "см" => Some(10.0),
        "m" => Some(1000.0),
        "in" | "inch" | "inches" | "\"" | "''" => Some(25.4),
        "ft" | "feet" | "'" => Some(304.8),
        _ => None,
    }
}

/// The decimal mark, if this text can only be read with one of the two.
pub(super) fn decimal_mark_in(text: &str) -> Option<char> {
    match ['.', ','].map(|mark| length(text, Some(mark)).is_ok()) {
        [true, false] => Some('.'),
        [false, true] => Some(','),
        _ => None,
    }
}

/// Full-width forms, typographic quotes and fraction signs in plain ASCII.
fn plain(text: &str) -> String {
    const FRACTIONS: [(char, &str); 7] =
        [('½', "1/2"), ('¼', "1/4"), ('¾', "3/4"), ('⅛', "1/8"), ('⅜', "3/8"), ('⅝', "5/8"), ('⅞', "7/8")];
    let letter = |letter: char| match letter {
        '！'..='～' => char::from_u32(letter as u32 - 0xfee0).unwrap_or(letter),
        '″' | '”' | '“' => '"',
        '′' | '’' => '\'',
        '⁄' => '/',
        _ if SPACES.contains(&letter) => ' ',
        _ => letter,
    };
    let text: String = text.to_lowercase().chars().map(letter).collect();
    FRACTIONS.iter().fold(text, |text, (sign, fraction)| text.replace(*sign, &format!(" {fraction}"))).trim().into()
}

/// The amount, and the millimetres in its unit if it names one.
pub(super) fn length(text: &str, decimal_mark: Option<char>) -> Result<(f64, Option<f64>), Unreadable> {
    let text = plain(text);
    let text = text.trim_start_matches(['~', '+', '\'']).trim_start();
    let (amount, unit) = text.split_at(text.rfind(|letter: char| letter.is_ascii_digit()).map_or(0, |last| last + 1));
    let unit = match unit.trim() {
        "" | "." => None,
        unit => Some(millimetres_in(unit).ok_or(Unreadable::Malformed)?),
    };
    match amount.split_once("ft").or_else(|| amount.split_once('\'')) {
        Some((feet, inches)) if unit == Some(25.4) || unit.is_none() && inches.len() != 3 => Ok((
            12.0 * number(feet, decimal_mark)? + mixed(inches.trim_start_matches([' ', '-']), decimal_mark)?,
            Some(25.4),
        )),
        _ => Ok((mixed(amount, decimal_mark)?, unit)),
    }
}

/// The number in one word such as `18`, `18mm`, `0,8` or `3/4"`.
pub(crate) fn amount_in(word: &str) -> Option<f64> {
    length(&word.replace(',', "."), Some('.')).ok().map(|(amount, _)| amount)
}

pub(super) fn is_a_bare_fraction(text: &str) -> bool {
    plain(text).contains('/') && length(text, None).is_ok_and(|(_, unit)| unit.is_none())
}

/// A number that may come with a sign for pieces or for money: `4 pcs`, `x4`, `12,50 €`.
pub(super) fn count(text: &str, decimal_mark: Option<char>) -> Result<f64, Unreadable> {
    const SIGNS: [&str; 20] = [
        "pieces", "pcs", "pc", "off", "ea", "stück", "stk", "st", "шт", "個", "枚", "eur", "usd", "chf", "x", "×", "$",
        "€", "£", "¥",
    ];
    let bare =
        SIGNS.iter().fold(text.to_lowercase(), |text, sign| text.replace(&format!("{sign}."), sign).replace(sign, " "));
    number(&bare, None).or_else(|_| number(&bare, decimal_mark))
}

/// A number, a fraction, or a whole number and a fraction.
fn mixed(text: &str, decimal_mark: Option<char>) -> Result<f64, Unreadable> {
    let Some((before, below)) = text.split_once('/') else { return number(text, decimal_mark) };
    let (whole, above) = before.trim().rsplit_once([' ', '-']).unwrap_or(("0", before));
    match [whole, above, below].map(|digits| digits.trim().parse::<u32>().map(f64::from)) {
        [Ok(whole), Ok(above), Ok(below)] if above < below => Ok(whole + above / below),
        _ => Err(Unreadable::Malformed),
    }
}

pub(super) fn number(text: &str, decimal_mark: Option<char>) -> Result<f64, Unreadable> {
    let text = plain(text);
    let with = |mark: char| {
        let (mantissa, exponent) =
            text.trim_start_matches('+').split_once('e').unwrap_or((text.trim_start_matches('+'), "0"));
        let (whole, fraction) = mantissa.split_once(mark).unwrap_or((mantissa, ""));
        let groups: Vec<&str> = whole.split([' ', '\'', if mark == '.' { ',' } else { '.' }]).collect();
        let is_grouped = (1..=3).contains(&groups[0].len())
            && !groups[0].starts_with('0')
            && groups[1..].iter().all(|group| group.len() == 3);
        let is_digits = groups.iter().chain([&fraction]).all(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()));
        crate::document::finite(&format!("{}.{fraction}e{exponent}", groups.concat()))
            .filter(|_| is_digits && (groups.len() == 1 || is_grouped))
    };
    match (decimal_mark, with('.'), with(',')) {
        (Some('.'), value, _) | (Some(_), _, value) => value.ok_or(Unreadable::Malformed),
        (None, Some(one), Some(other)) if one != other => Err(Unreadable::Ambiguous),
        (None, one, other) => one.or(other).ok_or(Unreadable::Malformed),
    }
}
