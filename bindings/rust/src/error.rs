//! Statuses and messages, as errors.

use std::ffi::{c_char, CStr};
use std::fmt;

use crate::choices::c_enum;
use crate::{callbacks, sys};

/// The result of a call into the library. A call that fails has changed nothing.
pub type Result<T, E = Error> = std::result::Result<T, E>;

c_enum! {
    /// The kind of an [`Error`].
    ErrorKind {
        /// An option, position, weight, cost or length is not allowed.
        InvalidArgument = DC_ERR_INVALID_ARGUMENT,
        /// An id is in use, or appears twice in one list.
        DuplicateId = DC_ERR_DUPLICATE_ID,
        /// No point, site or open center has this id or label.
        UnknownId = DC_ERR_UNKNOWN_ID,
        /// A buffer was too small. This crate sizes its own, so it should not occur.
        BufferTooSmall = DC_ERR_BUFFER_TOO_SMALL,
        /// The C library could not allocate.
        OutOfMemory = DC_ERR_OUT_OF_MEMORY,
        /// No site or center can serve the points, or more than k sites would be pinned.
        Infeasible = DC_ERR_INFEASIBLE,
        /// Past one of the `MAX_` limits, or a cost too large for an `f64`.
        Limit = DC_ERR_LIMIT,
        /// A callback panicked, or a distance was negative, NaN, or infinite with no penalty.
        Callback = DC_ERR_CALLBACK,
        /// The snapshot is truncated, damaged or from a newer release.
        BadSnapshot = DC_ERR_BAD_SNAPSHOT,
        /// A fault in the library, or a status that this crate does not know.
        Internal = DC_ERR_INTERNAL,
        /// The progress callback asked to stop.
        Cancelled = DC_ERR_CANCELLED,
        /// A callback called its own engine.
        Busy = DC_ERR_BUSY,
        /// This needs GLPK, which the C library was built without.
        Unsupported = DC_ERR_UNSUPPORTED,
        /// The plan no longer fits the engine.
        Stale = DC_ERR_STALE,
    }
}

/// Why a call failed. It displays as the library's message.
///
/// ```
/// use dyncluster::{Builder, ErrorKind, Objective};
///
/// let mut engine = Builder::new(Objective::KCenter, 1).k(2).build()?;
/// let error = engine.delete(42).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::UnknownId);
/// assert!(error.to_string().contains("id 42"));
/// # Ok::<(), dyncluster::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: String) -> Self {
        Self { kind, message }
    }

    /// What kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

pub(crate) fn invalid(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::InvalidArgument, message.into())
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// For a call that has no message beyond its status.
pub(crate) fn check(status: sys::dc_status) -> Result<()> {
    check_with(status, String::new)
}

/// `explain` runs only on failure, and may return nothing.
pub(crate) fn check_with(status: sys::dc_status, explain: impl FnOnce() -> String) -> Result<()> {
    if status == sys::DC_OK {
        return Ok(());
    }
    if let Some(panic) = callbacks::take_panic() {
        return Err(Error::new(ErrorKind::Callback, format!("a callback panicked: {panic}")));
    }
    let mut message = explain();
    if message.is_empty() {
        // SAFETY: the string is static.
        message = unsafe { text(sys::dc_status_string(status)) };
    }
    let kind = ErrorKind::from_code(status).unwrap_or(ErrorKind::Internal);
    Err(Error::new(kind, message))
}

const SENTENCE_CAPACITY: usize = 512;

/// The sentence that one of the `dc_check_` functions writes, given a buffer and its capacity.
pub(crate) fn sentence(write: impl FnOnce(*mut c_char, usize) -> sys::dc_status) -> String {
    let mut buffer = [0; SENTENCE_CAPACITY];
    write(buffer.as_mut_ptr(), buffer.len());
    // SAFETY: the buffer started as zeros, and the library terminates what it writes.
    unsafe { text(buffer.as_ptr()) }
}

/// For a call that writes its own message, given a buffer and its capacity.
pub(crate) fn check_explained(
    call: impl FnOnce(*mut c_char, usize) -> sys::dc_status,
) -> Result<()> {
    let mut buffer = [0; SENTENCE_CAPACITY];
    // SAFETY: as in `sentence`.
    check_with(call(buffer.as_mut_ptr(), buffer.len()), || unsafe { text(buffer.as_ptr()) })
}

/// # Safety
/// `string` is null or terminated.
pub(crate) unsafe fn text(string: *const c_char) -> String {
    if string.is_null() {
        return String::new();
    }
    // SAFETY: the caller's promise.
    unsafe { CStr::from_ptr(string) }.to_string_lossy().into_owned()
}

/// Fails unless `values` holds `each` values for each of `count` things.
pub(crate) fn check_length(name: &str, values: &[f64], count: usize, each: usize) -> Result<()> {
    if count.checked_mul(each) == Some(values.len()) {
        return Ok(());
    }
    Err(invalid(format!("{name}: got {} values, but need {count} times {each}", values.len())))
}
