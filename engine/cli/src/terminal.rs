//! Printing that survives a closed pipe.

use std::fmt::Display;
use std::io::{IsTerminal, Write, stderr, stdout};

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
    let coloured = stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let label = if coloured { format!("\x1b[1;{colour}m{label}\x1b[0m") } else { label.into() };
    let _ = writeln!(stderr(), "{label}: {}", without_controls(text));
}

/// A name in a user's file must not steer the terminal.
fn without_controls(text: &dyn Display) -> String {
    text.to_string().replace(|character: char| character.is_control() && !matches!(character, '\n' | '\t'), "\u{fffd}")
}
