//! Errors and warnings that point at their cause.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use std::fmt;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

/// Bytes on either side of a place that the renderer is given. It shows fewer, and a line may be a whole large file.
const CONTEXT_BYTES: usize = 1000;

/// A file's name and text.
pub(crate) struct Source {
    pub name: String,
    pub text: String,
}

/// A place in a file, a file as a whole, or by default nowhere.
#[derive(Clone, Default)]
pub struct Location {
    source: Option<Arc<Source>>,
    /// In bytes.
    span: Option<Range<usize>>,
}

/// A value with the place where it was written.
#[derive(Clone, Debug, Default)]
pub struct Located<T> {
    pub value: T,
    pub location: Location,
}

/// An error or a warning. It displays as its message, the place with its line of text, then notes and help.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Contents>);

#[derive(Clone, Debug)]
struct Contents {
    message: String,
    location: Location,
    notes: Vec<String>,
    help: Option<String>,
}

impl Source {
    pub fn new(name: impl fmt::Display, text: impl Into<String>) -> Arc<Self> {
        Arc::new(Self { name: name.to_string(), text: text.into() })
    }

    pub fn locate(self: &Arc<Self>, span: Range<usize>) -> Location {
        let span = self.text.floor_char_boundary(span.start)..self.text.floor_char_boundary(span.end.max(span.start));
        Location { source: Some(self.clone()), span: Some(span) }
    }

    /// The byte at which a line starts, counting lines from 1.
    pub fn line_start(&self, line: usize) -> usize {
        self.text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum()
    }
}

impl Location {
    /// The word at a line and column, both counted from 1.
    pub fn in_text(path: &Path, text: &str, line: usize, column: usize) -> Self {
        let source = Source::new(path.display(), text);
        let line_start = source.line_start(line);
        let before = text[line_start..].chars().take_while(|&letter| letter != '\n').take(column.saturating_sub(1));
        let start = line_start + before.map(char::len_utf8).sum::<usize>();
        let word = text[start..].find(|letter: char| !letter.is_alphanumeric() && letter != '_');
        source.locate(start..word.map_or(text.len(), |length| start + length))
    }

    /// A file as a whole.
    pub fn file(path: &Path) -> Self {
        Self { source: Some(Source::new(path.display(), "")), span: None }
    }

    /// Empty for nowhere.
    #[doc(hidden)]
    pub fn path(&self) -> &Path {
        Path::new(self.source.as_ref().map_or("", |source| &source.name))
    }

    /// The folder that the file is in.
    pub(crate) fn folder(&self) -> &Path {
        self.path().parent().unwrap_or(Path::new(""))
    }

    /// The line and the column, both counted from 1.
    pub fn line_and_column(&self) -> Option<(usize, usize)> {
        let before = &self.source.as_ref()?.text[..self.span.as_ref()?.start];
        let column = before.chars().rev().take_while(|&letter| letter != '\n').count();
        Some((before.matches('\n').count() + 1, column + 1))
    }

    /// The line on which the place starts, with the place marked.
    fn excerpt(&self) -> Option<Snippet<'_, annotate_snippets::Annotation<'_>>> {
        let text = &self.source.as_ref()?.text;
        let span = self.span.as_ref()?;
        let before = &text[text.floor_char_boundary(span.start.saturating_sub(CONTEXT_BYTES))..span.start];
        let before = printable(before.rsplit(['\n', '\r']).next()?);
        let rest = &text[span.start..text.floor_char_boundary(span.start + CONTEXT_BYTES)];
        let rest = rest.split(['\n', '\r']).next()?;
        let (marked, after) = rest.split_at(span.len().min(rest.len()));
        let marked = printable(marked);
        let mark = AnnotationKind::Primary.span(before.len()..before.len() + marked.len());
        Some(Snippet::source(before + &marked + &printable(after)).fold(false).annotation(mark))
    }
}

/// `file:line:column`, as much of it as is known.
impl fmt::Display for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.source.as_ref().map_or("", |source| &source.name))?;
        self.line_and_column().map_or(Ok(()), |(line, column)| write!(formatter, ":{line}:{column}"))
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "Location({self})")
    }
}

