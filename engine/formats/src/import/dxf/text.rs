//! The strings and text entities of a DXF file.

use super::records::{Record, Value};
use super::view::View;
use crate::Result;
use crate::curves::Affine;
use crate::drawing::{Pen, Text};
use crate::import::encoding::CodePage;
use marquetry_geometry::Vector;
use std::sync::Arc;

/// Decodes a string, with its `\U+XXXX` and `\M+NXXXX` escapes.
pub(super) fn decode(bytes: &[u8], page: CodePage) -> String {
    let text = page.decode(bytes);
    let hex = |digits: Option<&str>| u16::from_str_radix(digits?, 16).ok();
    let (mut units, mut rest) = (Vec::<u16>::new(), text.as_str());
    while let Some(letter) = rest.chars().next() {
        let asian = rest.strip_prefix("\\M+").and_then(|after| {
            let page =
                ["932", "950", "949", "1361", "936"].get(after.get(..1)?.parse::<usize>().ok()?.checked_sub(1)?)?;
            Some(CodePage::named(page).ok()?.decode(&hex(after.get(1..5))?.to_be_bytes()))
        });
        let used = if let Some(unit) = rest.strip_prefix("\\U+").and_then(|after| hex(after.get(..4))) {
            units.push(unit);
            7
        } else if let Some(decoded) = asian {
            units.extend(decoded.encode_utf16());
            8
        } else {
            units.extend_from_slice(letter.encode_utf16(&mut [0; 2]));
            letter.len_utf8()
        };
        rest = &rest[used..];
    }
    String::from_utf16_lossy(&units)
}

fn without_codes(text: &str) -> String {
    let codes = [("c", "⌀"), ("d", "°"), ("p", "±"), ("u", ""), ("o", ""), ("%", "%")];
    codes.iter().fold(text.replace("^J", "\\P").replace("^I", " ").replace("^ ", "^"), |text, (code, meaning)| {
        text.replace(&format!("%%{code}"), meaning).replace(&format!("%%{}", code.to_uppercase()), meaning)
    })
}

/// A TEXT, ATTRIB or ATTDEF.
pub(super) fn single_line(record: &Record, page: CodePage, pen: &Arc<Pen>) -> Result<Text> {
    let vertical = record.integer(if record.kind == b"TEXT" { 73 } else { 74 }, 0)?;
    let (anchor, is_aligned) = match (record.integer(72, 0)?, vertical) {
        (4, _) => ([1, 1], true),
        (3 | 5, _) | (0, 0) => ([0, 0], false),
        (across, up) => ([across.clamp(0, 2) as u8, (up.clamp(1, 3) - 1) as u8], true),
    };
    let origin = record.point(if is_aligned && record.value(11).is_some() { 11 } else { 10 })?;
    let (height, flips) = (record.number(40, 1.0)?, record.integer(71, 0)?);
    let sense = |flag: i32| if flips & flag == 0 { height } else { -height };
    let frame = Affine::scale(sense(2) * record.number(41, 1.0)?, sense(4)).then(Affine::turn(record.number(50, 0.0)?));
    let content = without_codes(&decode(record.text(1).unwrap_or_default(), page));
    Ok(Text {
        content,
        frame: Affine { origin, ..frame }.then(View::TOP.object_frame(record)?),
        anchor,
        pen: pen.clone(),
    })
}

/// The lines of an MTEXT, without their formatting.
pub(super) fn paragraphs(record: &Record, page: CodePage, pen: &Arc<Pen>) -> Result<Vec<Text>> {
    let chunks =
        record.tags.iter().filter_map(|tag| if let (1 | 3, Value::Text(chunk)) = tag { Some(*chunk) } else { None });
    let plain = unformatted(&without_codes(&decode(&chunks.collect::<Vec<_>>().concat(), page)));
    let direction = record.point(11)?;
    let angle = if record.value(11).is_some() {
        direction.y.atan2(direction.x).to_degrees()
    } else {
        record.number(50, 0.0)?
    };
    let height = record.number(40, 1.0)?;
    let frame = Affine::scale(height, height * View::TOP.object_frame(record)?.determinant().signum())
        .then(Affine::turn(angle));
    let frame = Affine { origin: record.point(10)?, ..frame };
    let attachment = record.integer(71, 1)?.clamp(1, 9) - 1;
    let pitch = 5.0 / 3.0 * record.number(44, 1.0)?;
    let top = f64::from(attachment / 3) / 2.0 * (1.0 + pitch * plain.matches('\n').count() as f64);
    let line = |(index, content): (usize, &str)| Text {
        content: content.into(),
        frame: Affine::shift(Vector::new(0.0, top - 1.0 - pitch * index as f64)).then(frame),
        anchor: [(attachment % 3) as u8, 0],
        pen: pen.clone(),
    };
    Ok(plain.lines().enumerate().map(line).collect())
}

fn unformatted(text: &str) -> String {
    let (mut plain, mut letters) = (String::new(), text.chars());
    while let Some(letter) = letters.next() {
        match (letter, if letter == '\\' { letters.next() } else { None }) {
            ('{' | '}', _) | (_, Some('L' | 'l' | 'O' | 'o' | 'K' | 'k')) => {}
            (_, Some('P' | 'N' | 'X')) => plain.push('\n'),
            (_, Some('~')) => plain.push(' '),
            (_, Some(code @ ('S' | 'A' | 'C' | 'c' | 'F' | 'f' | 'H' | 'Q' | 'T' | 'W' | 'p'))) => {
                let argument: String = letters.by_ref().take_while(|&letter| letter != ';').collect();
                plain.extend((code == 'S').then(|| argument.replace(['#', '^'], "/")));
            }
            (letter, escaped) => plain.push(escaped.unwrap_or(letter)),
        }
    }
    plain
}
