//! The engine and its updates.

use std::ops::ControlFlow;
use std::{fmt, ptr};

use crate::builder::narrow;
use crate::callbacks::Progress;
use crate::error::{check_length, Result};
use crate::handle::{one_each, Basics, Functions, Handle, Raw, Recorder};
use crate::sys;

/// Keeps centers for a changing set of points. [`Builder`](crate::Builder) makes one.
///
/// Each update is one time step, and takes effect whole or not at all. Ids are yours: any value,
/// free for reuse after deletion. A list of positions is flat, one position after another;
/// [`as_flattened`](slice::as_flattened) gives that from a slice of arrays.
pub struct Engine(pub(crate) Handle<sys::dc_engine>);

impl Raw for sys::dc_engine {
    const BASICS: Basics<Self> = Basics {
        destroy: sys::dc_destroy,
        last_error: sys::dc_last_error,
        set_progress: sys::dc_set_progress,
    };
}

impl Recorder for sys::dc_engine {
    const C: Functions<Self> = Functions {
        create: sys::dc_create,
        update: sys::dc_update,
        add_sites: sys::dc_add_sites,
        remove_sites: sys::dc_remove_sites,
    };
}

impl Engine {
    /// Inserts a point of weight 1.
    pub fn insert(&mut self, id: u64, position: &[f64]) -> Result<()> {
        check_length("position", position, 1, self.0.dimension)?;
        // SAFETY: the length is checked.
        self.0.change(|raw| unsafe { sys::dc_insert(raw, id, position.as_ptr()) })
    }

    /// Deletes a point.
    pub fn delete(&mut self, id: u64) -> Result<()> {
        // SAFETY: the engine is live.
        self.0.change(|raw| unsafe { sys::dc_delete(raw, id) })
    }

    /// Deletes and then inserts, in one step, so an id in both lists moves. Weights default to 1.
    ///
    /// ```
    /// # let mut engine = dyncluster::Builder::new(dyncluster::Objective::KMedian, 2).k(1).build()?;
    /// engine.update(&[], &[1, 2], [[0.0, 0.0], [3.0, 4.0]].as_flattened(), None)?;
    /// engine.update(&[2], &[2], &[6.0, 8.0], Some(&[100.0]))?;
    /// assert_eq!(engine.centers()?[0].position, [6.0, 8.0]);
    /// # Ok::<(), dyncluster::Error>(())
    /// ```
    pub fn update(
        &mut self,
        delete: &[u64],
        insert: &[u64],
        positions: &[f64],
        weights: Option<&[f64]>,
    ) -> Result<()> {
        self.0.update(delete, insert, positions, weights)
    }

    /// Declares sites, under [`Sites::Declared`](crate::Sites). Their ids are separate from those
    /// of points. Opening costs default to [`Builder::opening_cost`](crate::Builder::opening_cost).
    pub fn add_sites(
        &mut self,
        ids: &[u64],
        positions: &[f64],
        opening_costs: Option<&[f64]>,
    ) -> Result<()> {
        self.0.add_sites(ids, positions, opening_costs)
    }

    /// Removes declared sites, and closes any center at them, pinned or not.
    pub fn remove_sites(&mut self, ids: &[u64]) -> Result<()> {
        self.0.remove_sites(ids)
    }

    /// Opens a declared site and keeps it open. It counts toward k. Certified only.
    pub fn pin_site(&mut self, id: u64) -> Result<()> {
        self.set_pinned(id, true)
    }

    /// Lets a pinned site close again.
    pub fn unpin_site(&mut self, id: u64) -> Result<()> {
        self.set_pinned(id, false)
    }

    fn set_pinned(&mut self, id: u64, pinned: bool) -> Result<()> {
        // SAFETY: the engine is live.
        self.0.change(|raw| unsafe { sys::dc_pin_site(raw, id, pinned.into()) })
    }

