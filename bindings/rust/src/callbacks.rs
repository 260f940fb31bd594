//! Closures that C can call, and that no panic escapes from.

use std::any::Any;
use std::cell::Cell;
use std::ffi::c_void;
use std::ops::ControlFlow;
use std::panic::{catch_unwind, AssertUnwindSafe};
use std::sync::{Arc, Mutex, PoisonError};
use std::{ptr, slice};

use crate::sys;

type DistanceClosure = Box<dyn Fn(&[f64], &[f64]) -> f64 + Send + Sync>;
type ProgressClosure = Mutex<Box<dyn FnMut(u64) -> ControlFlow<()> + Send>>;

/// A distance closure or none. The `Arc` gives C a thin pointer that stays put when this moves.
#[derive(Clone, Default)]
pub(crate) struct Distance(Option<Arc<DistanceClosure>>);

impl Distance {
    pub fn new(closure: impl Fn(&[f64], &[f64]) -> f64 + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(Box::new(closure))))
    }

    /// A function and its `user`, valid while `self` or a clone lives.
    pub fn for_c(&self) -> (sys::dc_distance_fn, *mut c_void) {
        match &self.0 {
            Some(closure) => (Some(call_distance), user(closure)),
            None => (None, ptr::null_mut()),
        }
    }
}

/// A progress closure or none, held in the same way.
#[derive(Default)]
pub(crate) struct Progress(Option<Arc<ProgressClosure>>);

impl Progress {
    pub fn new(closure: impl FnMut(u64) -> ControlFlow<()> + Send + 'static) -> Self {
        Self(Some(Arc::new(Mutex::new(Box::new(closure)))))
    }

    /// A function and its `user`, valid while `self` lives.
    pub fn for_c(&self) -> (sys::dc_progress_fn, *mut c_void) {
        match &self.0 {
            Some(closure) => (Some(call_progress), user(closure)),
            None => (None, ptr::null_mut()),
        }
    }
}

fn user<T>(closure: &Arc<T>) -> *mut c_void {
    Arc::as_ptr(closure).cast_mut().cast()
}

unsafe extern "C" fn call_distance(
    point: *const f64,
    site: *const f64,
    dimension: usize,
    user: *mut c_void,
) -> f64 {
    // SAFETY: `user` comes from `Distance::for_c`, and each position has `dimension` values.
    let (closure, point, site) = unsafe {
        (
            &*user.cast::<DistanceClosure>(),
            slice::from_raw_parts(point, dimension),
            slice::from_raw_parts(site, dimension),
        )
    };
    contain(|| closure(point, site)).unwrap_or(f64::NAN)
}

unsafe extern "C" fn call_progress(work: u64, user: *mut c_void) -> i32 {
    // SAFETY: `user` comes from `Progress::for_c`.
    let closure = unsafe { &*user.cast::<ProgressClosure>() };
    let mut closure = closure.lock().unwrap_or_else(PoisonError::into_inner);
    i32::from(contain(|| closure(work).is_break()).unwrap_or(true))
}

thread_local! {
    // Several threads may be in `assign` on one engine, and each must get its own panic.
    static PANIC: Cell<Option<Box<dyn Any + Send>>> = const { Cell::new(None) };
}

/// Keeps a panic for `take_panic`. The caller must then make the C call fail.
fn contain<T>(body: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(body))
        .map_err(|payload| PANIC.try_with(|panic| panic.set(Some(payload))))
        .ok()
}

/// The message of the panic that failed the last C call on this thread, if one did.
pub(crate) fn take_panic() -> Option<String> {
    let payload = PANIC.try_with(Cell::take).ok()??;
    let literal = payload.downcast_ref::<&str>().copied();
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    Some(literal.or(formatted).unwrap_or("no message").to_owned())
}
