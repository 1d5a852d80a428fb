//! Nests a job from a program, with progress and cancellation.

use marquetry::{Cancel, Job, Part, Pipeline, Solver, Stock, Stop};
use std::time::Duration;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let job = Job::builder()
        .stock(Stock::roll("canvas", 1500.0))
        .part(Part::rectangle("back", 400.0, 310.0).quantity(14))
        .part(Part::rectangle("arm", 620.0, 170.0).quantity(18).rotations([0.0, 180.0]))
        .spacing(2.0)
        .build()?;
    let cancel = Cancel::default();
    let layout = Solver::new(Pipeline::default())
        .seed(7)
        .on_improvement(|best| {
            println!("{:.1} %", 100.0 * best.utilisation());
            if best.utilisation() > 0.93 {
                cancel.cancel();
            }
        })
        .solve(&job, Stop::after(Duration::from_secs(5)).or_when(&cancel))?;
    layout.save("nest.svg")?;
    Ok(())
}
