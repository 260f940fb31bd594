//! Keeps three centers for the last 200 points of a walk round a circle, and prints each change.

use dyncluster::{Builder, Objective};

const WINDOW: u64 = 200;

fn main() -> dyncluster::Result<()> {
    let mut engine = Builder::new(Objective::KMedian, 2).k(3).beta(1.2).build()?;
    for id in 0..3 * WINDOW {
        let angle = id as f64 / 100.0;
        let leaving = id.checked_sub(WINDOW);
        engine.update(leaving.as_slice(), &[id], &[angle.cos(), angle.sin()], None)?;

        let (opened, closed) = (engine.opened()?, engine.closed()?);
        if id >= WINDOW && !(opened.is_empty() && closed.is_empty()) {
            println!("step {id}: opened {opened:?}, closed {closed:?}");
        }
    }
    let stats = engine.stats()?;
    println!(
        "cost {:.2}, lower bound {:.2}, recourse {}",
        stats.cost, stats.lower_bound, stats.recourse
    );
    Ok(())
}
