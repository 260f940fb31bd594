package dyncluster_test

import (
	"cmp"
	"slices"
	"sync"
	"testing"

	"dyncluster"
)

// Played in order, the reports of two writers must lead to the engine's own state.
func TestTwoWritersMissNoChange(t *testing.T) {
	const writers, each = 2, 300
	for _, distance := range []dyncluster.DistanceFunc{nil, lineDistance} {
		engine := newEngine(t, onALine(distance))
		check(engine.TrackReassignments(true))
		reports := make([]dyncluster.Report, writers*each)
		position := func(id uint64) []float64 { return []float64{float64(id * id)} }
		var group sync.WaitGroup
		for writer := uint64(0); writer < writers; writer++ {
			group.Add(1)
			go func(first uint64) {
				defer group.Done()
				for id := first; id < writers*each; id += writers {
					reports[id] = must(engine.Reporting().Insert(id, position(id)))
				}
			}(writer)
		}
		group.Wait()

		slices.SortFunc(reports, func(a, b dyncluster.Report) int { return cmp.Compare(a.Step, b.Step) })
		centers, centerOf := []dyncluster.Center{}, map[uint64]uint64{}
		for i, report := range reports {
			wantEqual(t, report.Step, uint64(i+1))
			centers = slices.DeleteFunc(centers, func(c dyncluster.Center) bool { return slices.Contains(report.Closed, c.Label) })
			for _, opening := range report.Opened {
				wantEqual(t, opening.Position, position(opening.Origin))
				centers = append(centers, opening.Center)
			}
			for _, moved := range report.Reassigned {
				wantEqual(t, moved.From, centerOf[moved.ID])
				centerOf[moved.ID] = moved.To
			}
		}
		wantEqual(t, centers, must(engine.Centers()))
		for id := uint64(0); id < writers*each; id++ {
			wantEqual(t, centerOf[id], must(engine.CenterOf(id))[0].Label)
		}
	}
}

func TestEveryKindOfStepReports(t *testing.T) {
	engine := newEngine(t, dyncluster.Options{Objective: dyncluster.KMedian, Dimension: 1, K: 1, Sites: dyncluster.SitesDeclared})
	steps, taken := engine.Reporting(), uint64(0)
	want := func(report dyncluster.Report, origins, closed []uint64) {
		t.Helper()
		taken++
		var opened []uint64
		for _, opening := range report.Opened {
			opened = append(opened, opening.Origin)
		}
		wantEqual(t, []any{report.Step, opened, report.Closed, report.Reassigned == nil}, []any{taken, origins, closed, true})
	}
	want(must(steps.AddSites([]uint64{10, 20, 30}, [][]float64{{0}, {50}, {90}}, nil)), nil, nil)
	want(must(steps.Start([]uint64{10}, nil, pointsOnALine(1))), nil, nil)
	want(must(steps.PinSite(20)), []uint64{20}, []uint64{1})
	want(must(steps.UnpinSite(20)), []uint64{10}, []uint64{2})
	want(must(steps.Update(dyncluster.Batch{Delete: []uint64{0}, Insert: []uint64{1}, Positions: [][]float64{{90}}})), []uint64{30}, []uint64{3})
	want(must(steps.RemoveSites(30)), []uint64{20}, []uint64{4})
	want(must(steps.Reconfigure(2, 1.1, 0)), nil, nil)
	want(must(steps.Insert(2, []float64{0})), []uint64{10}, nil)
	wantError(t, errorOf(steps.Delete(7)), dyncluster.ErrUnknownID, "id 7")

	check(engine.TrackReassignments(true))
	wantEqual(t, must(steps.Delete(2)).Reassigned, []dyncluster.Reassignment{{ID: 2, From: 6}})
}

func TestCallbacksOfAReportedStep(t *testing.T) {
	var engine *dyncluster.Engine
	engine = newEngine(t, onALine(func(_, _ []float64) float64 { panic(engine.Delete(0)) }))
	wantError(t, errorOf(engine.Reporting().Update(pointsOnALine(3))), dyncluster.ErrBusy, "panicked")
	wantEqual(t, must(engine.Stats()).Steps, 0)
}
