//! Keeps three centers for the last 200 points of a drifting stream, and prints each change.

use dyncluster::{Builder, Objective};

const WINDOW: u64 = 200;

fn main() -> dyncluster::Result<()> {
    let mut engine = Builder::new(Objective::KMedian, 2).k(3).beta(1.2).build()?;
    for id in 0..3 * WINDOW {
        let position = [id as f64, (id * 37 % 400) as f64];
        let leaving = id.checked_sub(WINDOW);
        engine.update(leaving.as_slice(), &[id], &position, None)?;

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
