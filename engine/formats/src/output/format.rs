//! What the name of an output asks for.

use crate::files::ending;
use crate::{Diagnostic, Result};
use std::path::{Path, PathBuf};

/// In the name of an output, each asks for a file for each sheet or material, and stands for its number or name.
pub(super) const SHEET: &str = "{sheet}";
pub(super) const MATERIAL: &str = "{material}";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutputFormat {
    Json,
    /// A picture at true scale, with labels and a legend.
    Svg,
    /// `.cut.svg`: only what is cut and marked.
    CutSvg,
    /// The parts, with the stock and labels on layers of their own.
    Dxf,
    /// `.cut.dxf`: only what is cut and marked.
    CutDxf,
    Pdf,
    Html,
    /// The saw cuts if the layout has any, or else the placements.
    Csv,
    /// `.placements.csv`
    PlacementsCsv,
    /// `.cuts.csv`
    CutsCsv,
    /// `.plt`: HPGL for a plotter, with the stock and labels.
    Hpgl,
    /// `.cut.plt`: only what is cut and marked.
    CutHpgl,
    /// `.full.pdf`: a page for each sheet at true scale, with the stock and labels.
    FullSizePdf,
    /// `.cut.pdf`: the same, with only what is cut and marked.
    CutPdf,
    /// `.labels.pdf`: an adhesive label for each part that is cut.
    LabelsPdf,
}

impl OutputFormat {
    /// The format that a file's ending asks for.
    pub fn from_path(path: &Path) -> Result<Self> {
        let format = match (ending(Path::new(path.file_stem().unwrap_or_default())).as_str(), ending(path).as_str()) {
            (_, "json") => Self::Json,
            ("cut", "svg") => Self::CutSvg,
            (_, "svg") => Self::Svg,
            ("cut", "dxf") => Self::CutDxf,
            (_, "dxf") => Self::Dxf,
            ("cut", "plt" | "hpgl" | "hpg") => Self::CutHpgl,
            (_, "plt" | "hpgl" | "hpg") => Self::Hpgl,
            ("cut", "pdf") => Self::CutPdf,
            ("full", "pdf") => Self::FullSizePdf,
            ("labels", "pdf") => Self::LabelsPdf,
            (_, "pdf") => Self::Pdf,
            (_, "html" | "htm") => Self::Html,
            ("placements", "csv") => Self::PlacementsCsv,
            ("cuts", "csv") => Self::CutsCsv,
            (_, "csv") => Self::Csv,
            (_, other) => {
                let unknown = Diagnostic::new(format!("the ending of {} names no output format", path.display()));
                return Err(unknown.choices(other, ["json", "svg", "dxf", "plt", "pdf", "html", "csv"]));
            }
        };
        let refusal = |what: &str| Err(Diagnostic::new(format!("{} asks for a file for each {what}", path.display())));
        if names(path, SHEET) && format != Self::Svg && !format.is_for_machine() {
            return refusal("sheet, which only SVG, DXF, HPGL and PDF at true scale offer");
        }
        if names(path, MATERIAL) && format == Self::Json {
            return refusal("material, but a layout in JSON is always whole");
        }
        Ok(format)
    }

    /// It is at true scale, with the lines in the order of cutting.
    pub(super) fn is_for_machine(self) -> bool {
        self.is_only_for_tool() || matches!(self, Self::Dxf | Self::Hpgl | Self::FullSizePdf)
    }

