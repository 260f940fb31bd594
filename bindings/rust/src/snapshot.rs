//! Saving and loading an engine.

use std::ptr;

use crate::callbacks::Distance;
use crate::error::{check_with, sentence, Result};
use crate::handle::{read_list, Handle};
use crate::{sys, Engine};

impl Engine {
    /// A snapshot, which C and every binding can load. Callbacks are not part of it.
    ///
    /// ```
    /// # use dyncluster::{Builder, Engine, Objective};
    /// # let mut engine = Builder::new(Objective::KMedian, 2).k(1).build()?;
    /// engine.insert(1, &[3.0, 4.0])?;
    /// let restored = Engine::load(&engine.save()?)?;
    /// assert_eq!(restored.centers()?, engine.centers()?);
    /// # Ok::<(), dyncluster::Error>(())
    /// ```
    pub fn save(&self) -> Result<Vec<u8>> {
        // SAFETY: the buffer has room for `capacity` bytes.
        read_list(|buffer: *mut u8, capacity, size| unsafe {
            sys::dc_save(self.0.as_ptr(), buffer.cast(), capacity, size)
        })
    }

    /// An engine that goes on exactly as the saved one would on the same machine.
    pub fn load(snapshot: &[u8]) -> Result<Self> {
        load(snapshot, Distance::default())
    }

    /// As [`load`](Self::load), for an engine that was built with this distance closure.
    pub fn load_with_distance(
        snapshot: &[u8],
        distance: impl Fn(&[f64], &[f64]) -> f64 + Send + Sync + 'static,
    ) -> Result<Self> {
        load(snapshot, Distance::new(distance))
    }
}

fn load(snapshot: &[u8], distance: Distance) -> Result<Engine> {
    let (bytes, size) = (snapshot.as_ptr().cast(), snapshot.len());
    let (function, user) = distance.for_c();
    let mut raw = ptr::null_mut();
    // SAFETY: the size is the slice's own, the handle keeps the closure, and its dimension is set
    // before anyone else sees it.
    let mut engine = unsafe {
        let status = sys::dc_load(bytes, size, function, user, &mut raw);
        check_with(status, || {
            sentence(|text, room| sys::dc_check_snapshot(bytes, size, function, text, room))
        })?;
        Engine(Handle::own(raw, 0, distance))
    };
    engine.0.dimension = engine.options()?.dimension;
    Ok(engine)
}
