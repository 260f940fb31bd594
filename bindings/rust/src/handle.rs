//! What engines, histories and plans share: ownership, callbacks, and updates whose lengths are checked.

use std::ffi::{c_char, c_void};
use std::ptr;
use std::sync::Arc;

use crate::callbacks::{Distance, Progress};
use crate::error::{check, check_length, check_with, text, Result};
use crate::sys::{self, dc_status};

/// The C functions that exist for every kind of handle.
pub(crate) struct Basics<R> {
    pub destroy: unsafe extern "C" fn(*mut R),
    pub last_error: unsafe extern "C" fn(*const R) -> *const c_char,
    pub set_progress: unsafe extern "C" fn(*mut R, sys::dc_progress_fn, *mut c_void) -> dc_status,
}

pub(crate) trait Raw: Sized {
    const BASICS: Basics<Self>;
}

/// Those that exist for engines and histories.
#[allow(clippy::type_complexity)]
pub(crate) struct Functions<R> {
    pub create: unsafe extern "C" fn(*const sys::dc_options, *mut *mut R) -> dc_status,
    pub update: unsafe extern "C" fn(
        *mut R,
        *const u64,
        usize,
        *const u64,
        *const f64,
        *const f64,
        usize,
    ) -> dc_status,
    pub add_sites:
        unsafe extern "C" fn(*mut R, *const u64, *const f64, *const f64, usize) -> dc_status,
    pub remove_sites: unsafe extern "C" fn(*mut R, *const u64, usize) -> dc_status,
}

pub(crate) trait Recorder: Raw {
    const C: Functions<Self>;
}

/// A live C handle, and the distance closure that it points at.
pub(crate) struct Owned<R: Raw> {
    raw: *mut R,
    pub distance: Distance,
}

// SAFETY: a C handle may be used and destroyed on any thread, and the closure is `Send`.
unsafe impl<R: Raw> Send for Owned<R> {}
// SAFETY: a `&Handle` reaches only const C calls, which may run together, and a `Sync` closure.
// Other shares reach only `dc_get_view`, which may run during any call.
unsafe impl<R: Raw> Sync for Owned<R> {}

impl<R: Raw> Owned<R> {
    pub fn as_ptr(&self) -> *const R {
        self.raw
    }
}

impl<R: Raw> Drop for Owned<R> {
    fn drop(&mut self) {
        // SAFETY: we own the handle, and no call is borrowing it.
        unsafe { (R::BASICS.destroy)(self.raw) }
    }
}

/// The one share in a C handle that may change it, and so call its progress closure.
pub(crate) struct Handle<R: Raw> {
    pub owned: Arc<Owned<R>>,
    pub dimension: usize,
    progress: Progress,
}

impl<R: Raw> Handle<R> {
    /// # Safety
    /// `raw` is live and has no other owner, and it calls no closure but `distance`. Its positions
    /// have `dimension` values, or `self.dimension` is set right before one crosses.
    pub unsafe fn own(raw: *mut R, dimension: usize, distance: Distance) -> Self {
        Self { owned: Arc::new(Owned { raw, distance }), dimension, progress: Progress::default() }
    }

    pub fn as_ptr(&self) -> *const R {
        self.owned.raw
    }

    pub fn as_mut_ptr(&mut self) -> *mut R {
        self.owned.raw
    }

    /// Makes a C call that needs the handle to itself.
    pub fn change(&mut self, call: impl FnOnce(*mut R) -> dc_status) -> Result<()> {
        let raw = self.as_mut_ptr();
        // SAFETY: the message is copied before the next call.
        check_with(call(raw), || unsafe { text((R::BASICS.last_error)(raw)) })
    }

    pub fn set_progress(&mut self, progress: Progress) -> Result<()> {
        let (function, user) = progress.for_c();
        // SAFETY: the closure is kept for as long as C can call it.
        self.change(|raw| unsafe { (R::BASICS.set_progress)(raw, function, user) })?;
        self.progress = progress;
        Ok(())
    }
}

impl<R: Recorder> Handle<R> {
    pub fn update(
        &mut self,
        delete: &[u64],
        insert: &[u64],
        positions: &[f64],
        weights: Option<&[f64]>,
    ) -> Result<()> {
        check_length("positions", positions, insert.len(), self.dimension)?;
        let weights = one_each("weights", weights, insert.len())?;
        // SAFETY: the lengths are checked.
        self.change(|raw| unsafe {
            (R::C.update)(
                raw,
                delete.as_ptr(),
                delete.len(),
                insert.as_ptr(),
                positions.as_ptr(),
                weights,
                insert.len(),
            )
        })
    }

    pub fn add_sites(
        &mut self,
        ids: &[u64],
        positions: &[f64],
        opening_costs: Option<&[f64]>,
    ) -> Result<()> {
        check_length("positions", positions, ids.len(), self.dimension)?;
        let costs = one_each("opening costs", opening_costs, ids.len())?;
        // SAFETY: the lengths are checked.
        self.change(|raw| unsafe {
            (R::C.add_sites)(raw, ids.as_ptr(), positions.as_ptr(), costs, ids.len())
        })
    }

    pub fn remove_sites(&mut self, ids: &[u64]) -> Result<()> {
        // SAFETY: the count is the slice's own.
        self.change(|raw| unsafe { (R::C.remove_sites)(raw, ids.as_ptr(), ids.len()) })
    }
}

/// The values, if there is one for each of `count` things, or null if there are none.
pub(crate) fn one_each(name: &str, values: Option<&[f64]>, count: usize) -> Result<*const f64> {
    let Some(values) = values else { return Ok(ptr::null()) };
    check_length(name, values, count, 1)?;
    Ok(values.as_ptr())
}

/// Reads two parallel lists, the second of `width` values an entry, as `dc_centers` gives them:
/// `call` gets null buffers to count, and then buffers with room for `capacity` entries.
pub(crate) fn read_lists<T: Clone + Default>(
    width: usize,
    call: impl Fn(*mut T, *mut f64, usize, &mut usize) -> dc_status,
) -> Result<(Vec<T>, Vec<f64>)> {
    let mut count = 0;
    check(call(ptr::null_mut(), ptr::null_mut(), 0, &mut count))?;
    let (mut first, mut second) = (vec![T::default(); count], vec![0.0; count * width]);
    if count > 0 {
        check(call(first.as_mut_ptr(), second.as_mut_ptr(), count, &mut count))?;
    }
    Ok((first, second))
}

/// As `read_lists`, for one list.
pub(crate) fn read_list<T: Clone + Default>(
    call: impl Fn(*mut T, usize, &mut usize) -> dc_status,
) -> Result<Vec<T>> {
    read_lists(0, |list, _, capacity, count| call(list, capacity, count)).map(|(list, _)| list)
}

/// As `read_lists`, for three lists of one value an entry.
pub(crate) fn read_triples<T: Copy + Default>(
    call: impl Fn(*mut u64, *mut T, *mut T, usize, &mut usize) -> dc_status,
) -> Result<impl Iterator<Item = (u64, T, T)>> {
    let mut count = 0;
    check(call(ptr::null_mut(), ptr::null_mut(), ptr::null_mut(), 0, &mut count))?;
    let (mut a, mut b, mut c) =
        (vec![0; count], vec![T::default(); count], vec![T::default(); count]);
    check(call(a.as_mut_ptr(), b.as_mut_ptr(), c.as_mut_ptr(), count, &mut count))?;
    Ok(a.into_iter().zip(b).zip(c).map(|((a, b), c)| (a, b, c)))
}
