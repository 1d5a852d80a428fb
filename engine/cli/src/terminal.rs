//! Printing that survives a closed pipe.

use std::fmt::Display;
use std::io::{Write, stderr, stdout};

pub fn say(text: impl Display) {
    let _ = writeln!(stdout(), "{}", without_controls(&text));
}

pub fn aside(text: impl Display) {
    let _ = writeln!(stderr(), "{}", without_controls(&text));
}

pub fn error(text: impl Display) {
    labelled("error", 31, &text);
}

pub fn warning(text: impl Display) {
    labelled("warning", 33, &text);
}

fn labelled(label: &str, colour: u8, text: &dyn Display) {
    let line = format!("\x1b[1;{colour}m{label}\x1b[0m: {}\n", without_controls(text));
    // The stream drops the colour where it is unwanted, and makes a Windows console show it.
    let _ = anstream::stderr().write_all(line.as_bytes());
}

/// A name in a user's file must not steer the terminal.
fn without_controls(text: &dyn Display) -> String {
    text.to_string().replace(|character: char| character.is_control() && !matches!(character, '\n' | '\t'), "\u{fffd}")
}
