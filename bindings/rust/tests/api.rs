//! What the crate adds to the C library. `bindings/check` compares results with C's.

use std::fmt::Debug;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{mpsc, Arc, OnceLock, Weak};
use std::thread;

use dyncluster::ErrorKind::{self, *};
use dyncluster::{Builder, Engine, Metric, Objective, Result, Sites, Strategy};

const POISON: f64 = 13.0;

fn k_median(dimension: usize) -> Builder<'static> {
    Builder::new(Objective::KMedian, dimension).k(2)
}

fn touchy_distance(point: &[f64], site: &[f64]) -> f64 {
    assert!(point[0] != POISON, "unlucky {}", point[0]);
    (point[0] - site[0]).abs()
}

/// Enough points on a line for one update to report progress.
fn long_batch() -> (Vec<u64>, Vec<f64>) {
    (0..2000).map(|id| (id, id as f64)).unzip()
}

#[track_caller]
fn assert_fails<T: Debug>(result: Result<T>, kind: ErrorKind, words: &str) {
    let error = result.unwrap_err();
    assert_eq!(error.kind(), kind, "{error}");
    assert!(error.to_string().contains(words), "{error}");
}

#[test]
fn the_version_is_the_crates() {
    assert_eq!(dyncluster::version(), env!("CARGO_PKG_VERSION"));
}

#[test]
fn options_come_back_as_given() -> Result<()> {
    let matrix = [0.0, 2.0, 2.0, 0.0];
    let builder = k_median(1).strategy(Strategy::Competitive).sites(Sites::Declared);
    let builder = builder.beta(1.5).epsilon(0.5).opening_cost(3.0).seed(9).proof_limit(77);
    let engine = builder.matrix(2, 2, &matrix).build()?;
    let o = engine.options()?;
    assert_eq!((o.objective, o.strategy), (Objective::KMedian, Strategy::Competitive));
    assert_eq!((o.metric, o.sites), (Metric::Matrix, Sites::Declared));
    assert_eq!((o.dimension, o.k, o.proof_limit, o.seed), (1, 2, 77, 9));
    assert_eq!((o.beta, o.epsilon, o.opening_cost), (1.5, 0.5, 3.0));
    assert_eq!((o.matrix, o.matrix_rows, o.matrix_columns), (&matrix[..], 2, 2));
    Ok(())
}

#[test]
fn bad_options_are_named() {
    assert_fails(k_median(2).k(0).build(), InvalidArgument, "k must be");
    assert_fails(k_median(2).k(usize::MAX / 2 + 2).build(), Limit, "k must be at most");
    assert_fails(k_median(0).build_history(), InvalidArgument, "dimension");
    assert_fails(k_median(1).metric(Metric::Matrix).build(), InvalidArgument, "matrix");
    assert_fails(k_median(1).metric(Metric::Callback).build(), InvalidArgument, "distance");
    let no_route = k_median(1).matrix(2, 2, &[0.0, f64::INFINITY, 1.0, 0.0]);
    assert_fails(no_route.build(), InvalidArgument, "row 0, column 1");
    assert_fails(no_route.move_cost(-1.0).build_history(), InvalidArgument, "row 0, column 1");
    let strays = Builder::new(Objective::KCenter, 1).k(1).outliers(1);
    assert_fails(strays.build_history(), InvalidArgument, "no outliers");
}

