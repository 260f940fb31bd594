//! What only an engine with a distance matrix can do.

use std::ptr;

use crate::error::{check_length, invalid, Result};
use crate::{sys, Assignment, Engine, Metric};

impl Engine {
    /// Appends rows and columns to the matrix, so that new points and sites can name them. It is no
    /// step.
    ///
    /// `rows` holds `row_count` whole rows of the new width. `columns` holds the `column_count` new
    /// entries of each old row, row after row. Where the matrix must be square, `None` mirrors the
    /// new rows. New columns move every entry, so add many at a time.
    ///
    /// ```
    /// use dyncluster::{Builder, Objective};
    ///
    /// let minutes = [0.0, 3.0, 3.0, 0.0];
    /// let mut engine = Builder::new(Objective::KMedian, 1).k(1).matrix(2, 2, &minutes).build()?;
    /// engine.extend_matrix(1, &[4.0, 5.0, 0.0], 1, None)?;
    /// engine.update(&[], &[0, 1, 2], &[0.0, 1.0, 2.0], None)?;
    /// assert_eq!(engine.stats()?.cost, 7.0);
    /// assert_eq!(engine.assign_rows(&[6.0, 1.0, 2.0])?[0].distance, 6.0);
    /// # Ok::<(), dyncluster::Error>(())
    /// ```
    pub fn extend_matrix(
        &mut self,
        row_count: usize,
        rows: &[f64],
        column_count: usize,
        columns: Option<&[f64]>,
    ) -> Result<()> {
        let (height, width) = self.matrix_shape()?;
        check_length("rows", rows, row_count, width.saturating_add(column_count))?;
        if let Some(given) = columns {
            check_length("columns", given, height, column_count)?;
        }
        let columns = columns.map_or(ptr::null(), <[f64]>::as_ptr);
        // SAFETY: the lengths are checked.
        self.0.change(|raw| unsafe {
            sys::dc_extend_matrix(raw, rows.as_ptr(), row_count, columns, column_count)
        })
    }

    /// As [`assign`](Self::assign), for rows that are not in the matrix, one after another.
    pub fn assign_rows(&self, rows: &[f64]) -> Result<Vec<Assignment>> {
        let (_, width) = self.matrix_shape()?;
        let count = rows.len().div_ceil(width);
        check_length("rows", rows, count, width)?;
        // SAFETY: the length is checked.
        unsafe { self.nearest(sys::dc_assign_rows, sys::dc_check_rows, rows, count) }
    }

    fn matrix_shape(&self) -> Result<(usize, usize)> {
        let options = self.options()?;
        match options.metric {
            Metric::Matrix => Ok((options.matrix_rows, options.matrix_columns)),
            _ => Err(invalid("rows need an engine that was built with a matrix")),
        }
    }
}
