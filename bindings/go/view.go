package dyncluster

// #include <dyncluster.h>
import "C"

// A View holds the centers as of one step. It never changes, any number of goroutines may use it at
// once, and it outlives its engine.
type View struct {
	handle handle
}

// View returns the centers as of the last step that has finished. It never waits for an update, and
// works inside a callback too.
func (e *Engine) View() (*View, error) {
	s, err := takeShare(&e.handle)
	if err != nil {
		return nil, err
	}
	n := newNative(s.distance)
	n.view, n.dimension = s.view, s.dimension
	return &View{handle{native: n}}, nil
}

// Close frees the view once the calls under way have returned, and does not wait for them. Closing
// again does nothing. The garbage collector frees a view that is not closed.
func (v *View) Close() error { return v.handle.close() }

// Centers returns the centers, in label order.
func (v *View) Centers() ([]Center, error) { return viewing(&v.handle, share.centers) }

// Origins returns what [Engine.CenterOrigin] gave for each of those centers, in the same order.
func (v *View) Origins() ([]uint64, error) {
	return viewing(&v.handle, func(s share) ([]uint64, error) {
		return readList(func(ids []uint64, count *C.size_t) C.dc_status {
			return C.dc_view_centers(s.view, nil, uint64s(ids), nil, length(ids), count)
		})
	})
}

// Assign is [Engine.Assign]. A [DistanceFunc] runs on the calling goroutine, under no lock.
func (v *View) Assign(positions ...[]float64) ([]Assignment, error) {
	return viewing(&v.handle, func(s share) (found []Assignment, err error) {
		if s.distance == nil {
			return s.assign(positions)
		}
		own := callbacks{distance: s.distance}
		err = own.during(func() error {
			found, err = s.assign(positions)
			return err
		})
		return found, err
	})
}

// A share keeps a C view alive until it is released. Each call takes its own, so it needs no lock.
type share struct {
	view      *C.dc_view
	dimension int
	distance  DistanceFunc
}

// takeShare takes a share in a view, or in an engine's latest view.
func takeShare(h *handle) (s share, err error) {
	err = h.peek(func(n *native) error {
		s = share{n.view, n.dimension, n.distance}
		if n.view != nil {
			C.dc_view_retain(n.view)
			return nil
		}
		var latest *C.dc_view
		status := C.dc_get_view(n.engine, &latest)
		s.view = latest
		return check(status)
	})
	return s, err
}

func viewing[T any](h *handle, body func(share) (T, error)) (none T, err error) {
	s, err := takeShare(h)
	if err != nil {
		return none, err
	}
	defer C.dc_view_release(s.view)
	return body(s)
}

func (s share) centers() ([]Center, error) {
	return readCenters(s.dimension, func(labels []uint64, flat []float64, count *C.size_t) C.dc_status {
		return C.dc_view_centers(s.view, uint64s(labels), nil, doubles(flat), length(labels), count)
	})
}

func (s share) assign(positions [][]float64) ([]Assignment, error) {
	flat, err := flatten("position", positions, s.dimension)
	if err != nil {
		return nil, err
	}
	labels, distances := make([]uint64, len(positions)), make([]float64, len(positions))
	err = explained(func(message *C.char, capacity C.size_t) C.dc_status {
		return C.dc_view_assign(s.view, doubles(flat), length(positions), uint64s(labels), doubles(distances), message, capacity)
	})
	if err != nil {
		return nil, err
	}
	return assignments(labels, distances), nil
}
