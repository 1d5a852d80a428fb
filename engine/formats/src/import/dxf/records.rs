//! A text or binary DXF file as records: each a code 0 with the tags that follow it.
//!
//! The `dxf` crate passes over entities that it does not know in silence, and keeps no line numbers. Reading the tags
//! here lets every omission and error be named with its place, one record at a time.

use super::BINARY_START;
use crate::document::finite;
use crate::{Diagnostic, Location, Result};
use marquetry_geometry::Point;
use std::fmt;
use std::path::Path;

#[derive(Clone, Copy)]
pub(super) enum Value<'a> {
    Text(&'a [u8]),
    Number(f64),
}

pub(super) struct Record<'a> {
    pub kind: &'a [u8],
    pub tags: Vec<(i32, Value<'a>)>,
    pub place: Place<'a>,
}

#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    path: &'a Path,
    /// A line of a text file or a byte of a binary one.
    position: usize,
    is_binary: bool,
}

pub(super) struct Records<'a> {
    rest: &'a [u8],
    place: Place<'a>,
    /// Binary files before R13 have codes of one byte.
    has_short_codes: bool,
    /// The start of the next record, if it has been read.
    ahead: Option<(&'a [u8], Place<'a>)>,
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} {}", if self.is_binary { "at byte" } else { "on line" }, self.position)
    }
}

impl Place<'_> {
    pub fn error(self, message: impl fmt::Display) -> Diagnostic {
        Diagnostic::new(format!("{message} ({self})")).at(&Location::file(self.path))
    }
}

impl Value<'_> {
    pub fn number(self) -> Option<f64> {
        match self {
            Self::Number(number) => number.is_finite().then_some(number),
            // Some programs write the decimal comma of their locale.
            Self::Text(text) => {
                str::from_utf8(text).ok().and_then(|text| finite(text).or_else(|| finite(&text.replace(',', "."))))
            }
        }
    }
}

impl<'a> Record<'a> {
    pub fn kind_name(&self) -> String {
        String::from_utf8_lossy(&self.kind[..self.kind.len().min(40)]).into_owned()
    }

    /// Completes "the LINE …".
    pub fn error(&self, cause: impl fmt::Display) -> Diagnostic {
        self.place.error(format!("the {} {cause}", self.kind_name()))
    }

    pub fn value(&self, code: i32) -> Option<Value<'a>> {
        self.tags.iter().find(|tag| tag.0 == code).map(|tag| tag.1)
    }

    pub fn text(&self, code: i32) -> Option<&'a [u8]> {
        if let Value::Text(text) = self.value(code)? { Some(text) } else { None }
    }

    pub fn as_number(&self, code: i32, value: Value) -> Result<f64> {
        value.number().ok_or_else(|| self.error(format!("has something other than a number under code {code}")))
    }

    pub fn number(&self, code: i32, default: f64) -> Result<f64> {
        self.value(code).map_or(Ok(default), |value| self.as_number(code, value))
    }

    pub fn integer(&self, code: i32, default: i32) -> Result<i32> {
        self.number(code, default.into()).map(|number| number as i32)
    }

    pub fn numbers(&self, code: i32) -> Result<Vec<f64>> {
        self.tags.iter().filter(|tag| tag.0 == code).map(|tag| self.as_number(code, tag.1)).collect()
    }

    /// From the code of its x.
    pub fn point(&self, code: i32) -> Result<Point> {
        Ok(Point::new(self.number(code, 0.0)?, self.number(code + 10, 0.0)?))
    }

    pub fn points(&self, code: i32) -> Result<Vec<Point>> {
        let (xs, ys) = (self.numbers(code)?, self.numbers(code + 10)?);
        if xs.len() != ys.len() {
            return Err(self.error("has a point that lacks a coordinate"));
        }
        Ok(xs.into_iter().zip(ys).map(|(x, y)| Point::new(x, y)).collect())
    }
}

