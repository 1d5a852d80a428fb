//! Blocks, written out wherever they are inserted.
//!
//! A block that lies in another file is an error, unless its layer is off or frozen.

use super::garment::{self, Notch, Piece};
use super::pens::FROZEN;
use super::records::{Place, Record};
use super::view::View;
use crate::Result;
use crate::curves::{Affine, Curve};
use crate::drawing::{Colour, Group, MOST_POINTS, Path, Pen, Role, Text, curves_of};
use crate::import::Import;
use marquetry_geometry::{Point, Vector};
use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

pub(super) const BY_BLOCK: Colour = Colour::Index(0);
const DEEPEST_NESTING: usize = 32;

/// A block, or the model space.
#[derive(Default)]
pub(super) struct Block {
    pub name: String,
    pub base: Point,
    /// Its place among the file's blocks.
    pub order: usize,
    pub is_external: bool,
    pub contents: Group,
    pub inserts: Vec<Insert>,
    /// If it is a piece of a garment.
    pub piece: Option<Piece>,
    /// The measures of those of its points that are notches and drill holes, if it is a piece.
    pub notches: Vec<Notch>,
    /// What was left out of it: how many of each kind, and where the first is.
    pub omissions: BTreeMap<String, (usize, String)>,
}

pub(super) struct Insert {
    name: String,
    pen: Arc<Pen>,
    scale: Affine,
    /// From the array's own axes to the coordinates around the insert.
    frame: Affine,
    /// Columns and rows, and the distances between them.
    counts: [u32; 2],
    pitch: Vector,
}

struct Expansion<'a, 'b> {
    blocks: &'a HashMap<String, Block>,
    import: &'a mut Import<'b>,
    pens: HashSet<Arc<Pen>>,
    /// The blocks that have been inserted so far.
    used: HashSet<usize>,
    pieces: Vec<(Piece, Group)>,
    points: usize,
}

impl Block {
    pub fn omit(&mut self, what: Option<String>, place: Place) {
        what.into_iter().for_each(|what| self.omissions.entry(what).or_insert_with(|| (0, place.to_string())).0 += 1);
    }

    fn report_omissions(&self, import: &mut Import) {
        for (what, (count, place)) in &self.omissions {
            (0..*count).for_each(|_| import.leave_out(what, place));
        }
    }
}

impl Insert {
    pub fn read(record: &Record, name: String, pen: Arc<Pen>) -> Result<Self> {
        let frame = Affine { origin: record.point(10)?, ..Affine::turn(record.number(50, 0.0)?) };
        let scale = Affine::scale(record.number(41, 1.0)?, record.number(42, 1.0)?);
        let counts = [record.integer(70, 1)?, record.integer(71, 1)?].map(|count| count.max(1) as u32);
        let pitch = Vector::new(record.number(44, 0.0)?, record.number(45, 0.0)?);
        Ok(Self { name, pen, scale, frame: frame.then(View::TOP.object_frame(record)?), counts, pitch })
    }
}

/// The model space with its inserts written out, then each garment piece.
pub(super) fn expand(mut model: Block, blocks: &HashMap<String, Block>, import: &mut Import) -> Result<Vec<Group>> {
    model.report_omissions(import);
    let mut expansion =
        Expansion { blocks, import, pens: HashSet::new(), used: HashSet::new(), pieces: Vec::new(), points: 0 };
    for insert in &model.inserts {
        expansion.insert(insert, &insert.pen, Affine::IDENTITY, &mut model.contents, 0)?;
    }
    // Some garment files define their pieces and insert none.
    if model.inserts.is_empty() {
        let mut unused: Vec<&Block> = blocks.values().filter(|block| block.piece.is_some()).collect();
        unused.sort_by_key(|block| block.order);
        unused
            .into_iter()
            .try_for_each(|block| expansion.place(block, &Arc::default(), Affine::IDENTITY, &mut model.contents, 0))?;
    }
    if !expansion.pieces.is_empty() {
        model.contents.texts.retain(|text| !garment::is_system_text(text));
    }
    let pieces = garment::pieces(expansion.pieces, import)?;
    Ok([model.contents].into_iter().chain(pieces).collect())
}

