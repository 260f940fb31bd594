//! Reading an engine.

use std::mem::size_of;

use crate::error::{check, Result};
use crate::handle::{read_list, read_lists};
use crate::{sys, Engine, Proof};

/// An open center.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Center {
    /// 1, 2, 3, ... in order of opening. It stays while the center is open, and is never reused.
    pub label: u64,
    /// Where it is.
    pub position: Vec<f64>,
}

/// How an engine stands after its last step.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stats {
    /// What `lower_bound` proves.
    pub proof: Proof,
    /// Live points.
    pub points: u64,
    /// Sites available now.
    pub sites: u64,
    /// Open centers.
    pub centers: u64,
    /// Successful calls that changed the input.
    pub steps: u64,
    /// Openings plus closings so far.
    pub recourse: u64,
    /// Of the open centers on the live points, opening costs included.
    pub cost: f64,
    /// On the best cost over the sites available now.
    pub lower_bound: f64,
    /// The factor aimed at: beta, or the competitive strategy's bound.
    pub guarantee: f64,
    /// How far the competitive strategy's fractional solution has moved.
    pub fractional_recourse: f64,
    /// The points that pay the penalty.
    pub unserved: u64,
}

impl Engine {
    /// The open centers, in label order.
    pub fn centers(&self) -> Result<Vec<Center>> {
        let dimension = self.0.dimension;
        // SAFETY: the buffers have room for `capacity` centers.
        let (labels, positions) =
            read_lists(dimension, |labels, positions, capacity, count| unsafe {
                sys::dc_centers(self.0.as_ptr(), labels, positions, capacity, count)
            })?;
        let positions = positions.chunks_exact(dimension).map(<[f64]>::to_vec);
        let pairs = labels.into_iter().zip(positions);
        Ok(pairs.map(|(label, position)| Center { label, position }).collect())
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
        Ok(Stats {
            proof: Proof::from_code(stats.proof)?,
            points: stats.points,
            sites: stats.sites,
            centers: stats.centers,
            steps: stats.steps,
            recourse: stats.recourse,
            cost: stats.cost,
            lower_bound: stats.lower_bound,
            guarantee: stats.guarantee,
            fractional_recourse: stats.fractional_recourse,
            unserved: stats.unserved,
        })
    }
}
