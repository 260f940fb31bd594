package dyncluster

// A Report says what one step changed.
type Report struct {
	// The number of steps so far. It puts the reports of several goroutines in order. A call that
	// changes nothing is no step, and repeats the number with empty lists.
	Step       uint64
	Opened     []Opening
	Closed     []uint64       // labels
	Reassigned []Reassignment // nil unless [Engine.TrackReassignments] is on

	_ struct{} // literals must name their fields, so that more can be added
}

// An Opening is a center that a step opened. Another goroutine may have closed it since.
type Opening struct {
	Center
	Origin uint64 // as [Engine.CenterOrigin] gives it

	_ struct{}
}

// A Reporter takes an engine's steps, and returns what each one changed. The step and the reading
// share one lock, so no other goroutine's step comes between them.
type Reporter struct{ engine *Engine }

// Reporting returns the engine's [Reporter].
func (e *Engine) Reporting() Reporter { return Reporter{e} }

// Insert is [Engine.Insert] with a report.
func (r Reporter) Insert(id uint64, position []float64) (Report, error) {
	return r.take(func(e *Engine) error { return e.Insert(id, position) })
}

// Delete is [Engine.Delete] with a report.
func (r Reporter) Delete(id uint64) (Report, error) {
	return r.take(func(e *Engine) error { return e.Delete(id) })
}

// Update is [Engine.Update] with a report.
func (r Reporter) Update(b Batch) (Report, error) {
	return r.take(func(e *Engine) error { return e.Update(b) })
}

// AddSites is [Engine.AddSites] with a report.
func (r Reporter) AddSites(ids []uint64, positions [][]float64, openingCosts []float64) (Report, error) {
	return r.take(func(e *Engine) error { return e.AddSites(ids, positions, openingCosts) })
}

// RemoveSites is [Engine.RemoveSites] with a report.
func (r Reporter) RemoveSites(ids ...uint64) (Report, error) {
	return r.take(func(e *Engine) error { return e.RemoveSites(ids...) })
}

// PinSite is [Engine.PinSite] with a report.
func (r Reporter) PinSite(id uint64) (Report, error) {
	return r.take(func(e *Engine) error { return e.PinSite(id) })
}

// UnpinSite is [Engine.UnpinSite] with a report.
func (r Reporter) UnpinSite(id uint64) (Report, error) {
	return r.take(func(e *Engine) error { return e.UnpinSite(id) })
}

// Start is [Engine.Start] with a report.
func (r Reporter) Start(centers []uint64, centerPositions [][]float64, b Batch) (Report, error) {
	return r.take(func(e *Engine) error { return e.Start(centers, centerPositions, b) })
}

// Reconfigure is [Engine.Reconfigure] with a report.
func (r Reporter) Reconfigure(k int, beta, moveCost float64) (Report, error) {
	return r.take(func(e *Engine) error { return e.Reconfigure(k, beta, moveCost) })
}

// Improve is [Engine.Improve] with a report.
func (r Reporter) Improve(work uint64) (report Report, done bool, err error) {
	report, err = r.take(func(e *Engine) (err error) {
		done, err = e.Improve(work)
		return err
	})
	return report, done, err
}

// Apply is [Engine.Apply] with a report.
func (r Reporter) Apply(plan *Plan) (report Report, err error) {
	err = plan.holding(func(p *native) error {
		report, err = r.take(func(e *Engine) error { return e.apply(p) })
		return err
	})
	return report, err
}

func (r Reporter) take(step func(*Engine) error) (report Report, err error) {
	err = r.engine.handle.exclusive(func(n *native) error {
		// The same C object behind a lock of its own, so that the usual methods work in here.
		alone := &Engine{handle: handle{native: n}, distance: r.engine.distance}
		if err := step(alone); err != nil {
			return err
		}
		report, err = alone.lastReport()
		return err
	})
	return report, err
}

// lastReport needs an engine that no other goroutine can reach.
func (e *Engine) lastReport() (Report, error) {
	stats, err := e.Stats()
	if err != nil {
		return Report{}, err
	}
	labels, closed, err := e.Changes()
	if err != nil {
		return Report{}, err
	}
	opened, err := e.openings(labels)
	if err != nil {
		return Report{}, err
	}
	reassigned, err := read(&e.handle, (*native).reassigned)
	return Report{Step: stats.Steps, Opened: opened, Closed: closed, Reassigned: reassigned}, err
}

func (e *Engine) openings(labels []uint64) ([]Opening, error) {
	if len(labels) == 0 {
		return nil, nil
	}
	centers, err := e.Centers()
	if err != nil {
		return nil, err
	}
	// Labels only grow, so the centers that just opened are the last.
	opened := make([]Opening, len(labels))
	for i, center := range centers[len(centers)-len(labels):] {
		opened[i].Center = center
		if opened[i].Origin, err = e.CenterOrigin(center.Label); err != nil {
			return nil, err
		}
	}
	return opened, nil
}
