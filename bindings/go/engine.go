package dyncluster

// #include <dyncluster.h>
import "C"

// An Engine keeps centers for a changing set of points.
//
// Each update is one time step, and takes effect whole or not at all. Ids are yours: any value,
// free for reuse after deletion. The zero Engine is closed, and ready for UnmarshalBinary.
type Engine struct {
	handle   handle
	distance DistanceFunc // never changes, so it can be read without the lock
}

// A Batch is one step's changes. Deletions come first, so an id in both lists moves.
type Batch struct {
	Delete    []uint64
	Insert    []uint64
	Positions [][]float64 // one for each id in Insert
	Weights   []float64   // the same, or nil for weights of 1
}

// New returns an engine with no points.
func New(options Options) (*Engine, error) {
	n, err := options.create(func(c *C.dc_options, n *native) C.dc_status {
		var engine *C.dc_engine
		status := C.dc_create(c, &engine)
		n.engine = engine
		return status
	})
	if err != nil {
		return nil, err
	}
	return &Engine{handle: handle{native: n}, distance: options.Distance}, nil
}

// Close waits for calls under way, and frees the engine. Closing again does nothing. The garbage
// collector frees an engine that is not closed, even if one of its own callbacks refers to it.
func (e *Engine) Close() error { return e.handle.close() }

// Insert inserts a point of weight 1.
func (e *Engine) Insert(id uint64, position []float64) error {
	return e.handle.exclusive(func(n *native) error {
		if len(position) != n.dimension {
			return invalid("the position has %d values instead of %d", len(position), n.dimension)
		}
		return n.checkChange(C.dc_insert(n.engine, C.uint64_t(id), doubles(position)))
	})
}

// Delete deletes a point.
func (e *Engine) Delete(id uint64) error {
	return e.handle.exclusive(func(n *native) error {
		return n.checkChange(C.dc_delete(n.engine, C.uint64_t(id)))
	})
}

// Update applies a batch as one step.
func (e *Engine) Update(b Batch) error {
	return e.handle.add(b.Insert, b.Positions, b.Weights, "weights", func(n *native, flat []float64) C.dc_status {
		return C.dc_update(n.engine, uint64s(b.Delete), length(b.Delete),
			uint64s(b.Insert), doubles(flat), doubles(b.Weights), length(b.Insert))
	})
}

// AddSites declares sites, under [SitesDeclared]. Their ids are separate from those of points. If
// openingCosts is nil, each costs Options.OpeningCost.
func (e *Engine) AddSites(ids []uint64, positions [][]float64, openingCosts []float64) error {
	return e.handle.add(ids, positions, openingCosts, "opening costs", func(n *native, flat []float64) C.dc_status {
		return C.dc_add_sites(n.engine, uint64s(ids), doubles(flat), doubles(openingCosts), length(ids))
	})
}

// RemoveSites removes declared sites, and closes any center at them, pinned or not.
func (e *Engine) RemoveSites(ids ...uint64) error {
	return e.handle.exclusive(func(n *native) error {
		return n.checkChange(C.dc_remove_sites(n.engine, uint64s(ids), length(ids)))
	})
}

// PinSite opens a declared site and keeps it open. It counts toward K. [Certified] only.
func (e *Engine) PinSite(id uint64) error { return e.setPinned(id, 1) }

// UnpinSite lets a pinned site close again.
func (e *Engine) UnpinSite(id uint64) error { return e.setPinned(id, 0) }

func (e *Engine) setPinned(id uint64, pinned C.int32_t) error {
	return e.handle.exclusive(func(n *native) error {
		return n.checkChange(C.dc_pin_site(n.engine, C.uint64_t(id), pinned))
	})
}

// SetProgress sets the callback that watches and may cancel long updates, or removes it if nil.
func (e *Engine) SetProgress(progress ProgressFunc) error {
	return e.handle.exclusive(func(n *native) error { return n.setEngineProgress(progress) })
}

func (n *native) setEngineProgress(progress ProgressFunc) error {
	n.progress = progress
	return n.checkChange(C.dc_set_progress(n.engine, progressForC(progress), n.user))
}

// add checks that each id has a position, and an amount unless there are none. It then makes a
// call that adds points or sites.
func (h *handle) add(ids []uint64, positions [][]float64, amounts []float64, amountsName string,
	call func(n *native, flatPositions []float64) C.dc_status) error {
	return h.exclusive(func(n *native) error {
		if len(positions) != len(ids) {
			return invalid("got %d positions for %d ids", len(positions), len(ids))
		}
		if amounts != nil && len(amounts) != len(ids) {
			return invalid("got %d %s for %d ids", len(amounts), amountsName, len(ids))
		}
		flat, err := flatten("position", positions, n.dimension)
		if err != nil {
			return err
		}
		return n.checkChange(call(n, flat))
	})
}
