package dyncluster

// #include <dyncluster.h>
import "C"

import "unsafe"

func uint64s(values []uint64) *C.uint64_t {
	return (*C.uint64_t)(unsafe.Pointer(unsafe.SliceData(values)))
}

func doubles(values []float64) *C.double { return (*C.double)(unsafe.SliceData(values)) }

func goDoubles(values *C.double, count int) []float64 {
	return unsafe.Slice((*float64)(values), count)
}

func length[T any](values []T) C.size_t { return C.size_t(len(values)) }

// flatten joins rows, each of which must have width values.
func flatten(what string, rows [][]float64, width int) ([]float64, error) {
	for i, row := range rows {
		if len(row) != width {
			return nil, invalid("the %s at index %d has %d values instead of %d", what, i, len(row), width)
		}
	}
	flat := make([]float64, 0, len(rows)*width)
	for _, row := range rows {
		flat = append(flat, row...)
	}
	return flat, nil
}

// split cuts flat into rows. Appending to one leaves the next alone.
func split(flat []float64, width int) [][]float64 {
	rows := make([][]float64, len(flat)/width)
	for i := range rows {
		rows[i] = flat[i*width : (i+1)*width : (i+1)*width]
	}
	return rows
}

// readLists reads two parallel lists, the second of width values an entry, as dc_centers gives
// them: call gets nil slices to count, and then slices of the right size to fill.
func readLists[T any](width int, call func([]T, []float64, *C.size_t) C.dc_status) ([]T, []float64, error) {
	var count C.size_t
	if err := check(call(nil, nil, &count)); err != nil || count == 0 {
		return nil, nil, err
	}
	first, second := make([]T, count), make([]float64, int(count)*width)
	if err := check(call(first, second, &count)); err != nil {
		return nil, nil, err
	}
	return first, second, nil
}

// readList is readLists for one list.
func readList[T any](call func([]T, *C.size_t) C.dc_status) ([]T, error) {
	list, _, err := readLists(0, func(list []T, _ []float64, count *C.size_t) C.dc_status {
		return call(list, count)
	})
	return list, err
}
