use marquetry_sdk::{Description, Engine, Options, Plugin, Result, Strategy, Trait};

marquetry_sdk::options! {
    struct Shuffle {
        /// How far an order strays from largest-first.
        noise: f64 = 0.5, 0.0..=100.0;
    }
}

impl Strategy for Shuffle {
    fn describe() -> Description {
        Description::new("@NAME@", "Places the parts in many orders, each a little off largest-first.")
            .options::<Self>()
            .traits([Trait::EveryWorker, Trait::UsesCriteria])
            .traits(Trait::PLACEMENT)
    }

    fn new(engine: &Engine) -> Result<Self> {
        Self::read(engine)
    }

    fn run(&mut self, engine: &Engine) -> Result<()> {
        let mut noise = 0.0;
        loop {
            // A nest is a layout that is always legal. The step's criteria choose where each part goes.
            let nest = engine.new_nest(0.005)?;
            let mut order = Vec::new();
            for part in engine.parts()? {
                for _ in 0..nest.remaining(part.index)? {
                    order.push((part.area * (1.0 + noise * engine.random()?), part.index));
                }
            }
            order.sort_by(|a, b| b.0.total_cmp(&a.0));
            for (_, part) in order {
                nest.place_best(part)?;
            }

            // The engine checks the layout, and keeps it if it is the best so far.
            engine.offer(&nest.to_layout()?)?;
            if !engine.spend(1)? {
                return Ok(());
            }
            noise = self.noise;
        }
    }
}

marquetry_sdk::library![Plugin::strategy::<Shuffle>()];
