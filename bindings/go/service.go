package dyncluster

// #include <dyncluster.h>
import "C"

// An Assignment is the nearest center of a position.
type Assignment struct {
	Label    uint64
	Distance float64 // the true one, whatever the point pays; infinite where there is no route
}

// A Cluster is what a center serves.
type Cluster struct {
	Label  uint64
	Count  int     // of its points
	Weight float64 // theirs
	// What they pay, plus its opening cost. For KCenter, the most that one pays which is no outlier.
	Cost float64
}

// A Reassignment is a point whose center changed.
type Reassignment struct {
	ID   uint64
	From uint64 // the label of its center before the step, or 0 if the step inserted it
	To   uint64 // the same after the step, or 0 if the step deleted it
}

// measure is read for C calls that may measure distances, and so call back.
func measure[T any](e *Engine, body func(*native) (T, error)) (result T, err error) {
	if e.distance == nil {
		return read(&e.handle, body)
	}
	err = e.handle.exclusive(func(n *native) error {
		result, err = body(n)
		return err
	})
	return result, err
}

// nearest makes dc_assign's call or one like it, and asks explain why if it is refused.
func nearest(count int, find func(labels *C.uint64_t, distances *C.double) C.dc_status,
	explain func(message *C.char, capacity C.size_t)) ([]Assignment, error) {
	labels, distances := make([]uint64, count), make([]float64, count)
	if status := find(uint64s(labels), doubles(distances)); status != C.DC_OK {
		return nil, newError(status, sentence(explain))
	}
	return assignments(labels, distances), nil
}

func assignments(labels []uint64, distances []float64) []Assignment {
	found := make([]Assignment, len(labels))
	for i := range found {
		found[i] = Assignment{labels[i], distances[i]}
	}
	return found
}

// Assign returns the nearest center of each position, with ties to the lowest label.
func (e *Engine) Assign(positions ...[]float64) ([]Assignment, error) {
	return measure(e, func(n *native) ([]Assignment, error) {
		flat, err := flatten("position", positions, n.dimension)
		if err != nil {
			return nil, err
		}
		return nearest(len(positions), func(labels *C.uint64_t, distances *C.double) C.dc_status {
			return C.dc_assign(n.engine, doubles(flat), length(positions), labels, distances)
		}, func(message *C.char, capacity C.size_t) {
			C.dc_check_positions(n.engine, doubles(flat), length(positions), message, capacity)
		})
	})
}

// CenterOf is [Engine.Assign] for live points by id.
func (e *Engine) CenterOf(ids ...uint64) ([]Assignment, error) {
	return measure(e, func(n *native) ([]Assignment, error) {
		return nearest(len(ids), func(labels *C.uint64_t, distances *C.double) C.dc_status {
			return C.dc_center_of(n.engine, uint64s(ids), length(ids), labels, distances)
		}, func(message *C.char, capacity C.size_t) {
			C.dc_check_ids(n.engine, uint64s(ids), length(ids), message, capacity)
		})
	})
}

// Members returns the ids of an open center's points, in ascending order.
func (e *Engine) Members(label uint64) ([]uint64, error) {
	return measure(e, func(n *native) ([]uint64, error) {
		return readList(func(ids []uint64, count *C.size_t) C.dc_status {
			return C.dc_members(n.engine, C.uint64_t(label), uint64s(ids), length(ids), count)
		})
	})
}

// Clusters returns what each open center serves, in label order.
func (e *Engine) Clusters() ([]Cluster, error) {
	return measure(e, func(n *native) ([]Cluster, error) {
		labels, err := readList(func(labels []uint64, count *C.size_t) C.dc_status {
			return C.dc_centers(n.engine, uint64s(labels), nil, length(labels), count)
		})
		if err != nil {
			return nil, err
		}
		size := length(labels)
		counts, weights, costs := make([]uint64, size), make([]float64, size), make([]float64, size)
		if err := check(C.dc_clusters(n.engine, uint64s(counts), doubles(weights), doubles(costs), size, &size)); err != nil {
			return nil, err
		}
		clusters := make([]Cluster, size)
		for i := range clusters {
			clusters[i] = Cluster{labels[i], int(counts[i]), weights[i], costs[i]}
		}
		return clusters, nil
	})
}

// TrackReassignments turns [Engine.Reassigned] on or off. It is no step. Turning it on lists every
// live point as new.
func (e *Engine) TrackReassignments(on bool) error {
	return e.handle.exclusive(func(n *native) error {
		return n.checkChange(C.dc_track_reassignments(n.engine, flag(on)))
	})
}

// Reassigned returns the points whose center changed in the last step, by ascending id. That may be
// another goroutine's step: with several writers, use [Engine.Reporting].
func (e *Engine) Reassigned() ([]Reassignment, error) {
	moved, err := read(&e.handle, (*native).reassigned)
	if err == nil && moved == nil {
		return nil, invalid("call TrackReassignments(true) first")
	}
	return moved, err
}

// reassigned is nil while the list is turned off.
func (n *native) reassigned() ([]Reassignment, error) {
	var size C.size_t
	if C.dc_reassigned(n.engine, nil, nil, nil, 0, &size) == C.DC_ERR_INVALID_ARGUMENT {
		return nil, nil
	}
	ids, from, to := make([]uint64, size), make([]uint64, size), make([]uint64, size)
	if err := check(C.dc_reassigned(n.engine, uint64s(ids), uint64s(from), uint64s(to), length(ids), &size)); err != nil {
		return nil, err
	}
	moved := make([]Reassignment, size)
	for i := range moved {
		moved[i] = Reassignment{ids[i], from[i], to[i]}
	}
	return moved, nil
}
