//! Options, on their way in and on their way out.

use std::mem::{size_of, MaybeUninit};
use std::{fmt, ptr, slice};

use crate::callbacks::Distance;
use crate::error::{check, check_length, check_with, sentence, Result};
use crate::handle::{Handle, Recorder};
use crate::{sys, Engine, History, Metric, Objective, Options};

/// Collects options, and makes an [`Engine`] or a [`History`] from them.
///
/// ```
/// use dyncluster::{Builder, Metric, Objective};
///
/// let engine = Builder::new(Objective::FacilityLocation, 2)
///     .metric(Metric::Haversine)
///     .opening_cost(500.0)
///     .build()?;
/// assert_eq!(engine.options()?.beta, 1.1);
/// # Ok::<(), dyncluster::Error>(())
/// ```
///
/// Maximal coverage, which is k-median with a radius and a penalty:
///
/// ```
/// use dyncluster::{Builder, Objective};
///
/// let mut engine = Builder::new(Objective::KMedian, 1).k(1).radius(5.0).penalty(1.0).build()?;
/// engine.update(&[], &[1, 2, 3, 4], &[0.0, 4.0, 8.0, 50.0], None)?;
/// assert_eq!(engine.centers()?[0].position, [4.0]);
/// assert_eq!(engine.stats()?.unserved, 1);
/// # Ok::<(), dyncluster::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Builder<'a> {
    pub(crate) options: Options<'a>,
    distance: Distance,
}

impl<'a> Builder<'a> {
    /// Starts from the defaults, for positions of `dimension` coordinates.
    pub fn new(objective: Objective, dimension: usize) -> Self {
        let defaults = sys::dc_options { objective: objective as i32, ..default_options() };
        let defaults = Options::from_c(&defaults).expect("the default choices never change");
        Self { options: Options { dimension, ..defaults }, distance: Distance::default() }
    }

    /// Takes distances from a table, given row after row. The dimension must be 1: a point's
    /// position is its row number and a site's is its column number, from 0.
    pub fn matrix(mut self, rows: usize, columns: usize, entries: &'a [f64]) -> Self {
        self.options.matrix = entries;
        self.options.matrix_rows = rows;
        self.options.matrix_columns = columns;
        self.metric(Metric::Matrix)
    }

    /// Takes distances from `distance(point, site)`, which must give the same answer for the same
    /// positions. If it panics, the call fails with [`ErrorKind::Callback`](crate::ErrorKind).
    ///
    /// ```
    /// use dyncluster::{Builder, Objective};
    ///
    /// let mut clock = Builder::new(Objective::KCenter, 1)
    ///     .k(1)
    ///     .distance(|a, b| (a[0] - b[0]).abs().min(24.0 - (a[0] - b[0]).abs()))
    ///     .build()?;
    /// clock.update(&[], &[1, 2], &[23.0, 1.0], None)?;
    /// assert_eq!(clock.stats()?.cost, 2.0);
    /// # Ok::<(), dyncluster::Error>(())
    /// ```
    pub fn distance(
        mut self,
        distance: impl Fn(&[f64], &[f64]) -> f64 + Send + Sync + 'static,
    ) -> Self {
        self.distance = Distance::new(distance);
        self.metric(Metric::Callback)
    }

    /// Makes an engine with no points.
    pub fn build(&self) -> Result<Engine> {
        self.create().map(Engine)
    }

    /// Makes an empty history. It takes the options that state the problem, and ignores those that
    /// tune an engine. It allows no outliers, and cannot forget.
    pub fn build_history(&self) -> Result<History> {
        let defaults = Self::new(self.options.objective, self.options.dimension).options;
        Self { options: self.options.for_history(&defaults)?, ..self.clone() }.create().map(History)
    }

    fn create<R: Recorder>(&self) -> Result<Handle<R>> {
        let options = self.for_c()?;
        let mut raw = ptr::null_mut();
        // SAFETY: `options` points into `self`. The handle copies the matrix and keeps the closure.
        unsafe {
            let status = (R::C.create)(&options, &mut raw);
            check_with(status, || {
                sentence(|text, room| sys::dc_check_options(&options, text, room))
            })?;
            Ok(Handle::own(raw, self.options.dimension, self.distance.clone()))
        }
    }

    fn for_c(&self) -> Result<sys::dc_options> {
        let ours = &self.options;
        check_length("matrix", ours.matrix, ours.matrix_rows, ours.matrix_columns)?;
        let (distance, user) = self.distance.for_c();
        Ok(sys::dc_options {
            matrix: ours.matrix.as_ptr(),
            matrix_rows: ours.matrix_rows,
            matrix_columns: ours.matrix_columns,
            distance,
            user,
            ..ours.to_c()
        })
    }
}

impl fmt::Debug for Builder<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Builder").field(&self.options).finish()
    }
}

impl Engine {
    /// The options in force.
    pub fn options(&self) -> Result<Options<'_>> {
        let mut theirs = default_options();
        // SAFETY: the size is the struct's own.
        check(unsafe {
            sys::dc_get_options(self.0.as_ptr(), &mut theirs, size_of::<sys::dc_options>())
        })?;
        let (matrix, matrix_rows, matrix_columns) = if theirs.metric == sys::DC_MATRIX {
            let (rows, columns) = (theirs.matrix_rows, theirs.matrix_columns);
            // SAFETY: only a call that takes `&mut self` changes or frees the engine's copy.
            (unsafe { slice::from_raw_parts(theirs.matrix, rows * columns) }, rows, columns)
        } else {
            Default::default()
        };
        Ok(Options { matrix, matrix_rows, matrix_columns, ..Options::from_c(&theirs)? })
    }
}

/// What does not fit is past the library's limits as well, and gets its message.
pub(crate) fn narrow(count: usize) -> u32 {
    u32::try_from(count).unwrap_or(u32::MAX)
}

pub(crate) fn default_options() -> sys::dc_options {
    let mut options = MaybeUninit::<sys::dc_options>::uninit();
    // SAFETY: the call fills every byte of the size that it is given.
    unsafe {
        sys::dc_options_init(options.as_mut_ptr(), size_of::<sys::dc_options>());
        options.assume_init()
    }
}
