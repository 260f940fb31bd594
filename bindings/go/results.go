package dyncluster

// #include <dyncluster.h>
import "C"

// A Center is open at a position.
type Center struct {
	// 1, 2, 3, ... in order of opening. It stays while the center is open, and is never reused.
	Label    uint64
	Position []float64
}

// Stats say how an engine stands after its last step. [FullStats] has every figure.
type Stats struct {
	Proof              Proof
	Points             int     // live
	Sites              int     // available now
	Centers            int     // open
	Steps              uint64  // successful calls that changed the input
	Recourse           uint64  // openings plus closings so far
	Cost               float64 // of the open centers on the live points, opening costs included
	LowerBound         float64 // on the best cost over the sites available now
	Guarantee          float64 // the factor aimed at: Beta, or the competitive strategy's bound
	FractionalRecourse float64 // Competitive and Hybrid only
}

// Usage is what an engine has used. Unlike the stats, it differs between an engine and its restored
// copy.
type Usage struct {
	Bytes uint64 // kept between calls, counted from the large arrays
	Work  uint64 // done by updates since the engine was made or loaded

	_ struct{} // literals must name their fields, so that more can be added
}

// Centers returns the open centers as of the last step that has finished, in label order. It does
// not wait for an update on another goroutine.
func (e *Engine) Centers() ([]Center, error) {
	if e.handle.insideCallback() {
		return nil, newError(C.DC_ERR_BUSY, "")
	}
	return viewing(&e.handle, share.centers)
}

// readCenters reads labels and positions from dc_centers or one of its kin.
func readCenters(dimension int, call func([]uint64, []float64, *C.size_t) C.dc_status) ([]Center, error) {
	labels, flat, err := readLists(dimension, call)
	centers := make([]Center, len(labels))
	for i, position := range split(flat, dimension) {
		centers[i] = Center{labels[i], position}
	}
	return centers, err
}

// CenterOrigin returns the id of the declared site, or of the point, at which an open center opened.
func (e *Engine) CenterOrigin(label uint64) (uint64, error) {
	return read(&e.handle, func(n *native) (uint64, error) {
		var id C.uint64_t
		err := check(C.dc_center_origin(n.engine, C.uint64_t(label), &id))
		return uint64(id), err
	})
}

// Changes returns the labels that the last step opened, and those that it closed. That may be
// another goroutine's step: with several writers, use [Engine.Reporting].
func (e *Engine) Changes() (opened, closed []uint64, err error) {
	closed, err = read(&e.handle, func(n *native) ([]uint64, error) {
		opened, err = readList(func(labels []uint64, count *C.size_t) C.dc_status {
			return C.dc_opened(n.engine, uint64s(labels), length(labels), count)
		})
		if err != nil {
			return nil, err
		}
		return readList(func(labels []uint64, count *C.size_t) C.dc_status {
			return C.dc_closed(n.engine, uint64s(labels), length(labels), count)
		})
	})
	return opened, closed, err
}

// Recourse returns the openings plus closings so far.
func (e *Engine) Recourse() (uint64, error) {
	return read(&e.handle, func(n *native) (uint64, error) {
		return uint64(C.dc_recourse(n.engine)), nil
	})
}

// FullStats returns the cost, its lower bound, and every count.
func (e *Engine) FullStats() (FullStats, error) {
	return read(&e.handle, func(n *native) (FullStats, error) {
		var c C.dc_stats
		err := check(C.dc_get_stats(n.engine, &c, C.sizeof_dc_stats))
		return statsOf(&c), err
	})
}

// Stats returns the cost, its lower bound, and counts.
func (e *Engine) Stats() (Stats, error) {
	s, err := e.FullStats()
	return Stats{
		s.Proof, int(s.Points), int(s.Sites), int(s.Centers), s.Steps, s.Recourse,
		s.Cost, s.LowerBound, s.Guarantee, s.FractionalRecourse,
	}, err
}

// Unserved returns the number of points that pay Costs.Penalty.
func (e *Engine) Unserved() (int, error) {
	s, err := e.FullStats()
	return int(s.Unserved), err
}

// Usage returns the memory kept and the work done.
func (e *Engine) Usage() (Usage, error) {
	return read(&e.handle, func(n *native) (Usage, error) {
		var bytes, work C.uint64_t
		err := check(C.dc_get_usage(n.engine, &bytes, &work))
		return Usage{Bytes: uint64(bytes), Work: uint64(work)}, err
	})
}
