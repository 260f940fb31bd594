package dyncluster_test

import (
	"errors"
	"runtime"
	"sync"
	"testing"

	"dyncluster"
)

// callEveryMethod leaves out Close and UnmarshalBinary, which work on a closed engine.
func callEveryMethod(e *dyncluster.Engine) []error {
	_, _, err := e.Changes()
	return []error{
		err, e.Insert(1, []float64{0}), e.Delete(1), e.Update(dyncluster.Batch{}),
		e.AddSites(nil, nil, nil), e.RemoveSites(), e.PinSite(1), e.UnpinSite(1), e.SetProgress(nil),
		errorOf(e.Centers()), errorOf(e.CenterOrigin(1)), errorOf(e.Assign()), errorOf(e.Recourse()),
		errorOf(e.Stats()), errorOf(e.Options()), errorOf(e.MarshalBinary()),
		e.Start(nil, nil, dyncluster.Batch{}), e.Reconfigure(1, 2, 0), e.SetDuration(1), e.ExtendMatrix(nil, nil),
		e.TrackReassignments(true), errorOf(e.Costs()), errorOf(e.Unserved()), errorOf(e.AssignRows()),
		errorOf(e.CenterOf()), errorOf(e.Members(1)), errorOf(e.Clusters()), errorOf(e.Reassigned()),
		errorOf(e.Reporting().Delete(1)), errorOf(e.Config()), errorOf(e.FullStats()),
		e.Reserve(1), errorOf(e.Improve(1)), errorOf(e.Usage()), errorOf(e.Plan(dyncluster.WhatIf{})),
	}
}

func TestClosedAndZeroEngines(t *testing.T) {
	for _, engine := range []*dyncluster.Engine{newEngine(t, onALine(lineDistance)), {}} {
		check(errors.Join(engine.Close(), engine.Close()))
		for _, err := range callEveryMethod(engine) {
			wantError(t, err, dyncluster.ErrClosed, "closed")
		}
	}
}

func TestCallbacksCannotReenter(t *testing.T) {
	var engine *dyncluster.Engine
	var reenter func()
	engine = newEngine(t, onALine(func(point, site []float64) float64 {
		reenter()
		return lineDistance(point, site)
	}))
	for _, call := range []func() error{
		func() error { return engine.Update(pointsOnALine(3)) },
		func() error { return errorOf(engine.Assign([]float64{0})) },
	} {
		var refusals []error
		reenter = func() { refusals = append(callEveryMethod(engine), engine.Close(), engine.UnmarshalBinary(nil)) }
		check(call())
		wantEqual(t, len(refusals) > 0, true)
		for _, err := range refusals {
			wantError(t, err, dyncluster.ErrBusy, "busy")
		}
	}
}

// Other goroutines must wait their turn, and never be taken for a callback.
func TestConcurrentUseAndClose(t *testing.T) {
	yielding := func(point, site []float64) float64 {
		runtime.Gosched()
		return lineDistance(point, site)
	}
	const workers, each = 4, 10
	for _, distance := range []dyncluster.DistanceFunc{nil, yielding} {
		engine := newEngine(t, onALine(distance))
		var filled, stopped sync.WaitGroup
		filled.Add(workers)
		stopped.Add(workers)
		for worker := uint64(0); worker < workers; worker++ {
			go func(first uint64) {
				defer stopped.Done()
				for id := first; id < first+each; id++ {
					check(engine.Insert(id, []float64{float64(id)}))
					must(engine.Centers())
				}
				filled.Done()
				var err error
				for err == nil {
					_, err = engine.Assign([]float64{1})
				}
				wantError(t, err, dyncluster.ErrClosed, "closed")
			}(worker * each)
		}
		filled.Wait()
		wantEqual(t, must(engine.Stats()).Points, workers*each)
		check(engine.Close())
		stopped.Wait()
	}
}

func TestGoexitInCallbackClosesEngine(t *testing.T) {
	engine := newEngine(t, onALine(func(_, _ []float64) float64 {
		runtime.Goexit()
		return 0
	}))
	done := make(chan struct{})
	go func() {
		defer close(done)
		t.Error("the update returned ", engine.Update(pointsOnALine(3)))
	}()
	<-done
	wantError(t, errorOf(engine.View()), dyncluster.ErrClosed, "closed")
	wantError(t, errorOf(engine.Stats()), dyncluster.ErrClosed, "closed")
}