    /// Inserts the first points, with the centers that exist already. These get the next labels in
    /// the order given, at no recourse, and from this step on they move like any others.
    ///
    /// `centers` names declared sites, or else points of this call. Under
    /// [`Sites::Seen`](crate::Sites) they may have positions of their own, and the ids are then only
    /// their origins. Not for [`Strategy::Competitive`](crate::Strategy).
    ///
    /// ```
    /// # let mut engine = dyncluster::Builder::new(dyncluster::Objective::KMedian, 1).k(1).build()?;
    /// engine.start(&[901], Some(&[5.0]), &[1, 2], &[0.0, 8.0], None)?;
    /// assert_eq!((engine.center_origin(1)?, engine.recourse()), (901, 0));
    /// # Ok::<(), dyncluster::Error>(())
    /// ```
    pub fn start(
        &mut self,
        centers: &[u64],
        center_positions: Option<&[f64]>,
        insert: &[u64],
        positions: &[f64],
        weights: Option<&[f64]>,
    ) -> Result<()> {
        if let Some(given) = center_positions {
            check_length("center positions", given, centers.len(), self.0.dimension)?;
        }
        check_length("positions", positions, insert.len(), self.0.dimension)?;
        let weights = one_each("weights", weights, insert.len())?;
        // SAFETY: the lengths are checked.
        self.0.change(|raw| unsafe {
            sys::dc_start(
                raw,
                centers.as_ptr(),
                center_positions.map_or(ptr::null(), <[f64]>::as_ptr),
                centers.len(),
                insert.as_ptr(),
                positions.as_ptr(),
                weights,
                insert.len(),
            )
        })
    }

    /// Changes these three options in one step, and moves only the centers that they call for.
    /// [`options`](Self::options) has the values in force.
    pub fn reconfigure(&mut self, k: usize, beta: f64, move_cost: f64) -> Result<()> {
        // SAFETY: the engine is live.
        self.0.change(|raw| unsafe { sys::dc_reconfigure(raw, narrow(k), beta, move_cost) })
    }

    /// Sets the time that each step from now on stands for, which is 1 at first. A step's cost
    /// counts that many times against [`Builder::move_cost`](crate::Builder::move_cost). It is no
    /// step itself.
    pub fn set_duration(&mut self, duration: f64) -> Result<()> {
        // SAFETY: the engine is live.
        self.0.change(|raw| unsafe { sys::dc_set_duration(raw, duration) })
    }

    /// Makes room for so many live points, so that no update has to grow a large array until there
    /// are more. It is no step.
    pub fn reserve(&mut self, points: usize) -> Result<()> {
        // SAFETY: the engine is live.
        self.0.change(|raw| unsafe { sys::dc_reserve(raw, points) })
    }

    /// Does up to about `work` units of what a [deferred](crate::Builder::deferred) engine has
    /// pending, and returns whether none is left. `u64::MAX` does all. If centers move, it is a step.
    ///
    /// ```
    /// # use dyncluster::{Builder, Objective};
    /// let mut engine = Builder::new(Objective::KMedian, 1).k(2).deferred(true).build()?;
    /// engine.update(&[], &[1, 2], &[0.0, 50.0], None)?;
    /// while !engine.improve(10_000)? {}
    /// assert_eq!(engine.stats()?.cost, 0.0);
    /// # Ok::<(), dyncluster::Error>(())
    /// ```
    pub fn improve(&mut self, work: u64) -> Result<bool> {
        let mut done = 0;
        // SAFETY: the engine is live.
        self.0.change(|raw| unsafe { sys::dc_improve(raw, work, &mut done) })?;
        Ok(done != 0)
    }

    /// Has long updates call `progress` now and then with the work done so far, which is about the
    /// number of distances measured. `Break` cancels the update.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// # let mut engine = dyncluster::Builder::new(dyncluster::Objective::KMedian, 1).k(5).build()?;
    /// let ids: Vec<u64> = (0..5000).collect();
    /// let positions: Vec<f64> = (0..5000).map(f64::from).collect();
    ///
    /// engine.set_progress(|_work| ControlFlow::Break(()))?;
    /// let error = engine.update(&[], &ids, &positions, None).unwrap_err();
    /// assert_eq!(error.kind(), dyncluster::ErrorKind::Cancelled);
    /// assert_eq!(engine.stats()?.points, 0);
    /// # Ok::<(), dyncluster::Error>(())
    /// ```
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
}

impl fmt::Debug for Engine {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Engine").field("stats", &self.stats()).finish_non_exhaustive()
    }
}
