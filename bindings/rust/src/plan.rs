//! Moves that are found aside, and made later or never.

use std::ops::ControlFlow;
use std::{fmt, ptr};

use crate::builder::narrow;
use crate::callbacks::Progress;
use crate::error::{check, check_explained, invalid, Result};
use crate::handle::{Basics, Handle, Raw};
use crate::results::read_centers;
use crate::{sys, Center, Engine};

/// The moves that an engine would make. It borrows nothing, so it can run on any thread while the
/// engine goes on.
///
/// ```
/// # use dyncluster::{Builder, Objective};
/// let mut engine = Builder::new(Objective::KMedian, 1).k(1).build()?;
/// engine.update(&[], &[1, 2, 3], &[0.0, 0.0, 50.0], None)?;
///
/// let mut plan = engine.plan(Some(2), None)?;
/// let running = std::thread::spawn(move || plan.run().map(|()| plan));
/// engine.insert(4, &[0.0])?;
/// let mut plan = running.join().unwrap()?;
/// assert_eq!((plan.costs()?.before, plan.costs()?.after), (50.0, 0.0));
/// engine.apply(&mut plan)?;
/// assert_eq!(engine.centers()?.len(), 2);
/// # Ok::<(), dyncluster::Error>(())
/// ```
pub struct Plan {
    handle: Handle<sys::dc_plan>,
    has_run: bool,
}

/// What a plan would gain, on the points that it was taken with.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlanCosts {
    /// The cost before its moves.
    pub before: f64,
    /// The cost after them.
    pub after: f64,
    /// On the best cost with its k, or 0 if there is only an estimate.
    pub lower_bound: f64,
}

/// A center that a plan would open. It has no label yet.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlannedCenter {
    /// The id of its declared site, or of its point.
    pub origin: u64,
    /// Where it would be.
    pub position: Vec<f64>,
}

impl Raw for sys::dc_plan {
    const BASICS: Basics<Self> = Basics {
        destroy: sys::dc_plan_destroy,
        last_error: sys::dc_plan_last_error,
        set_progress: sys::dc_plan_set_progress,
    };
}

impl Engine {
    /// Copies what a plan needs. A `k` or a `beta` stands in for the engine's own. Certified only.
    pub fn plan(&self, k: Option<usize>, beta: Option<f64>) -> Result<Plan> {
        // C would take a 0 for the engine's own value.
        if k == Some(0) || beta == Some(0.0) {
            return Err(invalid("a plan's k and beta must be at least 1"));
        }
        let (k, beta) = (k.map_or(0, narrow), beta.unwrap_or(0.0));
        let mut raw = ptr::null_mut();
        // SAFETY: the engine is live, and the plan's handle keeps the closure that they share.
        let handle = unsafe {
            check_explained(|message, capacity| {
                sys::dc_plan_create(self.0.as_ptr(), k, beta, &mut raw, message, capacity)
            })?;
            Handle::own(raw, self.0.dimension, self.0.owned.distance.clone())
        };
        Ok(Plan { handle, has_run: false })
    }

    /// Makes the moves of a plan that has run, as one step, and sets its k and beta if it has its
    /// own. Fails with [`ErrorKind::Stale`](crate::ErrorKind) if the plan no longer fits.
    pub fn apply(&mut self, plan: &mut Plan) -> Result<()> {
        // SAFETY: both are live, and nothing else is using either.
        self.0.change(|raw| unsafe { sys::dc_apply(raw, plan.handle.as_mut_ptr()) })
    }
}

impl Plan {
    /// Finds the moves. Once it has succeeded it does nothing more.
    pub fn run(&mut self) -> Result<()> {
        // SAFETY: the plan is live.
        self.handle.change(|raw| unsafe { sys::dc_plan_run(raw) })?;
        self.has_run = true;
        Ok(())
    }

    /// As [`Engine::set_progress`], for [`run`](Self::run).
    pub fn set_progress(
        &mut self,
        progress: impl FnMut(u64) -> ControlFlow<()> + Send + 'static,
    ) -> Result<()> {
        self.handle.set_progress(Progress::new(progress))
    }

    /// Removes the progress callback.
    pub fn clear_progress(&mut self) -> Result<()> {
        self.handle.set_progress(Progress::default())
    }

    /// The cost before and after the moves, and a lower bound.
    pub fn costs(&self) -> Result<PlanCosts> {
        let raw = self.finished()?;
        let (mut before, mut after, mut lower_bound) = (0.0, 0.0, 0.0);
        // SAFETY: the plan is live.
        check(unsafe { sys::dc_plan_costs(raw, &mut before, &mut after, &mut lower_bound) })?;
        Ok(PlanCosts { before, after, lower_bound })
    }

    /// The centers that it would open.
    pub fn opening(&self) -> Result<Vec<PlannedCenter>> {
        let raw = self.finished()?;
        // SAFETY: the buffers have room for `capacity` centers.
        let centers =
            read_centers(self.handle.dimension, |ids, positions, capacity, count| unsafe {
                sys::dc_plan_opening(raw, ids, positions, capacity, count)
            })?;
        let planned = |Center { label: origin, position }| PlannedCenter { origin, position };
        Ok(centers.into_iter().map(planned).collect())
    }

    /// The centers that it would close, in label order.
    pub fn closing(&self) -> Result<Vec<Center>> {
        let raw = self.finished()?;
        // SAFETY: the buffers have room for `capacity` centers.
        read_centers(self.handle.dimension, |labels, positions, capacity, count| unsafe {
            sys::dc_plan_closing(raw, labels, positions, capacity, count)
        })
    }

    /// C refuses to read a plan too early as well, but has no message for it.
    fn finished(&self) -> Result<*const sys::dc_plan> {
        self.has_run.then(|| self.handle.as_ptr()).ok_or_else(|| invalid("the plan has not run"))
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Plan").field("costs", &self.costs().ok()).finish_non_exhaustive()
    }
}
