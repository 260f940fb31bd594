//! The offline optimum.

use std::fmt;
use std::mem::size_of;
use std::ops::ControlFlow;

use crate::callbacks::Progress;
use crate::error::Result;
use crate::handle::{read_lists, Basics, Functions, Handle, Raw, Recorder};
use crate::sys;

/// Records updates, and finds the least recourse that they allowed in hindsight.
///
/// ```
/// use dyncluster::{Builder, Objective};
///
/// let mut history = Builder::new(Objective::KCenter, 1).k(1).build_history()?;
/// history.update(&[], &[1], &[0.0], None)?;
/// history.update(&[1], &[2], &[100.0], None)?;
/// // One center opens, closes, and opens elsewhere.
/// assert!((history.solve(1.5, None)?.recourse - 3.0).abs() < 1e-6);
/// # Ok::<(), dyncluster::Error>(())
/// ```
pub struct History(pub(crate) Handle<sys::dc_history>);

/// What [`History::solve`] found.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Offline {
    /// Whether `recourse` is the optimum. If not, the work ran out and it is a lower bound.
    pub exact: bool,
    /// Recorded calls that changed the input.
    pub steps: u64,
    /// Spent, in the units of the work limit.
    pub work: u64,
    /// The least fractional movement, from no centers.
    pub recourse: f64,
}

/// One step of the offline solution.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct OfflineStep {
    /// The cost of the fractional optimum after this step.
    pub optimum: f64,
    /// The offline solution's movement up to this step.
    pub recourse: f64,
}

impl Raw for sys::dc_history {
    const BASICS: Basics<Self> = Basics {
        destroy: sys::dc_history_destroy,
        last_error: sys::dc_history_last_error,
        set_progress: sys::dc_history_set_progress,
    };
}

impl Recorder for sys::dc_history {
    const C: Functions<Self> = Functions {
        create: sys::dc_history_create,
        update: sys::dc_history_update,
        add_sites: sys::dc_history_add_sites,
        remove_sites: sys::dc_history_remove_sites,
    };
}

impl History {
    /// Records an [`Engine::update`](crate::Engine::update).
    pub fn update(
        &mut self,
        delete: &[u64],
        insert: &[u64],
        positions: &[f64],
        weights: Option<&[f64]>,
    ) -> Result<()> {
        self.0.update(delete, insert, positions, weights)
    }

    /// Records an [`Engine::add_sites`](crate::Engine::add_sites).
    pub fn add_sites(
        &mut self,
        ids: &[u64],
        positions: &[f64],
        opening_costs: Option<&[f64]>,
    ) -> Result<()> {
        self.0.add_sites(ids, positions, opening_costs)
    }

    /// Records an [`Engine::remove_sites`](crate::Engine::remove_sites).
    pub fn remove_sites(&mut self, ids: &[u64]) -> Result<()> {
        self.0.remove_sites(ids)
    }

    /// As [`Engine::set_progress`](crate::Engine::set_progress), for [`solve`](Self::solve).
    pub fn set_progress(
        &mut self,
        progress: impl FnMut(u64) -> ControlFlow<()> + Send + 'static,
    ) -> Result<()> {
        self.0.set_progress(Progress::new(progress))
    }

    /// Removes the progress callback.
    pub fn clear_progress(&mut self) -> Result<()> {
        self.0.set_progress(Progress::default())
    }

    /// The least movement of a fractional solution that has at most k centers and costs at most
    /// `beta` times the fractional optimum after every step.
    ///
    /// `work_limit` counts operations, so runs repeat. `None` asks for the library's default, and
    /// `Some(u64::MAX)` for no limit.
    pub fn solve(&mut self, beta: f64, work_limit: Option<u64>) -> Result<Offline> {
        // To C, 0 means the default.
        let work_limit = work_limit.map_or(0, |limit| limit.max(1));
        let mut found = sys::dc_offline::default();
        // SAFETY: the size is the struct's own.
        self.0.change(|raw| unsafe {
            sys::dc_history_solve(raw, beta, work_limit, &mut found, size_of::<sys::dc_offline>())
        })?;
        Ok(Offline {
            exact: found.exact != 0,
            steps: found.steps,
            work: found.work,
            recourse: found.recourse,
        })
    }

    /// Each step that the last [`solve`](Self::solve) reached.
    pub fn trace(&self) -> Result<Vec<OfflineStep>> {
        // SAFETY: the buffers have room for `capacity` steps.
        let (optima, recourse) = read_lists(1, |optima, recourse, capacity, count| unsafe {
            sys::dc_history_trace(self.0.as_ptr(), optima, recourse, capacity, count)
        })?;
        let pairs = optima.into_iter().zip(recourse);
        Ok(pairs.map(|(optimum, recourse)| OfflineStep { optimum, recourse }).collect())
    }
}

impl fmt::Debug for History {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("History").finish_non_exhaustive()
    }
}
