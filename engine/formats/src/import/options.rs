use crate::document::Field;
use crate::{Diagnostic, Result};
use marquetry_model::Units;

/// How drawings and cut lists are read. A job file sets these under `import`, for all its files or for one.
///
/// A layer is named in any case, with `*` for any text, or by a colour as `#rrggbb`, or by both, and may be
/// narrowed with `:solid`, `:dashed` or `:filled`. Lengths are in the job's units.
#[derive(Clone, Debug, Default)]
pub struct ReadingOptions {
    /// What the file's numbers mean, whatever it says itself.
    pub drawing_units: Option<Units>,
    /// For an SVG file that gives no physical size.
    pub pixels_per_inch: Option<f64>,
    /// Only these layers are cut; lines on the others travel with the parts.
    pub cut_layers: Vec<String>,
    pub ignore_layers: Vec<String>,
    pub grain_layers: Vec<String>,
    /// Layers whose outlines are zones, each with its quality.
    pub zone_layers: Vec<(String, String)>,
    /// The widest gap in an outline that is closed.
    pub join_tolerance: Option<f64>,
    /// How far a polygon may stray from the curve it stands for.
    pub curve_tolerance: Option<f64>,
    /// An outline that does not close is read as if it did, and its gaps stay uncut.
    pub allow_open: bool,
    /// Identical shapes stay separate parts.
    pub keep_identical: bool,
    /// For text that is not Unicode, such as `windows-1250` or `shift_jis`.
    pub encoding: Option<String>,
    /// `.` or `,`, in a cut list.
    pub decimal_mark: Option<char>,
    /// Only the parts of this material.
    pub material: Option<String>,
}

pub(super) fn either<T: Clone>(own: &[T], fallback: &[T]) -> Vec<T> {
    if own.is_empty() { fallback } else { own }.to_vec()
}

impl ReadingOptions {
    /// The keys under `import`.
    pub const KEYS: &[&str] = &[
        "drawing_units",
        "pixels_per_inch",
        "cut_layers",
        "ignore_layers",
        "grain_layers",
        "zone_layers",
        "join_tolerance",
        "curve_tolerance",
        "allow_open",
        "keep_identical",
        "encoding",
        "decimal_mark",
        "material",
        "mark_layers",
        "skip_broken",
        "frame",
        "split",
        "sizes",
        "pairs",
        "conventions",
    ];

    /// What `owner` has under `import`.
    pub(super) fn read(owner: &Field) -> Result<Self> {
        let Some(field) = owner.get("import") else { return Ok(Self::default()) };
        field.only("`import`", Self::KEYS)?;
        let zone_layers = field.optional("zone_layers", |layers| {
            layers.require_map("layers, each with its quality")?;
            layers.entries().map(|layer| Ok((layer.key().to_owned(), layer.text()?))).collect()
        })?;
        let options = Self {
            drawing_units: field.optional("drawing_units", |units| units.choice(&Units::ALL))?,
            pixels_per_inch: field.optional("pixels_per_inch", Field::positive)?,
            cut_layers: field.list("cut_layers", Field::text)?,
            ignore_layers: field.list("ignore_layers", Field::text)?,
            grain_layers: field.list("grain_layers", Field::text)?,
            zone_layers: zone_layers.unwrap_or_default(),
            join_tolerance: field.optional("join_tolerance", Field::positive)?,
            curve_tolerance: field.optional("curve_tolerance", Field::positive)?,
            allow_open: field.optional("allow_open", Field::flag)?.unwrap_or(false),
            keep_identical: field.optional("keep_identical", Field::flag)?.unwrap_or(false),
            encoding: field.optional("encoding", Field::text)?,
            decimal_mark: field.optional("decimal_mark", |mark| mark.choice(&['.', ',']))?,
            material: field.optional("material", Field::text)?,
        };
        options.validate().map_err(|error| error.at(&field.location()))?;
        Ok(options)
    }

    /// These, with `fallback` for whatever is not set.
    pub(super) fn or(&self, fallback: &Self) -> Self {
        Self {
            drawing_units: self.drawing_units.or(fallback.drawing_units),
            pixels_per_inch: self.pixels_per_inch.or(fallback.pixels_per_inch),
            cut_layers: either(&self.cut_layers, &fallback.cut_layers),
            ignore_layers: either(&self.ignore_layers, &fallback.ignore_layers),
            grain_layers: either(&self.grain_layers, &fallback.grain_layers),
            zone_layers: either(&self.zone_layers, &fallback.zone_layers),
            join_tolerance: self.join_tolerance.or(fallback.join_tolerance),
            curve_tolerance: self.curve_tolerance.or(fallback.curve_tolerance),
            allow_open: self.allow_open || fallback.allow_open,
            keep_identical: self.keep_identical || fallback.keep_identical,
            encoding: self.encoding.clone().or_else(|| fallback.encoding.clone()),
            decimal_mark: self.decimal_mark.or(fallback.decimal_mark),
            material: self.material.clone().or_else(|| fallback.material.clone()),
        }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        let amounts = [
            ("the pixels per inch", self.pixels_per_inch),
            ("the join tolerance", self.join_tolerance),
            ("the curve tolerance", self.curve_tolerance),
        ];
        if let Some((name, _)) =
            amounts.iter().find(|(_, value)| value.is_some_and(|value| !(1e-12..1e12).contains(&value)))
        {
            return Err(Diagnostic::new(format!("{name} must be a number above 0")));
        }
        if self.decimal_mark.is_some_and(|mark| !['.', ','].contains(&mark)) {
            return Err(Diagnostic::new("the decimal mark must be `.` or `,`"));
        }
        self.encoding.as_deref().map(super::encoding::CodePage::named).transpose().map(drop)
    }
}
