//! Copies of the centers, which any thread may get and use without waiting.

use std::sync::Arc;
use std::{fmt, ptr};

use crate::callbacks::Distance;
use crate::error::{check_explained, check_length, Result};
use crate::handle::{read_list, Owned};
use crate::results::read_centers;
use crate::{sys, Assignment, Center, Engine};

/// The centers as of one step. It never changes, is cheap to clone, and outlives its engine.
pub struct View {
    raw: *const sys::dc_view,
    dimension: usize,
    distance: Distance,
}

// SAFETY: any number of threads may use and release a C view, and the closure is `Send` and `Sync`.
unsafe impl Send for View {}
// SAFETY: the same.
unsafe impl Sync for View {}

/// Gets fresh views of an engine, even while another thread updates it.
///
/// It shares the engine's memory, which is freed when the engine and all its viewers are dropped.
///
/// ```
/// # use dyncluster::{Builder, Objective};
/// let mut engine = Builder::new(Objective::KMedian, 1).k(1).build()?;
/// engine.insert(1, &[5.0])?;
/// let viewer = engine.viewer();
/// let reader = std::thread::spawn(move || viewer.view().assign(&[7.0]));
/// engine.insert(2, &[5.0])?;
/// assert_eq!(reader.join().unwrap()?[0].distance, 2.0);
/// # Ok::<(), dyncluster::Error>(())
/// ```
#[derive(Clone)]
pub struct Viewer {
    engine: Arc<Owned<sys::dc_engine>>,
    dimension: usize,
}

impl Engine {
    /// The centers as of the last step.
    pub fn view(&self) -> View {
        View::of(&self.0.owned, self.0.dimension)
    }

    /// A source of views that does not borrow the engine.
    pub fn viewer(&self) -> Viewer {
        Viewer { engine: Arc::clone(&self.0.owned), dimension: self.0.dimension }
    }
}

impl Viewer {
    /// The centers as of the last step that has finished. It never waits.
    pub fn view(&self) -> View {
        View::of(&self.engine, self.dimension)
    }
}

impl View {
    fn of(engine: &Owned<sys::dc_engine>, dimension: usize) -> Self {
        let mut raw = ptr::null();
        // SAFETY: the engine is live, and this call may run during any other.
        let status = unsafe { sys::dc_get_view(engine.as_ptr(), &mut raw) };
        assert_eq!(status, sys::DC_OK, "only a null pointer is refused a view");
        Self { raw, dimension, distance: engine.distance.clone() }
    }

    /// The centers, in label order.
    pub fn centers(&self) -> Result<Vec<Center>> {
        // SAFETY: the buffers have room for `capacity` centers.
        read_centers(self.dimension, |labels, positions, capacity, count| unsafe {
            sys::dc_view_centers(self.raw, labels, ptr::null_mut(), positions, capacity, count)
        })
    }

    /// What [`Engine::center_origin`] gave for each of those centers, in the same order.
    pub fn origins(&self) -> Result<Vec<u64>> {
        // SAFETY: the buffer has room for `capacity` ids.
        read_list(|ids, capacity, count| unsafe {
            sys::dc_view_centers(self.raw, ptr::null_mut(), ids, ptr::null_mut(), capacity, count)
        })
    }

    /// As [`Engine::assign`]. A distance closure runs on the calling thread.
    pub fn assign(&self, positions: &[f64]) -> Result<Vec<Assignment>> {
        let count = positions.len().div_ceil(self.dimension);
        check_length("positions", positions, count, self.dimension)?;
        let (mut labels, mut distances) = (vec![0; count], vec![0.0; count]);
        // SAFETY: the length is checked, and each output has room for `count` values.
        check_explained(|message, capacity| unsafe {
            let (labels, distances) = (labels.as_mut_ptr(), distances.as_mut_ptr());
            let asked = positions.as_ptr();
            sys::dc_view_assign(self.raw, asked, count, labels, distances, message, capacity)
        })?;
        let pairs = labels.into_iter().zip(distances);
        Ok(pairs.map(|(label, distance)| Assignment { label, distance }).collect())
    }
}

impl Clone for View {
    fn clone(&self) -> Self {
        // SAFETY: the view is live, and the clone releases this share.
        unsafe { sys::dc_view_retain(self.raw) };
        Self { distance: self.distance.clone(), ..*self }
    }
}

impl Drop for View {
    fn drop(&mut self) {
        // SAFETY: we own one share, and no call is borrowing it.
        unsafe { sys::dc_view_release(self.raw) }
    }
}

impl fmt::Debug for View {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("View").field("centers", &self.centers()).finish_non_exhaustive()
    }
}

impl fmt::Debug for Viewer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Viewer").finish_non_exhaustive()
    }
}
