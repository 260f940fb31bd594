package dyncluster

// #include <dyncluster.h>
import "C"

import "math"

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
func New(options Options) (*Engine, error) { return NewWithCosts(options, Costs{}) }

// NewWithCosts is [New] with a price for moves, a penalty, a service radius or outliers.
func NewWithCosts(options Options, costs Costs) (*Engine, error) {
	return options.with(costs).NewEngine()
}

// NewEngine returns an engine with no points.
func (config Config) NewEngine() (*Engine, error) {
	n, err := config.create(func(c *C.dc_options, n *native) C.dc_status {
		var engine *C.dc_engine
		status := C.dc_create(c, &engine)
		n.engine = engine
		return status
	})
	if err != nil {
		return nil, err
	}
	return &Engine{handle: handle{native: n}, distance: config.Distance}, nil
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

// Start inserts the first points, with the centers that exist already. These get the next labels in
// the order given, at no recourse, and from this step on they move like any others.
//
// With nil centerPositions, centers names declared sites, or else points of the batch. Under
// [SitesSeen] they may have positions of their own, and the ids are then only their origins. Not
// for [Competitive].
func (e *Engine) Start(centers []uint64, centerPositions [][]float64, b Batch) error {
	return e.handle.exclusive(func(n *native) (err error) {
		if len(b.Delete) > 0 {
			return invalid("the first batch has nothing to delete")
		}
		var given []float64
		if centerPositions != nil {
			if given, err = n.flatPositions("center position", centers, centerPositions); err != nil {
				return err
			}
		}
		return n.add(b.Insert, b.Positions, b.Weights, "weights", func(n *native, flat []float64) C.dc_status {
			return C.dc_start(n.engine, uint64s(centers), doubles(given), length(centers),
				uint64s(b.Insert), doubles(flat), doubles(b.Weights), length(b.Insert))
		})
	})
}

// Reconfigure changes these three in one step, and moves only the centers that they call for. Each
// is taken as it is, zero included: [Engine.Options] and [Engine.Costs] have the values in force.
func (e *Engine) Reconfigure(k int, beta, moveCost float64) error {
	return e.handle.exclusive(func(n *native) error {
		return n.checkChange(C.dc_reconfigure(n.engine, narrow(k), C.double(beta), C.double(moveCost)))
	})
}

// SetDuration sets the time that each step from now on stands for, in any unit. It is 1 at first.
// A step's cost counts that many times against Costs.MoveCost. It is no step itself.
func (e *Engine) SetDuration(duration float64) error {
	return e.handle.exclusive(func(n *native) error {
		return n.checkChange(C.dc_set_duration(n.engine, C.double(duration)))
	})
}

// Reserve makes room for so many live points, so that no update has to grow a large array until
// there are more. It is no step.
func (e *Engine) Reserve(points int) error {
	return e.handle.exclusive(func(n *native) error {
		if points < 0 {
			return invalid("the number of points must not be negative")
		}
		return n.checkChange(C.dc_reserve(n.engine, C.size_t(points)))
	})
}

// AllWork has [Engine.Improve] do all that is pending.
const AllWork uint64 = math.MaxUint64

// Improve does up to about work units of what an engine with Config.Deferred has pending, and says
// whether none is left. If centers move, it is a step.
func (e *Engine) Improve(work uint64) (done bool, err error) {
	var noneLeft C.int32_t
	err = e.handle.exclusive(func(n *native) error {
		return n.checkChange(C.dc_improve(n.engine, C.uint64_t(work), &noneLeft))
	})
	return noneLeft != 0, err
}

// SetProgress sets the callback that watches and may cancel long updates, or removes it if nil.
func (e *Engine) SetProgress(progress ProgressFunc) error {
	return e.handle.exclusive(func(n *native) error { return n.setEngineProgress(progress) })
}

func (n *native) setEngineProgress(progress ProgressFunc) error {
	n.progress = progress
	return n.checkChange(C.dc_set_progress(n.engine, progressForC(progress), nil))
}

// An adder makes a C call that adds points or sites.
type adder func(n *native, flatPositions []float64) C.dc_status

func (h *handle) add(ids []uint64, positions [][]float64, amounts []float64, amountsName string, call adder) error {
	return h.exclusive(func(n *native) error { return n.add(ids, positions, amounts, amountsName, call) })
}

// add checks that each id has a position, and an amount unless there are none, and makes the call.
func (n *native) add(ids []uint64, positions [][]float64, amounts []float64, amountsName string, call adder) error {
	flat, err := n.flatPositions("position", ids, positions)
	if err != nil {
		return err
	}
	if amounts != nil && len(amounts) != len(ids) {
		return invalid("got %d %s for %d ids", len(amounts), amountsName, len(ids))
	}
	return n.checkChange(call(n, flat))
}

func (n *native) flatPositions(what string, ids []uint64, positions [][]float64) ([]float64, error) {
	if len(positions) != len(ids) {
		return nil, invalid("got %d %ss for %d ids", len(positions), what, len(ids))
	}
	return flatten(what, positions, n.dimension)
}
