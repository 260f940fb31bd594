//! Who is served by whom.

use std::ffi::c_char;

use crate::error::{check_length, check_with, invalid, sentence, ErrorKind, Result};
use crate::handle::{read_list, read_triples};
use crate::sys::{self, dc_engine, dc_status};
use crate::Engine;

/// The nearest center of a position.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Assignment {
    /// The center's label.
    pub label: u64,
    /// How far away it is, whatever the point pays. Infinite where there is no route.
    pub distance: f64,
}

/// What a center serves.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cluster {
    /// The center's label.
    pub label: u64,
    /// The number of its points.
    pub count: u64,
    /// Their weight.
    pub weight: f64,
    /// What they pay, plus its opening cost. For k-center, the most that one pays which is no
    /// outlier.
    pub cost: f64,
}

/// A point whose center changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reassignment {
    /// The point's id.
    pub id: u64,
    /// Its center's label before the step, unless the step inserted it.
    pub from: Option<u64>,
    /// Its center's label after the step, unless the step deleted it.
    pub to: Option<u64>,
}

/// `dc_assign` or one of its kin, and the function that says why it refused.
type Find<T> =
    unsafe extern "C" fn(*const dc_engine, *const T, usize, *mut u64, *mut f64) -> dc_status;
type Explain<T> =
    unsafe extern "C" fn(*const dc_engine, *const T, usize, *mut c_char, usize) -> dc_status;

impl Engine {
    /// The nearest center of each position, with ties to the lowest label.
    ///
    /// ```
    /// # let mut engine = dyncluster::Builder::new(dyncluster::Objective::KMedian, 2).k(1).build()?;
    /// engine.insert(7, &[0.0, 0.0])?;
    /// let nearest = engine.assign(&[3.0, 4.0])?[0];
    /// assert_eq!(nearest.distance, 5.0);
    /// assert_eq!(engine.center_origin(nearest.label)?, 7);
    /// # Ok::<(), dyncluster::Error>(())
    /// ```
    pub fn assign(&self, positions: &[f64]) -> Result<Vec<Assignment>> {
        let count = positions.len().div_ceil(self.0.dimension);
        check_length("positions", positions, count, self.0.dimension)?;
        // SAFETY: the length is checked.
        unsafe { self.nearest(sys::dc_assign, sys::dc_check_positions, positions, count) }
    }

    /// As [`assign`](Self::assign), for live points by id.
    pub fn center_of(&self, ids: &[u64]) -> Result<Vec<Assignment>> {
        // SAFETY: the count is the slice's own.
        unsafe { self.nearest(sys::dc_center_of, sys::dc_check_ids, ids, ids.len()) }
    }

    /// # Safety
    /// `asked` holds `count` of whatever the two functions take.
    pub(crate) unsafe fn nearest<T>(
        &self,
        find: Find<T>,
        explain: Explain<T>,
        asked: &[T],
        count: usize,
    ) -> Result<Vec<Assignment>> {
        let (mut labels, mut distances) = (vec![0; count], vec![0.0; count]);
        let (engine, asked) = (self.0.as_ptr(), asked.as_ptr());
        // SAFETY: all three arrays hold `count` entries.
        unsafe {
            let status = find(engine, asked, count, labels.as_mut_ptr(), distances.as_mut_ptr());
            check_with(status, || {
                sentence(|text, room| explain(engine, asked, count, text, room))
            })?;
        }
        let pairs = labels.into_iter().zip(distances);
        Ok(pairs.map(|(label, distance)| Assignment { label, distance }).collect())
    }

    /// The ids of an open center's points, in ascending order.
    pub fn members(&self, label: u64) -> Result<Vec<u64>> {
        // SAFETY: the buffer has room for `capacity` ids.
        read_list(|ids, capacity, count| unsafe {
            sys::dc_members(self.0.as_ptr(), label, ids, capacity, count)
        })
    }

    /// What each open center serves, in label order.
    pub fn clusters(&self) -> Result<Vec<Cluster>> {
        // SAFETY: the buffers have room for `capacity` centers.
        let totals = read_triples(|counts, weights, costs, capacity, count| unsafe {
            sys::dc_clusters(self.0.as_ptr(), counts, weights, costs, capacity, count)
        })?;
        let labels = self.centers()?.into_iter().map(|center| center.label);
        let cluster = |(label, (count, weight, cost))| Cluster { label, count, weight, cost };
        Ok(labels.zip(totals).map(cluster).collect())
    }

    /// Turns [`reassigned`](Self::reassigned) on or off. It is no step. Turning it on lists every
    /// live point as new.
    pub fn track_reassignments(&mut self, on: bool) -> Result<()> {
        // SAFETY: the engine is live.
        self.0.change(|raw| unsafe { sys::dc_track_reassignments(raw, on.into()) })
    }

    /// The points whose center changed in the last step, by ascending id.
    ///
    /// ```
    /// # let mut engine = dyncluster::Builder::new(dyncluster::Objective::KMedian, 1).k(2).build()?;
    /// engine.update(&[], &[1, 2], &[0.0, 50.0], None)?;
    /// engine.track_reassignments(true)?;
    /// engine.insert(3, &[1.0])?;
    /// let moved = engine.reassigned()?;
    /// assert_eq!((moved.len(), moved[0].id, moved[0].from), (1, 3, None));
    /// assert_eq!(moved[0].to, Some(engine.center_of(&[1])?[0].label));
    /// # Ok::<(), dyncluster::Error>(())
    /// ```
    pub fn reassigned(&self) -> Result<Vec<Reassignment>> {
        // SAFETY: the buffers have room for `capacity` points.
        let entries = read_triples(|ids, from, to, capacity, count| unsafe {
            sys::dc_reassigned(self.0.as_ptr(), ids, from, to, capacity, count)
        })
        .map_err(|error| match error.kind() {
            ErrorKind::InvalidArgument => invalid("call track_reassignments(true) first"),
            _ => error,
        })?;
        let label = |label| (label != 0).then_some(label);
        Ok(entries
            .map(|(id, from, to)| Reassignment { id, from: label(from), to: label(to) })
            .collect())
    }
}
