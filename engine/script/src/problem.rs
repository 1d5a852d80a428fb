//! What went wrong in a script, and where.

use crate::catalogue::{self, RECORDS};
use crate::interpreter::Entry;
use crate::sandbox::{DEEPEST_CALL, MOST_ELEMENTS, MOST_ENTRIES, MOST_TEXT_BYTES, MOST_VARIABLES};
use crate::watchdog::{Halt, LONGEST_STALL, MOST_STEPS};
use crate::{Source, reference};
use rhai::{EvalAltResult, ParseError, ParseErrorType, Position};
use std::sync::Arc;

/// An error in a script or in a module that it imports.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    pub message: String,
    pub source: Arc<Source>,
    /// Line and column, both from 1.
    pub place: Option<(u32, u32)>,
    pub notes: Vec<String>,
    pub help: Option<Box<str>>,
    /// A word that is not known, then those that might have been meant.
    pub misspelling: Option<Box<(String, Vec<&'static str>)>>,
}

fn place(position: Position) -> Option<(u32, u32)> {
    Some((position.line()? as u32, position.position().unwrap_or(1) as u32))
}

/// Rhai's messages start with a capital, and ours do not.
fn lowered(text: &str) -> String {
    let first = text.chars().next().map_or(0, char::len_utf8);
    text[..first].to_lowercase() + &text[first..]
}

impl Problem {
    pub(crate) fn new(message: String, source: &Arc<Source>, position: Position) -> Self {
        Self { message, source: source.clone(), place: place(position), notes: vec![], help: None, misspelling: None }
    }

    pub(crate) fn with_help(self, help: impl Into<Box<str>>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub(crate) fn misspelt(self, word: &str, known: impl IntoIterator<Item = &'static str>) -> Self {
        Self { misspelling: Some(Box::new((word.into(), known.into_iter().collect()))), ..self }
    }

    pub(crate) fn of_syntax(error: &ParseError, source: &Arc<Source>) -> Self {
        let problem = Self::new(lowered(&error.err_type().to_string()), source, error.position());
        match error.err_type() {
            ParseErrorType::VariableUndefined(name) => problem.with_help(format!(
                "a function sees only its own variables; a constant of the top level is `global::{name}`"
            )),
            _ => problem,
        }
    }

    /// The error arose in the last of `sources`, or in something that it called.
    pub(crate) fn of_run(
        mut error: Box<EvalAltResult>,
        sources: &[Arc<Source>],
        entry: Option<Entry>,
        halt: Option<Halt>,
    ) -> Self {
        let script = &sources[sources.len() - 1];
        let (mut source, mut callers) = (script, Vec::new());
        let mut last_known = (script, entry.map_or(Position::NONE, |entry| entry.position));
        while let EvalAltResult::ErrorInFunctionCall(_, file, inner, position) = *error {
            if let Some((line, column)) = place(position) {
                callers.push(format!("called from {}:{line}:{column}", source.name));
                last_known = (source, position);
            }
            source = sources.iter().find(|known| known.name == file).unwrap_or(source);
            error = inner;
        }
        // Rhai forgets where a limit was passed, so such errors point at the function that the engine called.
        let position = error.take_position();
        let (source, position) = if position.is_none() { last_known } else { (source, position) };
        callers.dedup();
        let problem =
            Self { notes: callers.into_iter().rev().take(4).collect(), ..Self::new(String::new(), source, position) };
        let subject = entry.map_or("the top level".into(), |entry| format!("`{}`", entry.name));
        match halt {
            Some(Halt::Overtime) => problem
                .saying(format!("{subject} was still running when the budget ended, and was stopped"))
                .with_help("a search should end when `spend(1)` returns false"),
            Some(Halt::Stalled) => {
                problem.saying(format!("{subject} seems to loop for ever, and was stopped")).with_help(format!(
                    "a call may take {MOST_STEPS} steps or {} s; a strategy gets as much again from each `spend(1)`",
                    LONGEST_STALL.as_secs()
                ))
            }
            None => problem.explaining(&error, &subject),
        }
    }

    fn saying(self, message: String) -> Self {
        Self { message, ..self }
    }

    fn explaining(self, error: &EvalAltResult, subject: &str) -> Self {
        match error {
            EvalAltResult::ErrorRuntime(value, _) if !value.is_unit() => self.saying(value.to_string()),
            EvalAltResult::ErrorFunctionNotFound(signature, _) => self.unknown_function(signature),
            EvalAltResult::ErrorDotExpr(message, _) if message.starts_with("Unknown property") => {
                self.unknown_property(message)
            }
            EvalAltResult::ErrorUnboundThis(_) => self
                .saying("`this` is not set here".into())
                .with_help("call the function as `this.name(…)` to hand it on"),
            EvalAltResult::ErrorStackOverflow(_) => {
                self.saying(format!("{subject} nests calls more than {DEEPEST_CALL} deep"))
            }
            EvalAltResult::ErrorTooManyVariables(_) => {
                self.saying(format!("{subject} has more than {MOST_VARIABLES} variables"))
            }
            EvalAltResult::ErrorDataTooLarge(..) => self.saying(format!("{subject} built a value that is too large")).with_help(
                format!("one value may hold {MOST_ELEMENTS} elements, {MOST_ENTRIES} map entries and {MOST_TEXT_BYTES} bytes of text"),
            ),
            other => self.saying(lowered(&other.to_string())),
        }
    }

    /// Rhai gives the signature as `name (type, type)`.
    fn unknown_function(self, signature: &str) -> Self {
        let name = signature.split(' ').next().unwrap_or_default();
        let plain = signature.replace("&str | ImmutableString | String", "string").replacen(" (", "(", 1);
        let problem =
            self.saying(format!("there is no function `{}`", plain.replace("i64", "int").replace("f64", "float")));
        let usages = reference::usages(name);
        if usages.is_empty() {
            return problem.misspelt(name, catalogue::functions().map(|function| function.name));
        }
        problem.with_help(format!("it is called as {}", usages.join(" or ")))
    }

    /// Rhai quotes the property first and the type last.
    fn unknown_property(self, message: &str) -> Self {
        let quoted: Vec<&str> = message.split('\'').skip(1).step_by(2).collect();
        let [property, .., owner] = quoted[..] else { return self.saying(lowered(message)) };
        if owner == "()" {
            return self
                .saying(format!("this value is nothing, `()`, so it has no `{property}`"))
                .with_help("functions that may find nothing return `()`; test for it with `== ()`");
        }
        let problem = self.saying(format!("a value of type {owner} has no property `{property}`"));
        let is_method = catalogue::functions()
            .any(|function| function.name == property && function.receiver.is_some_and(|(name, _)| name == owner));
        match RECORDS.iter().find(|record| record.name == owner) {
            _ if is_method => problem.with_help(format!("it is a method: write `{property}()`")),
            Some(record) => problem.with_help(format!("it has {}", record.field_names())),
            None => problem,
        }
    }
}
