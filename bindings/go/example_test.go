package dyncluster_test

import (
	"context"
	"errors"
	"fmt"
	"math"

	"dyncluster"
)

// must stands for error handling.
func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func ExampleEngine_Update() {
	engine := must(dyncluster.New(dyncluster.Options{Objective: dyncluster.KMedian, Dimension: 2, K: 1}))
	defer engine.Close()
	check(engine.Insert(1, []float64{0, 0}))
	check(engine.Update(dyncluster.Batch{
		Insert:    []uint64{2, 3},
		Positions: [][]float64{{3, 4}, {3, 5}},
		Weights:   []float64{100, 1},
	}))
	fmt.Println(engine.Changes())
	fmt.Println(must(engine.Centers()), must(engine.Stats()).Cost)
	// Output:
	// [2] [1] <nil>
	// [{2 [3 4]}] 6
}

// Maximal coverage: the most points within 5 of one center.
func ExampleNewWithCosts() {
	options := dyncluster.Options{Objective: dyncluster.KMedian, Dimension: 1, K: 1}
	engine := must(dyncluster.NewWithCosts(options, dyncluster.Costs{Radius: 5, Penalty: 1}))
	defer engine.Close()
	check(engine.Update(dyncluster.Batch{Insert: []uint64{1, 2, 3, 4}, Positions: [][]float64{{0}, {4}, {8}, {50}}}))
	fmt.Println(must(engine.Centers()), must(engine.Unserved()))
	// Output: [{1 [4]}] 1
}

// Two servers exist already. When one must go, only its clients migrate.
func ExampleEngine_Reporting() {
	engine := must(dyncluster.New(dyncluster.Options{Objective: dyncluster.KMedian, Dimension: 1, K: 2}))
	defer engine.Close()
	clients := dyncluster.Batch{Insert: []uint64{1, 2, 3, 4}, Positions: [][]float64{{0}, {1}, {2}, {50}}}
	check(engine.Start([]uint64{901, 902}, [][]float64{{1}, {50}}, clients))
	check(engine.TrackReassignments(true))
	report := must(engine.Reporting().Reconfigure(1, 1.1, 0))
	fmt.Printf("%+v\n", report.Reassigned)
	fmt.Printf("%+v\n", must(engine.Clusters()))
	// Output:
	// [{ID:4 From:2 To:1}]
	// [{Label:1 Count:4 Weight:4 Cost:51}]
}

func ExampleEngine_SetProgress() {
	engine := must(dyncluster.New(dyncluster.Options{Objective: dyncluster.KMedian, Dimension: 1, K: 5}))
	defer engine.Close()
	ctx, cancel := context.WithCancel(context.Background())
	check(engine.SetProgress(func(uint64) error { return ctx.Err() }))
	cancel()

	err := engine.Update(pointsOnALine(5000))
	fmt.Println(errors.Is(err, context.Canceled), must(engine.Stats()).Points)
	// Output: true 0
}

func ExampleDistanceFunc() {
	hours := func(a, b []float64) float64 { return math.Abs(math.Remainder(a[0]-b[0], 24)) }
	engine := must(dyncluster.New(dyncluster.Options{Objective: dyncluster.KCenter, Dimension: 1, K: 1, Distance: hours}))
	defer engine.Close()
	check(engine.Insert(1, []float64{23}))
	fmt.Printf("%+v\n", must(engine.Assign([]float64{1})))
	// Output: [{Label:1 Distance:2}]
}

func ExampleLoad() {
	engine := must(dyncluster.New(dyncluster.Options{Objective: dyncluster.KCenter, Dimension: 2, K: 1}))
	defer engine.Close()
	check(engine.Insert(1, []float64{3, 4}))

	restored := must(dyncluster.Load(must(engine.MarshalBinary()), nil))
	defer restored.Close()
	fmt.Println(must(restored.Centers()))
	fmt.Println(errors.Is(restored.Insert(1, []float64{0, 0}), dyncluster.ErrDuplicateID))
	// Output:
	// [{1 [3 4]}]
	// true
}

func ExampleHistory() {
	history := must(dyncluster.NewHistory(dyncluster.Options{Objective: dyncluster.KCenter, Dimension: 1, K: 1}))
	defer history.Close()
	check(history.Update(dyncluster.Batch{Insert: []uint64{1}, Positions: [][]float64{{0}}}))
	check(history.Update(dyncluster.Batch{Delete: []uint64{1}, Insert: []uint64{1}, Positions: [][]float64{{100}}}))

	// One center opens, closes, and opens elsewhere.
	offline := must(history.Solve(1.5, 0))
	fmt.Printf("%.2f %v\n", offline.Recourse, offline.Exact)
	// Output: 3.00 true
}
