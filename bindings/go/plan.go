package dyncluster

// #include <dyncluster.h>
import "C"

// A Plan holds the moves that an engine would make. It shares no lock with the engine, so it can
// run on any goroutine while the engine goes on. It is safe for concurrent use.
type Plan struct {
	handle handle
	hasRun bool // under the handle's lock
}

// WhatIf has the options that a plan uses in place of its engine's. Zero keeps the engine's own.
type WhatIf struct {
	K    int
	Beta float64

	_ struct{} // literals must name their fields, so that more can be added
}

// PlanCosts say what a plan would gain, on the points that it was taken with.
type PlanCosts struct {
	Before, After float64
	LowerBound    float64 // on the best cost with its k, or 0 if there is only an estimate

	_ struct{}
}

// A PlannedCenter is one that a plan would open. It has no label yet.
type PlannedCenter struct {
	Origin   uint64 // the id of its declared site, or of its point
	Position []float64

	_ struct{}
}

// Plan copies what a plan needs, for [Plan.Run] to find the moves. [Certified] only.
func (e *Engine) Plan(whatIf WhatIf) (*Plan, error) {
	if whatIf.K < 0 {
		return nil, invalid("k must not be negative")
	}
	return measure(e, func(n *native) (*Plan, error) {
		var plan *C.dc_plan
		err := explained(func(message *C.char, capacity C.size_t) C.dc_status {
			return C.dc_plan_create(n.engine, narrow(whatIf.K), C.double(whatIf.Beta), &plan, message, capacity)
		})
		if err != nil {
			return nil, err
		}
		p := newNative(n.distance)
		p.plan, p.dimension = plan, n.dimension
		return &Plan{handle: handle{native: p}}, nil
	})
}

// Apply makes the moves of a plan that has run, as one step, and sets its K and Beta if it has its
// own. It fails with [ErrStale] if the plan no longer fits. It waits for a [Plan.Run] under way.
func (e *Engine) Apply(plan *Plan) error { return plan.holding(e.apply) }

func (e *Engine) apply(p *native) error {
	return e.handle.exclusive(func(n *native) error {
		return n.checkChange(C.dc_apply(n.engine, p.plan))
	})
}

// holding keeps the plan for a call on its engine, whose callbacks then find the plan busy. The plan
// is locked first, so that nobody holds the engine while waiting for a run.
func (p *Plan) holding(body func(*native) error) error {
	if p == nil {
		return invalid("the plan is nil")
	}
	if err := p.handle.lock(); err != nil {
		return err
	}
	defer p.handle.mutex.Unlock()
	if p.handle.native == nil {
		return ErrClosed
	}
	return p.handle.callingBack(body)
}

// Close frees the plan, as [Engine.Close] frees an engine.
func (p *Plan) Close() error { return p.handle.close() }

// SetProgress sets the callback that watches and may cancel [Plan.Run], or removes it if nil.
func (p *Plan) SetProgress(progress ProgressFunc) error {
	return p.handle.exclusive(func(n *native) error {
		n.progress = progress
		return n.checkChange(C.dc_plan_set_progress(n.plan, progressForC(progress), nil))
	})
}

// Run finds the moves. Once it has succeeded it does nothing more.
func (p *Plan) Run() error {
	return p.handle.exclusive(func(n *native) error {
		err := n.checkChange(C.dc_plan_run(n.plan))
		p.hasRun = p.hasRun || err == nil
		return err
	})
}

// readResult is read for a plan that has run. C refuses any other too, but has no message for it.
func readResult[T any](p *Plan, body func(*native) (T, error)) (T, error) {
	return read(&p.handle, func(n *native) (none T, err error) {
		if !p.hasRun {
			return none, invalid("the plan has not run")
		}
		return body(n)
	})
}

// Costs returns the cost before and after the moves, and a lower bound.
func (p *Plan) Costs() (PlanCosts, error) {
	return readResult(p, func(n *native) (PlanCosts, error) {
		var before, after, bound C.double
		err := check(C.dc_plan_costs(n.plan, &before, &after, &bound))
		return PlanCosts{Before: float64(before), After: float64(after), LowerBound: float64(bound)}, err
	})
}

// Opening returns the centers that the plan would open.
func (p *Plan) Opening() ([]PlannedCenter, error) {
	return readResult(p, func(n *native) ([]PlannedCenter, error) {
		ids, flat, err := readLists(n.dimension, func(ids []uint64, flat []float64, count *C.size_t) C.dc_status {
			return C.dc_plan_opening(n.plan, uint64s(ids), doubles(flat), length(ids), count)
		})
		centers := make([]PlannedCenter, len(ids))
		for i, position := range split(flat, n.dimension) {
			centers[i] = PlannedCenter{Origin: ids[i], Position: position}
		}
		return centers, err
	})
}

// Closing returns the centers that the plan would close, in label order.
func (p *Plan) Closing() ([]Center, error) {
	return readResult(p, func(n *native) ([]Center, error) {
		return readCenters(n.dimension, func(labels []uint64, flat []float64, count *C.size_t) C.dc_status {
			return C.dc_plan_closing(n.plan, uint64s(labels), doubles(flat), length(labels), count)
		})
	})
}