#[test]
fn lengths_are_checked() -> Result<()> {
    assert_fails(k_median(1).matrix(2, 2, &[0.0; 3]).build(), InvalidArgument, "got 3 values");
    assert_fails(k_median(1).matrix(usize::MAX / 2 + 1, 2, &[]).build(), InvalidArgument, "got 0");
    let mut engine = k_median(2).sites(Sites::Declared).build()?;
    assert_fails(engine.insert(1, &[0.0]), InvalidArgument, "position: got 1");
    assert_fails(engine.update(&[], &[1, 2], &[0.0; 3], None), InvalidArgument, "positions");
    assert_fails(engine.update(&[], &[1], &[0.0; 2], Some(&[])), InvalidArgument, "weights");
    assert_fails(engine.add_sites(&[1], &[0.0; 4], None), InvalidArgument, "positions");
    assert_fails(engine.add_sites(&[1], &[0.0; 2], Some(&[1.0; 2])), InvalidArgument, "costs");
    assert_fails(engine.assign(&[0.0; 3]), InvalidArgument, "positions");
    assert_fails(engine.start(&[1], Some(&[0.0]), &[], &[], None), InvalidArgument, "center pos");
    assert_fails(engine.start(&[], None, &[1], &[], None), InvalidArgument, "positions");
    assert_fails(engine.start(&[], None, &[], &[], Some(&[1.0])), InvalidArgument, "weights");
    assert_fails(engine.reconfigure(usize::MAX / 2 + 2, 1.1, 0.0), Limit, "k must be at most");
    assert_eq!(engine.stats()?.steps, 0);
    Ok(())
}