impl Diagnostic {
    pub fn new(message: impl fmt::Display) -> Self {
        let message = message.to_string();
        Self(Box::new(Contents { message, location: Location::default(), notes: Vec::new(), help: None }))
    }

    #[must_use]
    #[doc(hidden)]
    pub fn at(mut self, location: &Location) -> Self {
        self.0.location = location.clone();
        self
    }

    #[must_use]
    pub fn note(mut self, text: impl fmt::Display) -> Self {
        self.0.notes.push(text.to_string());
        self
    }

    #[must_use]
    pub fn help(mut self, text: impl fmt::Display) -> Self {
        self.0.help = Some(text.to_string());
        self
    }

    pub fn message(&self) -> &str {
        &self.0.message
    }

    pub fn location(&self) -> &Location {
        &self.0.location
    }

    /// The message after the name of its file, for a reader who does not have the files at hand.
    pub(crate) fn in_one_line(&self) -> String {
        let file = self.0.location.source.as_ref().and_then(|source| Path::new(&source.name).file_name());
        file.map_or(self.0.message.clone(), |file| format!("{}: {}", file.display(), self.0.message))
    }

    /// Adds what another error says, but for its place, as notes.
    #[must_use]
    #[doc(hidden)]
    pub fn and(self, other: Self) -> Self {
        let Contents { message, notes, help, .. } = *other.0;
        [message].into_iter().chain(notes).chain(help).fold(self, Self::note)
    }

    /// Gives it a place unless it has one.
    pub(crate) fn or_at(self, location: &Location) -> Self {
        if self.0.location.source.is_some() { self } else { self.at(location) }
    }

    /// Helps with the known word that was probably meant, or else with some of them.
    pub(crate) fn choices<'a>(self, word: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        let known: Vec<&str> = known.into_iter().collect();
        match suggest(word, known.iter().copied()) {
            Some(meant) => self.help(format!("did you mean `{meant}`?")),
            None if known.is_empty() => self,
            None => self.help(format!("the choices are {}", listed(known.iter().map(|word| format!("`{word}`"))))),
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Contents { message, location, notes, help } = &*self.0;
        // The caller puts `error:` or `warning:` before the message, so it is no title of the renderer's.
        formatter.write_str(&printable(message))?;
        let line = location.line_and_column().map_or(1, |(line, _)| line);
        if location.source.is_some() {
            // The renderer would count the column from the start of the excerpt.
            write!(formatter, "\n{}--> {location}", " ".repeat(line.to_string().len()))?;
        }
        let mut details = Group::with_level(Level::ERROR);
        details = details.elements(location.excerpt().map(|excerpt| excerpt.line_start(line)));
        details = details.elements(notes.iter().map(|note| Level::NOTE.no_name().message(printable(note))));
        details = details.elements(help.iter().map(|help| Level::HELP.message(printable(help))));
        if details.is_empty() {
            return Ok(());
        }
        write!(formatter, "\n{}", Renderer::plain().render(&[details]))
    }
}

impl std::error::Error for Diagnostic {}

/// Without the control characters that would steer a terminal.
pub(crate) fn printable(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() && letter != '\n', " ")
}

/// The known word that `word` is most likely a misspelling of.
pub fn suggest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let plain = |word: &str| word.chars().take(100).collect::<String>().to_lowercase().replace(['_', ' '], "-");
    let word = plain(word);
    let most = (word.chars().count() / 3).max(1);
    let rated = known.into_iter().filter_map(|candidate| {
        let other = plain(candidate);
        let distance = strsim::osa_distance(&word, &other);
        let abbreviates = word.len().min(other.len()) >= 4 && (other.starts_with(&word) || word.starts_with(&other));
        (distance <= most || abbreviates).then_some((distance, candidate))
    });
    rated.min_by_key(|(distance, _)| *distance).map(|(_, candidate)| candidate)
}

/// The first items, with commas, and how many more there are.
pub(crate) fn listed(items: impl IntoIterator<Item = impl fmt::Display>) -> String {
    let mut items = items.into_iter();
    let shown = items.by_ref().take(16).map(|item| item.to_string()).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
