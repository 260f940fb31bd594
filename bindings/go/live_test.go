package dyncluster_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"testing"

	"dyncluster"
)

func newDeferred(t *testing.T, distance dyncluster.DistanceFunc) *dyncluster.Engine {
	config := dyncluster.DefaultConfig()
	config.Objective, config.Dimension, config.K = dyncluster.KMedian, 1, 2
	config.Deferred, config.Distance = true, distance
	engine := must(config.NewEngine())
	t.Cleanup(func() { check(engine.Close()) })
	return engine
}

// pause returns a progress function that closes paused, and then waits until resume is closed.
func pause() (progress dyncluster.ProgressFunc, paused, resume chan struct{}) {
	paused, resume = make(chan struct{}), make(chan struct{})
	var once sync.Once
	return func(uint64) error {
		once.Do(func() { close(paused) })
		<-resume
		return nil
	}, paused, resume
}

func inBackground(call func() error) <-chan error {
	result := make(chan error, 1)
	go func() { result <- call() }()
	return result
}

func TestImproveReportsItsStep(t *testing.T) {
	engine := newDeferred(t, nil)
	empty := must(engine.Usage())
	check(engine.Reserve(10000))
	wantEqual(t, must(engine.Usage()).Bytes > empty.Bytes, true)
	wantError(t, engine.Reserve(-1), dyncluster.ErrInvalidArgument, "negative")
	check(engine.Update(pointsOnALine(200)))
	wantEqual(t, must(engine.FullStats()).LastMove.String(), "first")

	report, done, err := engine.Reporting().Improve(1)
	wantEqual(t, []any{report.Step, len(report.Opened), done, err}, []any{uint64(1), 0, false, nil})
	report, done, err = engine.Reporting().Improve(dyncluster.AllWork)
	wantEqual(t, []any{report.Step, len(report.Opened) - len(report.Closed), done, err}, []any{uint64(2), 1, true, nil})
	wantEqual(t, must(engine.FullStats()).Pending, false)
	wantEqual(t, must(engine.Usage()).Work > empty.Work, true)
}

func TestViewsWaitForNeitherUpdateNorClose(t *testing.T) {
	engine := newEngine(t, onALine(lineDistance))
	check(engine.Insert(9999, []float64{-5}))
	before := must(engine.Centers())
	progress, paused, resume := pause()
	check(engine.SetProgress(progress))
	updated := inBackground(func() error { return engine.Update(longBatch) })
	<-paused
	closed := inBackground(engine.Close)
	runtime.Gosched()
	view := must(engine.View())
	wantEqual(t, must(engine.Centers()), before)
	wantEqual(t, must(view.Assign([]float64{0}))[0].Distance, 5)
	close(resume)
	check(errors.Join(<-updated, <-closed))

	wantError(t, errorOf(engine.View()), dyncluster.ErrClosed, "closed")
	wantEqual(t, must(view.Centers()), before)
	wantEqual(t, must(view.Origins()), []uint64{9999})
	wantError(t, errorOf(view.Assign([]float64{0, 0})), dyncluster.ErrInvalidArgument, "2 values")
	check(errors.Join(view.Close(), view.Close()))
	wantError(t, errorOf(view.Assign()), dyncluster.ErrClosed, "closed")
}

func TestViewsRaceWithLoadAndClose(t *testing.T) {
	engine := newEngine(t, onALine(lineDistance))
	check(engine.Insert(1, []float64{3}))
	snapshot := must(engine.MarshalBinary())
	started := make(chan struct{})
	reader := inBackground(func() error {
		close(started)
		for {
			view, err := engine.View()
			if err != nil {
				return err
			}
			wantEqual(t, must(view.Assign([]float64{0}))[0].Distance, 3)
		}
	})
	<-started
	for i := 0; i < 200; i++ {
		check(engine.UnmarshalBinary(snapshot))
	}
	check(engine.Close())
	wantError(t, <-reader, dyncluster.ErrClosed, "closed")
}

