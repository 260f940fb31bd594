//! Deferred repair, views and plans: what the crate adds to them.

use std::ops::ControlFlow;
use std::sync::{mpsc, Arc, Barrier};
use std::thread;

use dyncluster::{Builder, Engine, ErrorKind, LastMove, Objective, Plan, Result, View, Viewer};

fn on_a_line() -> Builder<'static> {
    Builder::new(Objective::KMedian, 1).k(2)
}

fn line_distance(point: &[f64], site: &[f64]) -> f64 {
    (point[0] - site[0]).abs()
}

fn fill(engine: &mut Engine, ids: std::ops::Range<u64>) -> Result<()> {
    let ids: Vec<_> = ids.collect();
    let positions: Vec<_> = ids.iter().map(|&id| id as f64).collect();
    engine.update(&[], &ids, &positions, None)
}

#[test]
fn all_can_cross_threads() {
    fn shareable<T: Send + Sync + 'static>() {}
    shareable::<(View, Viewer, Plan)>();
}

#[test]
fn improve_finishes_what_updates_leave() -> Result<()> {
    let mut engine = on_a_line().deferred(true).build()?;
    let empty = engine.usage()?;
    engine.reserve(10_000)?;
    assert!(engine.usage()?.bytes > empty.bytes);
    fill(&mut engine, 0..200)?;
    let before = engine.stats()?;
    assert!(before.pending && before.last_move == LastMove::First);
    assert!(!engine.improve(1)?);
    assert!(engine.improve(u64::MAX)?);
    let after = engine.stats()?;
    assert!(!after.pending && after.cost < before.cost);
    assert!(engine.usage()?.work > empty.work);
    Ok(())
}

#[test]
fn a_viewer_does_not_wait_for_an_update() -> Result<()> {
    let mut engine = on_a_line().build()?;
    engine.insert(9999, &[-5.0])?;
    let (viewer, before) = (engine.viewer(), engine.centers()?);
    let ((paused, is_paused), (resume, resumed)) = (mpsc::channel(), mpsc::channel::<()>());
    engine.set_progress(move |_| {
        let _ = (paused.send(()), resumed.recv());
        ControlFlow::Continue(())
    })?;
    let writer = thread::spawn(move || fill(&mut engine, 0..2000).and_then(|()| engine.centers()));
    is_paused.recv().unwrap();
    let during = viewer.view();
    drop(resume);
    let after = writer.join().unwrap()?;
    assert_ne!(before, after);
    assert_eq!((during.centers()?, during.origins()?), (before, vec![9999]));
    assert_eq!(viewer.view().centers()?, after);
    Ok(())
}

#[test]
fn views_and_plans_keep_the_distance_and_then_free_it() -> Result<()> {
    let token = Arc::new(());
    let alive = Arc::downgrade(&token);
    let distance = move |point: &[f64], site: &[f64]| {
        let _held = &token;
        line_distance(point, site)
    };
    let mut engine = on_a_line().distance(distance).build()?;
    engine.update(&[], &[1, 2], &[0.0, 10.0], None)?;
    let (first, mut plan) = (engine.view(), engine.plan(Some(1), None)?);
    let view = first.clone();
    drop((engine, first));
    plan.run()?;
    assert_eq!(plan.costs()?.after, 10.0);
    drop(plan);
    assert_eq!(view.assign(&[13.0])?[0].distance, 3.0);
    assert!(alive.upgrade().is_some());
    drop(view);
    assert!(alive.upgrade().is_none());
    Ok(())
}

#[test]
fn each_reader_gets_its_own_panic() -> Result<()> {
    let all_inside = Barrier::new(3);
    let distance = move |point: &[f64], site: &[f64]| {
        if point[0] < 0.0 {
            all_inside.wait();
            assert!(point[0] == -3.0, "unlucky {}", point[0]);
        }
        line_distance(point, site)
    };
    let mut engine = on_a_line().distance(distance).build()?;
    engine.insert(1, &[0.0])?;
    let view = &engine.view();
    let [one, two, three] = thread::scope(|scope| {
        [-1.0, -2.0, -3.0]
            .map(|x| scope.spawn(move || view.assign(&[x])))
            .map(|t| t.join().unwrap())
    });
    assert!(one.unwrap_err().to_string().ends_with("unlucky -1"));
    assert!(two.unwrap_err().to_string().ends_with("unlucky -2"));
    assert_eq!(three?[0].distance, 3.0);
    Ok(())
}

#[test]
fn a_plan_is_cancelled_run_again_and_applied_once() -> Result<()> {
    let mut engine = on_a_line().deferred(true).build()?;
    fill(&mut engine, 0..2000)?;
    assert_eq!(engine.plan(Some(0), None).unwrap_err().kind(), ErrorKind::InvalidArgument);
    let mut plan = engine.plan(Some(3), None)?;
    plan.set_progress(|_| ControlFlow::Break(()))?;
    assert_eq!(plan.run().unwrap_err().kind(), ErrorKind::Cancelled);
    assert_eq!(plan.opening().unwrap_err().to_string(), "the plan has not run");
    plan.clear_progress()?;
    plan.run()?;

    assert_eq!(plan.costs()?.before, engine.stats()?.cost);
    engine.apply(&mut plan)?;
    let stats = engine.stats()?;
    assert_eq!((stats.cost, stats.last_move), (plan.costs()?.after, LastMove::Plan));
    assert_eq!(engine.opened()?.len(), plan.opening()?.len());
    assert_eq!(engine.closed()?, plan.closing()?.iter().map(|c| c.label).collect::<Vec<_>>());
    assert_eq!(engine.apply(&mut plan).unwrap_err().kind(), ErrorKind::Stale);
    Ok(())
}
