package dyncluster

// #include <dyncluster.h>
import "C"

// A History records updates, and finds the least recourse that they allowed in hindsight.
type History struct {
	handle handle
}

// Offline is what [History.Solve] found.
type Offline struct {
	Exact    bool    // Recourse is the optimum; if not, the work ran out and it is a lower bound
	Steps    uint64  // recorded calls that changed the input
	Work     uint64  // spent, in the units of the work limit
	Recourse float64 // the least fractional movement, from no centers
	Trace    []OfflineStep
}

// An OfflineStep is one of the steps that [History.Solve] reached.
type OfflineStep struct {
	Optimum  float64 // the cost of the fractional optimum after this step
	Recourse float64 // the offline solution's movement up to this step
}

// NewHistory returns an empty history. Strategy, Beta, Epsilon, ProofLimit and Seed play no part.
func NewHistory(options Options) (*History, error) { return NewHistoryWithCosts(options, Costs{}) }

// NewHistoryWithCosts is [NewHistory] with a penalty or a service radius. MoveCost plays no part,
// and a history allows no outliers.
func NewHistoryWithCosts(options Options, costs Costs) (*History, error) {
	return options.with(costs).NewHistory()
}

// NewHistory returns an empty history. It takes the options that state the problem, and ignores
// those that tune an engine. It allows no outliers, and cannot forget.
func (config Config) NewHistory() (*History, error) {
	if err := config.forHistory(); err != nil {
		return nil, err
	}
	n, err := config.create(func(c *C.dc_options, n *native) C.dc_status {
		var history *C.dc_history
		status := C.dc_history_create(c, &history)
		n.history = history
		return status
	})
	if err != nil {
		return nil, err
	}
	return &History{handle{native: n}}, nil
}

// Close frees the history, as [Engine.Close] frees an engine.
func (h *History) Close() error { return h.handle.close() }

// Update records an [Engine.Update].
func (h *History) Update(b Batch) error {
	return h.handle.add(b.Insert, b.Positions, b.Weights, "weights", func(n *native, flat []float64) C.dc_status {
		return C.dc_history_update(n.history, uint64s(b.Delete), length(b.Delete),
			uint64s(b.Insert), doubles(flat), doubles(b.Weights), length(b.Insert))
	})
}

// AddSites records an [Engine.AddSites].
func (h *History) AddSites(ids []uint64, positions [][]float64, openingCosts []float64) error {
	return h.handle.add(ids, positions, openingCosts, "opening costs", func(n *native, flat []float64) C.dc_status {
		return C.dc_history_add_sites(n.history, uint64s(ids), doubles(flat), doubles(openingCosts), length(ids))
	})
}

// RemoveSites records an [Engine.RemoveSites].
func (h *History) RemoveSites(ids ...uint64) error {
	return h.handle.exclusive(func(n *native) error {
		return n.checkChange(C.dc_history_remove_sites(n.history, uint64s(ids), length(ids)))
	})
}

// SetProgress sets the callback that watches and may cancel Solve, or removes it if nil.
func (h *History) SetProgress(progress ProgressFunc) error {
	return h.handle.exclusive(func(n *native) error {
		n.progress = progress
		return n.checkChange(C.dc_history_set_progress(n.history, progressForC(progress), nil))
	})
}

// Solve finds the least movement of a fractional solution that has at most K centers and costs at
// most beta times the fractional optimum after every step. workLimit counts operations, so runs
// repeat; 0 asks for the library's default, and math.MaxUint64 for no limit.
func (h *History) Solve(beta float64, workLimit uint64) (found Offline, err error) {
	err = h.handle.exclusive(func(n *native) error {
		var c C.dc_offline
		status := C.dc_history_solve(n.history, C.double(beta), C.uint64_t(workLimit), &c, C.sizeof_dc_offline)
		if err := n.checkChange(status); err != nil {
			return err
		}
		trace, err := n.trace()
		found = Offline{c.exact != 0, uint64(c.steps), uint64(c.work), float64(c.recourse), trace}
		return err
	})
	return found, err
}

func (n *native) trace() ([]OfflineStep, error) {
	optima, recourse, err := readLists(1, func(optima, recourse []float64, count *C.size_t) C.dc_status {
		return C.dc_history_trace(n.history, doubles(optima), doubles(recourse), length(optima), count)
	})
	trace := make([]OfflineStep, len(optima))
	for i := range trace {
		trace[i] = OfflineStep{optima[i], recourse[i]}
	}
	return trace, err
}