func TestEachReaderGetsItsOwnPanic(t *testing.T) {
	var view *dyncluster.View
	var inside sync.WaitGroup
	inside.Add(3)
	engine := newEngine(t, onALine(func(point, site []float64) float64 {
		if point[0] < 0 {
			inside.Done()
			inside.Wait()
			check(view.Close())
			if point[0] != -3 {
				panic(fmt.Sprint("unlucky ", point[0]))
			}
		}
		return lineDistance(point, site)
	}))
	check(engine.Insert(1, []float64{0}))
	view = must(engine.View())
	check(engine.Close())
	assign := func(x float64) func() error {
		return func() error { return errorOf(view.Assign([]float64{x})) }
	}
	one, two := inBackground(assign(-1)), inBackground(assign(-2))
	wantEqual(t, must(view.Assign([]float64{-3}))[0].Distance, 3)
	wantError(t, <-one, dyncluster.ErrCallback, "unlucky -1")
	wantError(t, <-two, dyncluster.ErrCallback, "unlucky -2")
}

func TestCallbackMayUseAViewWithAnotherDistance(t *testing.T) {
	inner := newEngine(t, onALine(func(point, site []float64) float64 { return 2 * lineDistance(point, site) }))
	check(inner.Insert(1, []float64{0}))
	view := must(inner.View())
	outer := newEngine(t, onALine(func(point, site []float64) float64 {
		return must(view.Assign([]float64{lineDistance(point, site)}))[0].Distance + lineDistance(point, site)
	}))
	check(outer.Update(pointsOnALine(3)))
	wantEqual(t, must(outer.Stats()).Cost, 3)
}

func TestPlanRunsBesideItsEngine(t *testing.T) {
	engine := newDeferred(t, nil)
	check(engine.Update(longBatch))
	plan := must(engine.Plan(dyncluster.WhatIf{K: 3}))
	check(plan.SetProgress(func(uint64) error { return context.Canceled }))
	wantError(t, plan.Run(), context.Canceled, "cancelled")
	wantError(t, errorOf(plan.Costs()), dyncluster.ErrInvalidArgument, "has not run")

	progress, paused, resume := pause()
	check(plan.SetProgress(progress))
	ran := inBackground(plan.Run)
	<-paused
	var report dyncluster.Report
	applied := inBackground(func() (err error) {
		report, err = engine.Reporting().Apply(plan)
		return err
	})
	runtime.Gosched()
	check(engine.Delete(7))
	close(resume)
	check(errors.Join(<-ran, <-applied))

	opening, costs := must(plan.Opening()), must(plan.Costs())
	wantEqual(t, costs.LowerBound <= costs.After && costs.After < costs.Before, true)
	wantEqual(t, []int{len(report.Opened), len(report.Closed)}, []int{len(opening), len(must(plan.Closing()))})
	wantEqual(t, report.Opened[0].Origin, opening[0].Origin)
	wantEqual(t, must(engine.FullStats()).LastMove, dyncluster.MovePlan)
	wantError(t, engine.Apply(plan), dyncluster.ErrStale, "applied")
	check(plan.Close())
	wantError(t, engine.Apply(plan), dyncluster.ErrClosed, "closed")
	wantError(t, engine.Apply(nil), dyncluster.ErrInvalidArgument, "nil")
}

func TestPlanOutlivesItsEngine(t *testing.T) {
	var trouble func()
	engine := newDeferred(t, func(point, site []float64) float64 {
		if trouble != nil {
			trouble()
		}
		return lineDistance(point, site)
	})
	check(engine.Update(pointsOnALine(6)))
	plan := must(engine.Plan(dyncluster.WhatIf{Beta: 1.01}))
	check(engine.Close())
	runtime.GC()
	trouble = func() { panic(plan.Close()) }
	wantError(t, plan.Run(), dyncluster.ErrBusy, "panicked")
	trouble = nil
	check(plan.Run())
	wantEqual(t, must(plan.Costs()).After, 4)
}
