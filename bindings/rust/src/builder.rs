//! Options, on their way in and on their way out.

use std::mem::{size_of, MaybeUninit};
use std::{fmt, ptr, slice};

use crate::callbacks::Distance;
use crate::error::{check, check_length, check_with, invalid, sentence, Result};
use crate::handle::{Handle, Raw};
use crate::{sys, Engine, History, Metric, Objective, Sites, Strategy};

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
#[derive(Clone)]
#[must_use]
pub struct Builder<'a> {
    options: Options<'a>,
    distance: Distance,
}

/// The options of an engine. [`Builder`]'s methods of the same names describe them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Options<'a> {
    pub objective: Objective,
    pub strategy: Strategy,
    pub metric: Metric,
    pub sites: Sites,
    pub dimension: usize,
    pub k: usize,
    pub proof_limit: usize,
    pub beta: f64,
    pub epsilon: f64,
    pub opening_cost: f64,
    pub seed: u64,
    /// Row after row. Empty unless the metric is [`Metric::Matrix`].
    pub matrix: &'a [f64],
    pub matrix_rows: usize,
    pub matrix_columns: usize,
    pub move_cost: f64,
    pub penalty: f64,
    pub radius: f64,
    pub outliers: usize,
}

impl<'a> Builder<'a> {
    /// Starts from the defaults, for positions of `dimension` coordinates.
    pub fn new(objective: Objective, dimension: usize) -> Self {
        let defaults = default_options();
        let options = Options {
            objective,
            strategy: Strategy::Certified,
            metric: Metric::Euclidean,
            sites: Sites::Seen,
            dimension,
            k: 0,
            proof_limit: defaults.proof_limit as usize,
            beta: defaults.beta,
            epsilon: defaults.epsilon,
            opening_cost: defaults.opening_cost,
            seed: defaults.seed,
            matrix: &[],
            matrix_rows: 0,
            matrix_columns: 0,
            move_cost: 0.0,
            penalty: 0.0,
            radius: 0.0,
            outliers: 0,
        };
        Self { options, distance: Distance::default() }
    }

    /// The number of centers. Required for k-center and k-median.
    pub fn k(mut self, k: usize) -> Self {
        self.options.k = k;
        self
    }

    /// [`Strategy::Certified`] by default.
    pub fn strategy(mut self, strategy: Strategy) -> Self {
        self.options.strategy = strategy;
        self
    }

    /// [`Metric::Euclidean`] by default.
    pub fn metric(mut self, metric: Metric) -> Self {
        self.options.metric = metric;
        self
    }

    /// [`Sites::Seen`] by default.
    pub fn sites(mut self, sites: Sites) -> Self {
        self.options.sites = sites;
        self
    }

    /// Past this many points the lower bound may be an estimate. `usize::MAX` means never.
    pub fn proof_limit(mut self, points: usize) -> Self {
        self.options.proof_limit = points;
        self
    }

    /// How far above the optimum the cost may go before centers move. At least 1.
    pub fn beta(mut self, beta: f64) -> Self {
        self.options.beta = beta;
        self
    }

    /// The slack of the competitive and hybrid strategies: above 0, and at most 1 (k-center: 0.5).
    pub fn epsilon(mut self, epsilon: f64) -> Self {
        self.options.epsilon = epsilon;
        self
    }

    /// What facility location pays for a center whose site has no cost of its own.
    pub fn opening_cost(mut self, cost: f64) -> Self {
        self.options.opening_cost = cost;
        self
    }

    /// The price of one opening or closing. The certified strategy then aims at the least sum of
    /// the steps' costs plus this times the recourse. Beta stays the ceiling on any one step, so
    /// raise it too.
    pub fn move_cost(mut self, price: f64) -> Self {
        self.options.move_cost = price;
        self
    }

    /// The most that a point pays for each unit of weight, or 0 for no limit. With it, a matrix or
    /// a closure may give infinity for no route.
    pub fn penalty(mut self, penalty: f64) -> Self {
        self.options.penalty = penalty;
        self
    }

    /// A point this near a center pays nothing, and any other pays the [penalty](Self::penalty).
    /// So k-median becomes maximal coverage, and facility location set cover. Certified only.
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
    pub fn radius(mut self, radius: f64) -> Self {
        self.options.radius = radius;
        self
    }

    /// How many of the farthest points certified k-center leaves out of its cost.
    pub fn outliers(mut self, count: usize) -> Self {
        self.options.outliers = count;
        self
    }

    /// The same seed and calls give the same results.
    pub fn seed(mut self, seed: u64) -> Self {
        self.options.seed = seed;
        self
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

    /// Makes an empty history. Strategy, beta, epsilon, proof limit, seed and move cost play no
    /// part in it, and it allows no outliers.
    pub fn build_history(&self) -> Result<History> {
        if self.options.outliers > 0 {
            return Err(invalid("a history allows no outliers"));
        }
        // The three are reset so that no message blames them.
        self.clone().strategy(Strategy::Certified).beta(1.0).move_cost(0.0).create().map(History)
    }

    fn create<R: Raw>(&self) -> Result<Handle<R>> {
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
            size: size_of::<sys::dc_options>() as u32,
            objective: ours.objective as i32,
            strategy: ours.strategy as i32,
            metric: ours.metric as i32,
            sites: ours.sites as i32,
            dimension: narrow(ours.dimension),
            k: narrow(ours.k),
            proof_limit: narrow(ours.proof_limit),
            beta: ours.beta,
            epsilon: ours.epsilon,
            opening_cost: ours.opening_cost,
            seed: ours.seed,
            matrix: ours.matrix.as_ptr(),
            matrix_rows: ours.matrix_rows,
            matrix_columns: ours.matrix_columns,
            distance,
            user,
            move_cost: ours.move_cost,
            penalty: ours.penalty,
            radius: ours.radius,
            outliers: ours.outliers as u64,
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
        Ok(Options {
            objective: Objective::from_code(theirs.objective)?,
            strategy: Strategy::from_code(theirs.strategy)?,
            metric: Metric::from_code(theirs.metric)?,
            sites: Sites::from_code(theirs.sites)?,
            dimension: theirs.dimension as usize,
            k: theirs.k as usize,
            proof_limit: theirs.proof_limit as usize,
            beta: theirs.beta,
            epsilon: theirs.epsilon,
            opening_cost: theirs.opening_cost,
            seed: theirs.seed,
            matrix,
            matrix_rows,
            matrix_columns,
            move_cost: theirs.move_cost,
            penalty: theirs.penalty,
            radius: theirs.radius,
            outliers: theirs.outliers as usize,
        })
    }
}

/// What does not fit is past the library's limits as well, and gets its message.
pub(crate) fn narrow(count: usize) -> u32 {
    u32::try_from(count).unwrap_or(u32::MAX)
}

fn default_options() -> sys::dc_options {
    let mut options = MaybeUninit::<sys::dc_options>::uninit();
    // SAFETY: the call fills every byte of the size that it is given.
    unsafe {
        sys::dc_options_init(options.as_mut_ptr(), size_of::<sys::dc_options>());
        options.assume_init()
    }
}
