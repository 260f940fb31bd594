//! Reading an engine.

use std::mem::size_of;

use crate::error::{check, Result};
use crate::handle::{read_list, read_lists};
use crate::{sys, Engine, Stats};

/// An open center.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Center {
    /// 1, 2, 3, ... in order of opening. It stays while the center is open, and is never reused.
    pub label: u64,
    /// Where it is.
    pub position: Vec<f64>,
}

/// What an engine has used. Unlike the stats, it differs between an engine and its restored copy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Usage {
    /// Kept between calls, counted from the large arrays.
    pub bytes: u64,
    /// Done by updates since the engine was built or loaded.
    pub work: u64,
}

/// Reads labels and positions from `dc_centers` or one of its kin.
pub(crate) fn read_centers(
    dimension: usize,
    call: impl Fn(*mut u64, *mut f64, usize, &mut usize) -> sys::dc_status,
) -> Result<Vec<Center>> {
    let (labels, positions) = read_lists(dimension, call)?;
    let pairs = labels.into_iter().zip(positions.chunks_exact(dimension).map(<[f64]>::to_vec));
    Ok(pairs.map(|(label, position)| Center { label, position }).collect())
}

impl Engine {
    /// The open centers, in label order.
    pub fn centers(&self) -> Result<Vec<Center>> {
        // SAFETY: the buffers have room for `capacity` centers.
        read_centers(self.0.dimension, |labels, positions, capacity, count| unsafe {
            sys::dc_centers(self.0.as_ptr(), labels, positions, capacity, count)
        })
    }

    /// The id of the declared site, or of the point, at which this open center opened.
    pub fn center_origin(&self, label: u64) -> Result<u64> {
        let mut id = 0;
        // SAFETY: the engine is live.
        check(unsafe { sys::dc_center_origin(self.0.as_ptr(), label, &mut id) })?;
        Ok(id)
    }

    /// The labels that the last step opened.
    pub fn opened(&self) -> Result<Vec<u64>> {
        // SAFETY: the buffer has room for `capacity` labels.
        read_list(|labels, capacity, count| unsafe {
            sys::dc_opened(self.0.as_ptr(), labels, capacity, count)
        })
    }

    /// The labels that the last step closed.
    pub fn closed(&self) -> Result<Vec<u64>> {
        // SAFETY: the buffer has room for `capacity` labels.
        read_list(|labels, capacity, count| unsafe {
            sys::dc_closed(self.0.as_ptr(), labels, capacity, count)
        })
    }

    /// Openings plus closings so far.
    pub fn recourse(&self) -> u64 {
        // SAFETY: the engine is live.
        unsafe { sys::dc_recourse(self.0.as_ptr()) }
    }

    /// The cost, its lower bound, and counts.
    pub fn stats(&self) -> Result<Stats> {
        let mut stats = sys::dc_stats::default();
        // SAFETY: the size is the struct's own.
        check(unsafe {
            sys::dc_get_stats(self.0.as_ptr(), &mut stats, size_of::<sys::dc_stats>())
        })?;
        Stats::from_c(&stats)
    }

    /// The memory kept and the work done.
    pub fn usage(&self) -> Result<Usage> {
        let (mut bytes, mut work) = (0, 0);
        // SAFETY: the engine is live.
        check(unsafe { sys::dc_get_usage(self.0.as_ptr(), &mut bytes, &mut work) })?;
        Ok(Usage { bytes, work })
    }
}
