use marquetry_sdk::{Constraint, Description, Engine, Key, Options, Plugin, Result};

marquetry_sdk::options! {
    struct Fragile {
        /// The distance around a fragile part, beyond the job's spacing.
        room: f64 = 10.0, 0.0..=1e6;
    }
}

impl Constraint for Fragile {
    fn describe() -> Description {
        Description::new("@NAME@", "Gives parts marked `fragile: true` more room.")
            .options::<Self>()
            .claims(["part.fragile"])
    }

    fn new(engine: &Engine) -> Result<Self> {
        Self::read(engine)
    }

    /// Called once per job. For a rule that cannot be declared, implement `veto` and `check`.
    fn declare(&mut self, engine: &Engine) -> Result<()> {
        let count = engine.parts()?.len();
        for part in 0..count {
            if Key::of_part(engine, part, "fragile")?.map_or(Ok(false), |key| key.flag())? {
                (0..count).try_for_each(|other| engine.keep_apart(part, other, self.room))?;
            }
        }
        Ok(())
    }
}

marquetry_sdk::library![Plugin::constraint::<Fragile>()];
