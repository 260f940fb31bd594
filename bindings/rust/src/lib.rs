#![doc = include_str!("../README.md")]

mod builder;
mod callbacks;
mod choices;
mod engine;
mod error;
#[rustfmt::skip]
mod fields;
mod handle;
mod history;
mod matrix;
mod plan;
mod results;
mod service;
mod snapshot;
#[rustfmt::skip]
mod sys;
mod view;

pub use builder::Builder;
pub use choices::{LastMove, Metric, Objective, Proof, Sites, Strategy};
pub use engine::Engine;
pub use error::{Error, ErrorKind, Result};
pub use fields::{Options, Stats};
pub use history::{History, Offline, OfflineStep};
pub use plan::{Plan, PlanCosts, PlannedCenter};
pub use results::{Center, Usage};
pub use service::{Assignment, Cluster, Reassignment};
pub use view::{View, Viewer};

/// The most coordinates in a position.
pub const MAX_DIMENSION: usize = sys::DC_MAX_DIMENSION as usize;
/// The largest k.
pub const MAX_K: usize = sys::DC_MAX_K as usize;
/// The most live points, declared sites, or entries in one list.
pub const MAX_COUNT: usize = sys::DC_MAX_COUNT as usize;
/// The most entries in a distance matrix.
pub const MAX_MATRIX_ENTRIES: usize = sys::DC_MAX_MATRIX_ENTRIES as usize;

/// "MAJOR.MINOR.PATCH" of the C library that is loaded.
pub fn version() -> String {
    // SAFETY: the string is static.
    unsafe { error::text(sys::dc_version()) }
}
