package dyncluster

// #include <dyncluster.h>
import "C"

// ExtendMatrix appends rows and columns to Options.Matrix, so that new points and sites can name
// them. It is no step.
//
// Each of rows is a whole row of the new width. columns has the new entries of each old row. It may
// be nil if there are none, or where the matrix must be square, to mirror the new rows. New columns
// move every entry, so add many at a time.
func (e *Engine) ExtendMatrix(rows, columns [][]float64) error {
	return e.handle.exclusive(func(n *native) error {
		height, width, err := n.matrixShape()
		if err != nil {
			return err
		}
		var added int
		var flatColumns []float64
		switch {
		case columns == nil && len(rows) > 0:
			added = max(len(rows[0])-width, 0)
		case columns != nil && len(columns) != height:
			return invalid("got new entries for %d rows, but the matrix has %d", len(columns), height)
		case columns != nil:
			added = len(columns[0])
			if flatColumns, err = flatten("list of new entries", columns, added); err != nil {
				return err
			}
		}
		flatRows, err := flatten("row", rows, width+added)
		if err != nil {
			return err
		}
		return n.checkChange(C.dc_extend_matrix(n.engine, doubles(flatRows), length(rows), doubles(flatColumns), C.size_t(added)))
	})
}

// AssignRows is [Engine.Assign] for rows that are not in the matrix.
func (e *Engine) AssignRows(rows ...[]float64) ([]Assignment, error) {
	return read(&e.handle, func(n *native) ([]Assignment, error) {
		_, width, err := n.matrixShape()
		if err != nil {
			return nil, err
		}
		flat, err := flatten("row", rows, width)
		if err != nil {
			return nil, err
		}
		return nearest(len(rows), func(labels *C.uint64_t, distances *C.double) C.dc_status {
			return C.dc_assign_rows(n.engine, doubles(flat), length(rows), labels, distances)
		}, func(message *C.char, capacity C.size_t) {
			C.dc_check_rows(n.engine, doubles(flat), length(rows), message, capacity)
		})
	})
}

func (n *native) matrixShape() (height, width int, err error) {
	c, err := n.options()
	if err == nil && Metric(c.metric) != Matrix {
		err = invalid("rows need an engine that was made with a Matrix")
	}
	return int(c.matrix_rows), int(c.matrix_columns), err
}
