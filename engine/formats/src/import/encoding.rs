//! Text in the code pages of Windows and DOS.

use super::Import;
use crate::files::{decode_unicode, with_plain_lines};
use crate::{Diagnostic, Result};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::Encoding;
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use oem_cp::code_table_type::TableType;

#[derive(Clone, Copy)]
pub(super) enum CodePage {
    Standard(&'static Encoding),
    Dos(&'static TableType),
    /// UTF-8 for a text that is valid as such, and otherwise this.
    UnicodeOr(&'static Encoding),
}

impl CodePage {
    /// By a standard label, or by any name that ends in the page's number: `ANSI_1252`, `dos850`.
    pub fn named(name: &str) -> Result<Self> {
        let number = name.trim().trim_start_matches(|letter: char| !letter.is_ascii_digit()).parse().ok();
        (Encoding::for_label_no_replacement(name.as_bytes()).map(Self::Standard))
            .or_else(|| codepage::to_encoding_no_replacement(number?).map(Self::Standard))
            .or_else(|| DECODING_TABLE_CP_MAP.get(&number?).map(Self::Dos))
            .ok_or_else(|| {
                let help = "name one such as `windows-1252`, `shift_jis`, `gbk` or `cp850`";
                Diagnostic::new(format!("`{name}` is not a known encoding")).help(help)
            })
    }

    /// For where the page that a file names says little.
    pub fn after_unicode(self) -> Self {
        if let Self::Standard(encoding) = self { Self::UnicodeOr(encoding) } else { self }
    }

    pub fn is_western(self) -> bool {
        matches!(self, Self::Standard(encoding) if encoding == encoding_rs::WINDOWS_1252)
    }

    pub fn decode(self, bytes: &[u8]) -> String {
        match self {
            Self::UnicodeOr(_) if str::from_utf8(bytes).is_ok() => String::from_utf8_lossy(bytes).into_owned(),
            Self::Standard(encoding) | Self::UnicodeOr(encoding) => {
                let (text, is_damaged) = encoding.decode_without_bom_handling(bytes);
                str::from_utf8(bytes).ok().filter(|_| is_damaged).map_or_else(|| text.into_owned(), str::to_owned)
            }
            Self::Dos(table) => table.decode_string_lossy(bytes),
        }
    }
}

/// Unicode where the bytes are that; else in the encoding that the user or the file names; else a guess, with a warning.
pub(super) fn decode(bytes: &[u8], declared: Option<&str>, import: &mut Import) -> Result<String> {
    if let Some(text) = decode_unicode(bytes) {
        return Ok(text);
    }
    let declared =
        declared.filter(|name| !name.to_lowercase().starts_with("utf")).and_then(|name| CodePage::named(name).ok());
    let page = import.options.encoding.as_deref().map(CodePage::named).transpose()?.or(declared).unwrap_or_else(|| {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(bytes, true);
        // One damaged byte does not make UTF-8 another encoding.
        let (sound, damaged) = bytes.utf8_chunks().fold((0, 0), |(sound, damaged), chunk| {
            (sound + chunk.valid().chars().filter(|letter| !letter.is_ascii()).count(), damaged + chunk.invalid().len())
        });
        let guess = if sound > 2 * damaged { encoding_rs::UTF_8 } else { detector.guess(None, Utf8Detection::Deny) };
        let warning = import.error(format!("this file is not valid Unicode, and is read as {}", guess.name()));
        import.warn(warning.help("if names come out wrong, give `--encoding`"));
        CodePage::Standard(guess)
    });
    Ok(with_plain_lines(page.decode(bytes)))
}