impl<'a> Records<'a> {
    pub fn new(bytes: &'a [u8], path: &'a Path) -> Self {
        let binary = bytes.strip_prefix(BINARY_START);
        let place = Place { path, position: binary.map_or(1, |_| BINARY_START.len()), is_binary: binary.is_some() };
        let rest = binary.or(bytes.strip_prefix(b"\xef\xbb\xbf")).unwrap_or(bytes);
        Self { rest, place, has_short_codes: rest.get(1) != Some(&0), ahead: None }
    }

    /// `None` at the end of the file.
    pub fn next(&mut self) -> Result<Option<Record<'a>>> {
        let mut tags = Vec::with_capacity(16);
        while self.ahead.is_none_or(|(kind, _)| kind != b"EOF") {
            let place = self.place;
            match self.tag()? {
                None => break,
                Some((0, Value::Text(kind))) => {
                    if let Some((kind, place)) = self.ahead.replace((kind.trim_ascii(), place)) {
                        return Ok(Some(Record { kind, tags, place }));
                    }
                }
                Some(tag) => tags.push(tag),
            }
        }
        Ok(self.ahead.take_if(|(kind, _)| *kind != b"EOF").map(|(kind, place)| Record { kind, tags, place }))
    }

    pub fn next_is(&self, kind: &[u8]) -> bool {
        self.ahead.is_some_and(|ahead| ahead.0 == kind)
    }

    pub fn cut_short(&self) -> Diagnostic {
        self.place
            .error("this DXF file ends in the middle of a section")
            .help("it was cut short: save or copy it again")
    }

    fn tag(&mut self) -> Result<Option<(i32, Value<'a>)>> {
        if self.place.is_binary {
            return if self.rest.is_empty() {
                Ok(None)
            } else {
                self.binary_tag().map(Some).ok_or_else(|| self.cut_short())
            };
        }
        while !self.rest.is_empty() {
            let (place, line) = (self.place, self.line().trim_ascii());
            match str::from_utf8(line).ok().and_then(|code| code.parse().ok()) {
                Some(code) => return Ok(Some((code, Value::Text(self.line())))),
                None if line.is_empty() || line == b"\x1a" => {}
                None => return Err(place.error("this is not a sound DXF file: a group code is not a number")),
            }
        }
        Ok(None)
    }

    fn line(&mut self) -> &'a [u8] {
        let length = self.rest.iter().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(self.rest.len());
        let (line, rest) = self.rest.split_at(length);
        let endings: [&[u8]; 4] = [b"\r\r\n", b"\r\n", b"\n", b"\r"];
        self.rest = endings.iter().find_map(|ending| rest.strip_prefix(*ending)).unwrap_or(rest);
        self.place.position += 1;
        line
    }

    fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        self.place.position += count;
        self.rest.split_off(..count)
    }

    fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.take(N)?.try_into().ok()
    }

    fn binary_tag(&mut self) -> Option<(i32, Value<'a>)> {
        let short = if self.has_short_codes { self.array::<1>()?[0] } else { 255 };
        let code = if short == 255 { i16::from_le_bytes(self.array()?).into() } else { short.into() };
        let number = match code {
            10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => f64::from_le_bytes(self.array()?),
            60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => {
                i16::from_le_bytes(self.array()?).into()
            }
            90..=99 | 420..=429 | 440..=459 | 1071 => i32::from_le_bytes(self.array()?).into(),
            160..=169 => i64::from_le_bytes(self.array()?) as f64,
            290..=299 => self.array::<1>()?[0].into(),
            310..=319 | 1004 => {
                let [length] = self.array()?;
                return Some((code, Value::Text(self.take(length.into())?)));
            }
            _ => {
                let length = self.rest.iter().position(|&byte| byte == 0)?;
                return Some((code, Value::Text(&self.take(length + 1)?[..length])));
            }
        };
        Some((code, Value::Number(number)))
    }
}