impl Expansion<'_, '_> {
    fn insert(
        &mut self,
        insert: &Insert,
        pen: &Arc<Pen>,
        outer: Affine,
        group: &mut Group,
        depth: usize,
    ) -> Result<()> {
        let error = |cause: &str| self.import.error(format!("the block {} {cause}", insert.name));
        let block = self.blocks.get(&insert.name.to_uppercase());
        if matches!(pen.role, Some(Role::Skip(_))) && block.is_none_or(|block| block.is_external) {
            self.import.leave_out(
                "blocks of other files on layers that are off or frozen",
                format_args!("on layer {}", pen.layer),
            );
            return Ok(());
        }
        let block = match block {
            None => return Err(error("is inserted, but this file does not define it")),
            Some(block) if block.is_external => {
                return Err(error("is in another file").help("bind it into the drawing"));
            }
            Some(_) if depth >= DEEPEST_NESTING => {
                return Err(error(&format!("contains itself, or lies more than {DEEPEST_NESTING} blocks deep")));
            }
            Some(block) => block,
        };
        for (column, row) in
            (0..insert.counts[1]).flat_map(|row| (0..insert.counts[0]).map(move |column| (column, row)))
        {
            let cell = Vector::new(insert.pitch.x * f64::from(column), insert.pitch.y * f64::from(row));
            let scaled = Affine::shift(-block.base.to_vector()).then(insert.scale);
            self.place(block, pen, scaled.then(Affine::shift(cell)).then(insert.frame).then(outer), group, depth)?;
        }
        Ok(())
    }

    fn place(&mut self, block: &Block, pen: &Arc<Pen>, map: Affine, group: &mut Group, depth: usize) -> Result<()> {
        let Group { paths, texts, .. } = &block.contents;
        self.points += 1 + texts.iter().map(|text| 8 + text.content.len()).sum::<usize>();
        self.points += curves_of(paths).map(Curve::weight).sum::<usize>();
        if self.points > MOST_POINTS {
            return Err(self
                .import
                .error(format!("the blocks of this drawing expand to more than {MOST_POINTS} points")));
        }
        if self.used.insert(block.order) {
            block.report_omissions(self.import);
        }
        let mut piece = block.piece.clone().map(|piece| (piece, Group::default()));
        let target = piece.as_mut().map_or(group, |(_, own)| own);
        target.paths.extend(paths.iter().map(|path| Path { pen: self.inherit(&path.pen, pen), ..path.mapped(map) }));
        target.texts.extend(texts.iter().map(|text| Text { pen: self.inherit(&text.pen, pen), ..text.mapped(map) }));
        for insert in &block.inserts {
            let pen = self.inherit(&insert.pen, pen);
            self.insert(insert, &pen, map, target, depth + 1)?;
        }
        self.pieces.extend(piece);
        Ok(())
    }

    /// In a block, layer 0 stands for the insert's layer, and colour 0 for its colour.
    fn inherit(&mut self, own: &Arc<Pen>, insert: &Arc<Pen>) -> Arc<Pen> {
        let is_hidden = insert.role == Some(FROZEN);
        if own.layer != "0" && own.colour != Some(BY_BLOCK) && !is_hidden {
            return own.clone();
        }
        let colour = if own.colour == Some(BY_BLOCK) { Some(insert.shown_colour()) } else { own.colour };
        let line_type = own.line_type.clone().or_else(|| insert.line_type.clone());
        let pen = Pen { colour, line_type, ..Pen::clone(if own.layer == "0" || is_hidden { insert } else { own }) };
        self.pens.get(&pen).cloned().unwrap_or_else(|| {
            let pen = Arc::new(pen);
            self.pens.insert(pen.clone());
            pen
        })
    }
}
