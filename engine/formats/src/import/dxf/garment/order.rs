//! How many of each piece and size a pattern file asks for, and of which fabric.
//!
//! A piece with a quantity of 0 is left out with a warning. But if all pieces have 0, one of each is cut.

use super::fold::unfold;
use super::{Piece, field, is_system_text, role};
use crate::Result;
use crate::curves::Affine;
use crate::diagnostic::listed;
use crate::drawing::{Group, LineRole, MIRRORED_SUFFIX, Pen, Role, Text};
use crate::import::Import;
use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

/// What one block says of its piece. A graded file says it only in the sample size.
#[derive(Clone, Default)]
struct Demand {
    quantity: Option<Quantity>,
    material: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
struct Quantity {
    as_drawn: u32,
    /// `None` where the file gives a single number.
    mirrored: Option<u32>,
}

const ONE: Quantity = Quantity { as_drawn: 1, mirrored: None };

impl Quantity {
    fn is_none(self) -> bool {
        self.as_drawn == 0 && self.mirrored.unwrap_or(0) == 0
    }
}

/// A group for each piece that is wanted, and one for its mirror image if that is wanted too.
pub(in super::super) fn pieces(all: Vec<(Piece, Group)>, import: &mut Import) -> Result<Vec<Group>> {
    let demands = demands(&all, import)?;
    let orders_nothing = !all.is_empty() && demands.iter().all(|demand| demand.quantity.is_some_and(Quantity::is_none));
    if orders_nothing {
        let warning = import.error("every piece of this pattern has a quantity of 0, so one of each is cut");
        import.warn(warning.help("set others with `--quantity`"));
    }
    import.summary.sizes = all.iter().filter_map(|(piece, _)| piece.size.clone()).collect();
    let mut unwanted = BTreeSet::new();
    let mut maybe_pairs = BTreeSet::new();
    let mut pens = HashMap::new();
    let mut groups = Vec::new();
    for ((piece, mut group), demand) in all.into_iter().zip(demands) {
        let mut quantity = demand.quantity.filter(|_| !orders_nothing).unwrap_or(ONE);
        let garments = garments(&piece, &import.options.drawing.sizes);
        if garments == 0 {
            continue;
        }
        if quantity.is_none() {
            unwanted.insert(piece.name);
            continue;
        }
        if quantity.mirrored.is_none() && quantity.as_drawn % 2 == 0 {
            if import.options.drawing.pairs {
                quantity = Quantity { as_drawn: quantity.as_drawn / 2, mirrored: Some(quantity.as_drawn / 2) };
            } else {
                maybe_pairs.insert(piece.name.clone());
            }
        }
        group.texts.retain(|text| !is_system_text(text));
        give_roles(&mut group, &mut pens);
        unfold(&mut group.paths);
        let name = piece.size.map_or(piece.name.clone(), |size| format!("{} {size}", piece.name));
        let [as_drawn, mirrored] =
            [quantity.as_drawn, quantity.mirrored.unwrap_or(0)].map(|count| count.saturating_mul(garments));
        group.material = demand.material;
        group.is_handed = mirrored > 0;
        groups.extend((as_drawn > 0).then(|| Group {
            name: Some(name.clone()),
            quantity: Some(as_drawn),
            ..group.clone()
        }));
        if mirrored > 0 {
            group.map(Affine::scale(1.0, -1.0));
            groups.push(Group { name: Some(name + MIRRORED_SUFFIX), quantity: Some(mirrored), ..group });
        }
    }
    if !unwanted.is_empty() {
        import.warn(import.error(format!("these pieces have a quantity of 0, and are not cut: {}", listed(unwanted))));
    }
    if !maybe_pairs.is_empty() {
        let message = format!(
            "the file does not say if these are left and right, so all are cut as drawn: {}",
            listed(maybe_pairs)
        );
        import.warn(import.error(message).help("`--pairs` mirrors half of each"));
    }
    Ok(groups)
}

/// How many garments need the piece. One that has no size is in all of them.
fn garments(piece: &Piece, sizes: &[(String, u32)]) -> u32 {
    let is_for = |size: &str| piece.size.as_ref().is_none_or(|own| own.eq_ignore_ascii_case(size.trim()));
    let counts = sizes.iter().filter(|(size, _)| is_for(size)).map(|(_, count)| *count);
    if sizes.is_empty() { 1 } else { counts.fold(0, u32::saturating_add) }
}

/// One for each block. What it does not say itself comes from the piece's other sizes, the sample first.
fn demands(all: &[(Piece, Group)], import: &Import) -> Result<Vec<Demand>> {
    let own = |(piece, group): &(Piece, Group)| {
        let material = field(&group.texts, "material").or(field(&group.texts, "fabric")).map(str::to_owned);
        Ok(Demand { quantity: quantity(piece, &group.texts, import)?, material })
    };
    let mut demands = all.iter().map(own).collect::<Result<Vec<_>>>()?;
    let mut shared: HashMap<&str, Demand> = HashMap::new();
    for is_sample in [true, false] {
        for ((piece, _), demand) in all.iter().zip(&demands).filter(|((piece, _), _)| piece.is_sample == is_sample) {
            shared.entry(&piece.name).or_default().fill_from(demand);
        }
    }
    all.iter().zip(&mut demands).for_each(|((piece, _), demand)| demand.fill_from(&shared[piece.name.as_str()]));
    Ok(demands)
}

impl Demand {
    fn fill_from(&mut self, other: &Self) {
        self.quantity = self.quantity.or(other.quantity);
        self.material = self.material.take().or_else(|| other.material.clone());
    }
}

/// From `Quantity: right,left`, or else from a label such as `Cut 2`.
fn quantity(piece: &Piece, texts: &[Text], import: &Import) -> Result<Option<Quantity>> {
    let Some(written) = field(texts, "quantity") else {
        let on_label =
            |text: &Text| text.content.to_lowercase().strip_prefix("cut ")?.split_whitespace().next()?.parse().ok();
        return Ok(texts.iter().find_map(on_label).map(|as_drawn| Quantity { as_drawn, mirrored: None }));
    };
    let counts: Result<Vec<u32>, _> = written.split(',').map(|count| count.trim().parse()).collect();
    match counts.as_deref() {
        Ok(&[as_drawn]) => Ok(Some(Quantity { as_drawn, mirrored: None })),
        Ok(&[as_drawn, mirrored]) => Ok(Some(Quantity { as_drawn, mirrored: Some(mirrored) })),
        _ => Err(import
            .error(format!("the quantity of piece \"{}\" is `{written}`, not one or two whole numbers", piece.name))),
    }
}

fn give_roles(group: &mut Group, pens: &mut HashMap<Arc<Pen>, Arc<Pen>>) {
    let of_texts = group.texts.iter_mut().map(|text| &mut text.pen);
    for pen in group.paths.iter_mut().map(|path| &mut path.pen).chain(of_texts) {
        let with_role = || Arc::new(Pen { role: pen.role.clone().or(Some(role(&pen.layer))), ..Pen::clone(pen) });
        *pen = pens.entry(pen.clone()).or_insert_with(with_role).clone();
    }
    // A piece's text is for the plotter, on whichever layer it is.
    for text in group.texts.iter_mut().filter(|text| matches!(text.pen.role, Some(Role::Cut | Role::Mark(_)))) {
        let note = Arc::new(Pen { role: Some(Role::Mark(LineRole::Guide)), ..Pen::clone(&text.pen) });
        text.pen = pens.entry(note.clone()).or_insert(note).clone();
    }
}