#[test]
fn rows_must_fit_the_matrix() -> Result<()> {
    assert_fails(k_median(1).build()?.assign_rows(&[0.0]), InvalidArgument, "matrix");
    assert_fails(k_median(1).build()?.extend_matrix(0, &[], 0, None), InvalidArgument, "matrix");
    let mut engine = k_median(1).sites(Sites::Declared).matrix(1, 2, &[1.0, 2.0]).build()?;
    assert_fails(engine.assign_rows(&[0.0; 3]), InvalidArgument, "rows: got 3");
    assert_fails(engine.extend_matrix(1, &[0.0; 2], 1, Some(&[0.0])), InvalidArgument, "rows");
    assert_fails(engine.extend_matrix(0, &[], 2, Some(&[0.0])), InvalidArgument, "columns");
    assert_fails(engine.extend_matrix(0, &[], 1, None), InvalidArgument, "columns");
    assert_fails(engine.extend_matrix(0, &[], usize::MAX, None), Limit, "columns");
    engine.extend_matrix(1, &[4.0, 5.0, 6.0], 1, Some(&[3.0]))?;
    assert_eq!(engine.options()?.matrix, [1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
    Ok(())
}

#[test]
fn a_deleted_point_goes_to_no_center() -> Result<()> {
    let mut engine = k_median(1).build()?;
    engine.insert(7, &[0.0])?;
    assert_fails(engine.reassigned(), InvalidArgument, "track_reassignments");
    engine.track_reassignments(true)?;
    engine.delete(7)?;
    let moved: Vec<_> = engine.reassigned()?.iter().map(|m| (m.id, m.from, m.to)).collect();
    assert_eq!(moved, [(7, Some(1), None)]);
    assert_fails(engine.members(9), UnknownId, "label");
    Ok(())
}

#[test]
fn a_read_that_rebuilds_the_assignment_contains_a_panic() -> Result<()> {
    let mut engine = k_median(1).distance(touchy_distance).build()?;
    engine.update(&[], &[1, 2, 3], &[0.0, 1.0, 9.0], None)?;
    let loaded = Engine::load_with_distance(&engine.save()?, |_, _| panic!("no map"))?;
    assert_fails(loaded.center_of(&[1]), Callback, "no map");
    assert_fails(loaded.members(1), Callback, "no map");
    assert_fails(loaded.clusters(), Callback, "no map");
    Ok(())
}

#[test]
fn an_empty_engine_has_empty_results() -> Result<()> {
    let mut engine = k_median(2).build()?;
    engine.update(&[], &[], &[], None)?;
    assert_eq!(
        (engine.centers()?, engine.opened()?, engine.assign(&[])?),
        (vec![], vec![], vec![])
    );
    assert_fails(engine.assign(&[0.0, 0.0]), Infeasible, "center");
    assert_fails(engine.center_origin(1), UnknownId, "label");
    Ok(())
}

#[test]
fn bad_snapshots_are_explained() -> Result<()> {
    let mut snapshot = k_median(1).distance(touchy_distance).build()?.save()?;
    assert_fails(Engine::load(&snapshot), InvalidArgument, "callback");
    snapshot[30] ^= 1;
    assert_fails(Engine::load(&snapshot), BadSnapshot, "checksum");
    assert_fails(Engine::load(&[]), BadSnapshot, "too few");
    Ok(())
}

#[test]
fn a_panic_in_the_distance_leaves_the_engine_intact() -> Result<()> {
    let mut engine = k_median(1).distance(touchy_distance).build()?;
    engine.update(&[], &[1, 2, 3], &[0.0, 1.0, 9.0], None)?;
    let before = engine.save()?;
    assert_fails(engine.insert(4, &[POISON]), Callback, "panicked: unlucky 13");
    assert_fails(engine.assign(&[POISON]), Callback, "panicked: unlucky 13");
    assert_eq!(engine.save()?, before);
    assert_fails(engine.delete(4), UnknownId, "id 4");
    engine.insert(4, &[10.0])
}

#[test]
fn progress_can_watch_cancel_panic_and_be_removed() -> Result<()> {
    let (ids, positions) = long_batch();
    let mut engine = Builder::new(Objective::KCenter, 1).k(2).build()?;
    engine.set_progress(|_| ControlFlow::Break(()))?;
    assert_fails(engine.update(&[], &ids, &positions, None), Cancelled, "cancelled");
    engine.set_progress(|_| panic!("enough"))?;
    assert_fails(engine.update(&[], &ids, &positions, None), Callback, "enough");
    engine.clear_progress()?;
    engine.update(&[], &ids, &positions, None)?;

    let (sender, reports) = mpsc::channel();
    engine.set_progress(move |work| {
        sender.send(work).unwrap();
        ControlFlow::Continue(())
    })?;
    engine.update(&ids, &[], &[], None)?;
    assert!(reports.try_recv().is_ok_and(|work| work > 0));
    Ok(())
}

#[test]
fn a_history_can_be_cancelled_and_solved_again() -> Result<()> {
    let (ids, positions) = long_batch();
    let mut history = k_median(1).build_history()?;
    history.update(&[], &ids[..60], &positions[..60], None)?;
    history.set_progress(|_| ControlFlow::Break(()))?;
    assert_fails(history.solve(1.5, None), Cancelled, "cancelled");
    history.clear_progress()?;
    assert!(!history.solve(1.5, Some(0))?.exact);
    Ok(())
}

#[test]
fn a_callback_that_reads_its_own_engine_is_refused() -> Result<()> {
    let own = Arc::new(OnceLock::<Weak<Engine>>::new());
    let refused = Arc::new(AtomicBool::new(false));
    let (seen, flag) = (own.clone(), refused.clone());
    let builder = k_median(1).distance(move |point, site| {
        if let Some(engine) = seen.get().and_then(Weak::upgrade) {
            flag.store(engine.stats().is_err_and(|error| error.kind() == Busy), Relaxed);
        }
        touchy_distance(point, site)
    });
    let mut engine = builder.build()?;
    engine.insert(1, &[0.0])?;
    let engine = Arc::new(engine);
    own.set(Arc::downgrade(&engine)).unwrap();
    assert_eq!(engine.assign(&[4.0])?[0].distance, 4.0);
    assert!(refused.load(Relaxed));
    Ok(())
}

#[test]
fn threads_read_together_and_keep_their_own_panics() -> Result<()> {
    let mut engine = k_median(1).distance(touchy_distance).build()?;
    engine.insert(1, &[0.0])?;
    thread::scope(|scope| {
        scope
            .spawn(|| (0..20).for_each(|_| assert_fails(engine.assign(&[POISON]), Callback, "13")));
        for _ in 0..2000 {
            assert_eq!(engine.assign(&[2.0]).unwrap()[0].distance, 2.0);
            assert_fails(engine.center_origin(9), UnknownId, "label");
        }
    });
    thread::spawn(move || engine.delete(1)).join().unwrap()
}

#[test]
fn closures_live_exactly_as_long_as_the_engine() -> Result<()> {
    let length = Arc::new(1.0);
    let alive = Arc::downgrade(&length);
    let mut engine = k_median(1).distance(move |a, b| (a[0] - b[0]).abs() * *length).build()?;
    engine.insert(1, &[0.0])?;
    assert_eq!(alive.strong_count(), 1);
    drop(engine);
    assert_eq!(alive.strong_count(), 0);
    Ok(())
}
