use marquetry_sdk::{Constraint, Description, Engine, Key, Result};
use std::collections::BTreeMap;

pub struct Kits;

impl Constraint for Kits {
    fn describe() -> Description {
        Description::new("kits", "Keeps all copies of the parts of one `kit` on one sheet.").claims(["part.kit"])
    }

    fn new(_: &Engine) -> Result<Self> {
        Ok(Self)
    }

    fn declare(&mut self, engine: &Engine) -> Result<()> {
        let mut kits: BTreeMap<String, Vec<usize>> = BTreeMap::new();
        for part in engine.parts()? {
            if let Some(key) = Key::of_part(engine, part.index, "kit")? {
                kits.entry(crate::name(&key)?).or_default().push(part.index);
            }
        }
        kits.iter()
            .try_for_each(|(name, parts)| engine.keep_on_one_sheet(parts, &format!("split from the kit \"{name}\"")))
    }
}
