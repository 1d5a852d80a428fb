//! All that says how one file is read.

use super::ReadingOptions;
use super::options::either;
use crate::Result;
use crate::document::Field;
use std::ops::Deref;
use std::path::PathBuf;

/// What settles the doubts in a drawing, beside [`ReadingOptions`]. A job file sets these under `import` too.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DrawingOptions {
    /// Lines on these layers travel with the parts, and are not cut through.
    pub mark_layers: Vec<String>,
    /// A broken outline is left out with a warning.
    pub skip_broken: bool,
    /// Whether an outermost outline that holds others is the sheet or a border. `None` judges by how it is drawn.
    pub frame: Option<bool>,
    /// Lines that run right across an outline divide it into parts.
    pub split: bool,
    /// The sizes of a garment to cut, each with how many garments. None is one of every size.
    pub sizes: Vec<(String, u32)>,
    /// An even quantity of a garment's piece is of left and right pairs, unless the file tells the two apart.
    pub pairs: bool,
    /// A file that adds to the built-in meanings of layer names, colours and column headings.
    pub conventions: Option<PathBuf>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub reading: ReadingOptions,
    pub drawing: DrawingOptions,
}

impl Deref for Settings {
    type Target = ReadingOptions;

    fn deref(&self) -> &ReadingOptions {
        &self.reading
    }
}

impl Settings {
    /// What `owner` has under `import`.
    pub fn read(owner: &Field) -> Result<Self> {
        let reading = ReadingOptions::read(owner)?;
        Ok(Self { reading, drawing: owner.optional("import", DrawingOptions::read)?.unwrap_or_default() })
    }

    /// These, with `fallback` for whatever is not set.
    pub fn or(&self, fallback: &Self) -> Self {
        Self { reading: self.reading.or(&fallback.reading), drawing: self.drawing.or(&fallback.drawing) }
    }
}

impl DrawingOptions {
    fn read(field: &Field) -> Result<Self> {
        let sizes = field.optional("sizes", |sizes| {
            sizes.require_map("sizes, each with how many garments")?;
            sizes.entries().map(|size| Ok((size.key().to_owned(), size.count()?))).collect()
        })?;
        Ok(Self {
            mark_layers: field.list("mark_layers", Field::text)?,
            skip_broken: field.optional("skip_broken", Field::flag)?.unwrap_or(false),
            frame: field.optional("frame", Field::flag)?,
            split: field.optional("split", Field::flag)?.unwrap_or(false),
            sizes: sizes.unwrap_or_default(),
            pairs: field.optional("pairs", Field::flag)?.unwrap_or(false),
            conventions: field.optional("conventions", |file| Ok(file.location().folder().join(file.text()?)))?,
        })
    }

    fn or(&self, fallback: &Self) -> Self {
        Self {
            mark_layers: either(&self.mark_layers, &fallback.mark_layers),
            skip_broken: self.skip_broken || fallback.skip_broken,
            frame: self.frame.or(fallback.frame),
            split: self.split || fallback.split,
            sizes: either(&self.sizes, &fallback.sizes),
            pairs: self.pairs || fallback.pairs,
            conventions: self.conventions.clone().or_else(|| fallback.conventions.clone()),
        }
    }
}