    pub(super) fn is_only_for_tool(self) -> bool {
        matches!(self, Self::CutSvg | Self::CutDxf | Self::CutHpgl | Self::CutPdf)
    }
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

pub(super) fn names(path: &Path, placeholder: &str) -> bool {
    file_name(path).contains(placeholder)
}

pub(super) fn filled_in(path: &Path, placeholder: &str, value: &str) -> PathBuf {
    if names(path, placeholder) {
        path.with_file_name(file_name(path).replace(placeholder, value))
    } else {
        path.into()
    }
}

/// Names that any file system takes, and tells apart even if it takes no notice of case.
pub(super) fn as_file_names<'a>(materials: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for material in materials {
        let words: Vec<&str> = material.split(|letter| !is_plain(letter)).filter(|word| !word.is_empty()).collect();
        let plain = words.join("-");
        let plain = plain[..plain.floor_char_boundary(100)].trim_matches('.');
        let plain = unlike_a_device(if plain.is_empty() { "material" } else { plain });
        let mut candidates = [plain.clone()].into_iter().chain((2..).map(|number| format!("{plain}-{number}")));
        let is_free = |name: &String| names.iter().all(|other| other.to_lowercase() != name.to_lowercase());
        let name = candidates.find(is_free);
        names.extend(name);
    }
    names
}

/// On Windows these names mean devices, in any folder and with any ending.
fn unlike_a_device(name: &str) -> String {
    let (stem, endings) = name.split_at(name.find('.').unwrap_or(name.len()));
    let stem_in_capitals = stem.to_uppercase();
    let port = stem_in_capitals.strip_prefix("COM").or(stem_in_capitals.strip_prefix("LPT"));
    let is_device = matches!(stem_in_capitals.as_str(), "CON" | "PRN" | "AUX" | "NUL")
        || port.is_some_and(|port| port.chars().count() == 1 && "0123456789¹²³".contains(port));
    if is_device { format!("{stem}_{endings}") } else { name.into() }
}

fn is_plain(letter: char) -> bool {
    letter.is_alphanumeric() || matches!(letter, '.' | '_' | '-')
}

/// Whether writing `output` can replace the file `other`, by that name or by a sheet's number or a material in it.
pub fn may_replace(output: &Path, other: &Path) -> bool {
    let Ok(real) = other.canonicalize() else { return false };
    let names = [other, &real].map(file_name).into_iter().filter(|name| fits(&file_name(output), name));
    let mut written = names.map(|name| output.with_file_name(name)).chain([output.into()]);
    written.any(|path| path.canonicalize().is_ok_and(|path| path == real))
}

/// The files there are now that writing `output` can replace.
pub fn replaceable(output: &Path) -> Vec<PathBuf> {
    if !names(output, SHEET) && !names(output, MATERIAL) {
        return Vec::from_iter(output.is_file().then(|| output.into()));
    }
    let entries = output.with_file_name(".").read_dir().into_iter().flatten().flatten();
    let found = entries.map(|entry| output.with_file_name(entry.file_name()));
    found.filter(|path| fits(&file_name(output), &file_name(path)) && path.is_file()).collect()
}

/// Whether filling in the placeholders of `pattern` can give `name`.
fn fits(pattern: &str, name: &str) -> bool {
    for placeholder in [SHEET, MATERIAL] {
        let is_allowed = |letter: char| if placeholder == SHEET { letter.is_ascii_digit() } else { is_plain(letter) };
        if let Some(rest) = pattern.strip_prefix(placeholder) {
            let mut taken = name.char_indices().take_while(|&(_, letter)| is_allowed(letter));
            return taken.any(|(index, letter)| fits(rest, &name[index + letter.len_utf8()..]));
        }
    }
    let Some(first) = pattern.chars().next() else { return name.is_empty() };
    name.strip_prefix(first).is_some_and(|rest| fits(&pattern[first.len_utf8()..], rest))
}

#[cfg(test)]
mod tests {
    #[test]
    fn materials_get_names_that_windows_takes() {
        let materials = ["aux", "Con.3", "COM1", "com12", "oak 3/4\"", "OAK:3*4?", "..."];
        let names = super::as_file_names(materials.into_iter());
        assert_eq!(names, ["aux_", "Con_.3", "COM1_", "com12", "oak-3-4", "OAK-3-4-2", "material"]);
    }
}
