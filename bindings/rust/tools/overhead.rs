//! Times the calls that `bindings/conformance/overhead.c` times.

use std::hint::black_box;
use std::time::Instant;

use dyncluster::{Builder, Objective, Result};

const ROUNDS: u32 = 5;
const CALLS: u32 = 100_000;

fn report(name: &str, mut two_calls: impl FnMut() -> Result<()>) -> Result<()> {
    let mut best = f64::INFINITY;
    for _ in 0..ROUNDS {
        let start = Instant::now();
        (0..CALLS / 2).try_for_each(|_| two_calls())?;
        best = best.min(start.elapsed().as_secs_f64() * 1e9 / f64::from(CALLS));
    }
    println!("{name} {best:.1}");
    Ok(())
}

fn main() -> Result<()> {
    let mut engine = Builder::new(Objective::KCenter, 2).k(1).build()?;
    engine.update(&[], &[0, 1], &[0.0, 0.0, 10.0, 0.0], None)?;
    report("read", || {
        black_box((engine.recourse(), engine.recourse()));
        Ok(())
    })?;
    report("update", || {
        engine.insert(2, &[1.0, 0.0])?;
        engine.delete(2)
    })
}
