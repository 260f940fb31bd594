// These test what the package adds to the C library. bindings/check compares results with C's.
package dyncluster_test

import (
	"bytes"
	"encoding/gob"
	"errors"
	"io"
	"math"
	"reflect"
	"strings"
	"testing"

	"dyncluster"
)

func lineDistance(point, site []float64) float64 { return math.Abs(point[0] - site[0]) }

// onALine returns options for two centers in one dimension.
func onALine(distance dyncluster.DistanceFunc) dyncluster.Options {
	return dyncluster.Options{Objective: dyncluster.KCenter, Dimension: 1, K: 2, Distance: distance}
}

func pointsOnALine(count int) (batch dyncluster.Batch) {
	for i := 0; i < count; i++ {
		batch.Insert = append(batch.Insert, uint64(i))
		batch.Positions = append(batch.Positions, []float64{float64(i)})
	}
	return batch
}

// longBatch has enough points for one update to report progress.
var longBatch = pointsOnALine(2000)

func newEngine(t *testing.T, options dyncluster.Options) *dyncluster.Engine {
	engine := must(dyncluster.New(options))
	t.Cleanup(func() { check(engine.Close()) })
	return engine
}

func errorOf[T any](_ T, err error) error { return err }

func wantError(t *testing.T, err, kind error, words string) {
	t.Helper()
	if !errors.Is(err, kind) || !strings.Contains(err.Error(), words) {
		t.Errorf("got error %v, want %q with %q", err, kind, words)
	}
}

func wantEqual[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestNames(t *testing.T) {
	wantEqual(t, strings.Count(dyncluster.Version(), "."), 2)
	wantEqual(t, dyncluster.ProofEstimated.String(), "estimated")
	wantEqual(t, dyncluster.Objective(0).String(), "dyncluster.Objective(0)")
}

func TestOptionsComeBack(t *testing.T) {
	options := dyncluster.Options{
		Objective: dyncluster.KMedian, Metric: dyncluster.Matrix, Sites: dyncluster.SitesDeclared,
		Dimension: 1, K: 2, ProofLimit: 77, Beta: 1.5, Epsilon: 0.5, OpeningCost: 3, Seed: 9,
		Matrix: [][]float64{{1, 2, 3}, {4, 5, 6}},
	}
	wantEqual(t, must(newEngine(t, options).Options()), options)
	defaults := must(newEngine(t, onALine(lineDistance)).Options())
	wantEqual(t, []any{defaults.Beta, defaults.Metric, defaults.Distance != nil}, []any{1.1, dyncluster.Callback, true})
}

func TestBadOptionsAreNamed(t *testing.T) {
	for words, spoil := range map[string]func(*dyncluster.Options){
		"k must be":         func(o *dyncluster.Options) { o.K = -1 },
		"ProofLimit":        func(o *dyncluster.Options) { o.ProofLimit = -1 },
		"beta":              func(o *dyncluster.Options) { o.Beta = 0.5 },
		"matrix must be":    func(o *dyncluster.Options) { o.Matrix = [][]float64{{}} },
		"row at index 1":    func(o *dyncluster.Options) { o.Matrix = [][]float64{{0, 1}, {1}} },
		"not both":          func(o *dyncluster.Options) { o.Matrix, o.Distance = [][]float64{{0}}, lineDistance },
		"Metric is angular": func(o *dyncluster.Options) { o.Metric, o.Distance = dyncluster.Angular, lineDistance },
	} {
		options := onALine(nil)
		spoil(&options)
		wantError(t, errorOf(dyncluster.New(options)), dyncluster.ErrInvalidArgument, words)
	}
	noRoute := onALine(nil)
	noRoute.Matrix = [][]float64{{0, math.Inf(1)}, {1, 0}}
	wantError(t, errorOf(dyncluster.New(noRoute)), dyncluster.ErrInvalidArgument, "row 0, column 1")
	wantError(t, errorOf(dyncluster.NewHistoryWithCosts(noRoute, dyncluster.Costs{MoveCost: -1})), dyncluster.ErrInvalidArgument, "row 0")
	wantError(t, errorOf(dyncluster.NewWithCosts(onALine(nil), dyncluster.Costs{Outliers: -1})), dyncluster.ErrInvalidArgument, "Outliers")
	wantError(t, errorOf(dyncluster.NewHistoryWithCosts(onALine(nil), dyncluster.Costs{Outliers: 1})), dyncluster.ErrInvalidArgument, "no outliers")
	huge := dyncluster.Options{Objective: dyncluster.KCenter, Dimension: math.MaxInt/2 + 2, K: 1}
	wantError(t, errorOf(dyncluster.NewHistory(huge)), dyncluster.ErrLimit, "dimension")
}

func TestLengthsAreChecked(t *testing.T) {
	engine := newEngine(t, onALine(nil))
	one, at := []uint64{1}, [][]float64{{0}}
	for words, err := range map[string]error{
		"has 0 values":       engine.Insert(1, nil),
		"0 positions":        engine.Update(dyncluster.Batch{Insert: one}),
		"0 weights":          engine.Update(dyncluster.Batch{Insert: one, Positions: at, Weights: []float64{}}),
		"has 2 values":       engine.AddSites(one, [][]float64{{0, 0}}, nil),
		"2 opening costs":    engine.AddSites(one, at, []float64{1, 2}),
		"at index 1":         errorOf(engine.Assign([]float64{0}, nil)),
		"0 center positions": engine.Start(one, [][]float64{}, dyncluster.Batch{}),
		"1 positions for 0":  engine.Start(one, at, dyncluster.Batch{Positions: at}),
		"nothing to delete":  engine.Start(one, at, dyncluster.Batch{Delete: one}),
		"k must be":          engine.Reconfigure(-1, 1.1, 0),
		"with a Matrix":      engine.ExtendMatrix(at, nil),
		"rows need":          errorOf(engine.AssignRows([]float64{0})),
	} {
		wantError(t, err, dyncluster.ErrInvalidArgument, words)
	}
	wantEqual(t, must(engine.Stats()).Steps, 0)
}

func TestRowsMustFitTheMatrix(t *testing.T) {
	options := onALine(nil)
	options.Sites, options.Matrix = dyncluster.SitesDeclared, [][]float64{{1, 2}, {4, 5}}
	engine := newEngine(t, options)
	for words, err := range map[string]error{
		"3 values instead of 2": errorOf(engine.AssignRows([]float64{0, 0, 0})),
		"1 values instead of 2": engine.ExtendMatrix([][]float64{{0}}, nil),
		"2 values instead of 3": engine.ExtendMatrix([][]float64{{0, 0}}, [][]float64{{0}, {0}}),
		"0 values instead of 1": engine.ExtendMatrix(nil, [][]float64{{0}, {}}),
		"for 1 rows":            engine.ExtendMatrix(nil, [][]float64{{0, 0}}),
		"columns":               engine.ExtendMatrix([][]float64{{0, 0, 0}}, nil),
	} {
		wantError(t, err, dyncluster.ErrInvalidArgument, words)
	}
	check(engine.ExtendMatrix(nil, [][]float64{{3}, {6}}))
	check(engine.ExtendMatrix([][]float64{{7, 8, 9}}, nil))
	wantEqual(t, must(engine.Options()).Matrix, [][]float64{{1, 2, 3}, {4, 5, 6}, {7, 8, 9}})
}

func TestReadsThatRebuildTheAssignmentMayCallBack(t *testing.T) {
	engine := newEngine(t, onALine(lineDistance))
	check(engine.Update(pointsOnALine(5)))
	saved := must(engine.MarshalBinary())
	broken := must(dyncluster.Load(saved, func(_, _ []float64) float64 { panic("no map") }))
	defer broken.Close()
	for _, err := range []error{
		errorOf(broken.CenterOf(1)), errorOf(broken.Members(1)), errorOf(broken.Clusters()), broken.TrackReassignments(true),
	} {
		wantError(t, err, dyncluster.ErrCallback, "no map")
	}
	clusters := must(engine.Clusters())
	check(engine.UnmarshalBinary(saved))
	wantEqual(t, must(engine.Clusters()), clusters)
}

func TestEmptyEngine(t *testing.T) {
	engine := newEngine(t, onALine(nil))
	check(engine.Update(dyncluster.Batch{}))
	wantEqual(t, len(must(engine.Centers()))+len(must(engine.Assign())), 0)
	wantError(t, errorOf(engine.Assign([]float64{0})), dyncluster.ErrInfeasible, "center")
	wantError(t, errorOf(engine.CenterOrigin(1)), dyncluster.ErrUnknownID, "label")
	wantError(t, errorOf(engine.Members(1)), dyncluster.ErrUnknownID, "label")
	wantError(t, errorOf(engine.Reassigned()), dyncluster.ErrInvalidArgument, "TrackReassignments")
	check(engine.TrackReassignments(true))
	wantEqual(t, len(must(engine.Clusters()))+len(must(engine.Reassigned())), 0)
}

func TestGobRoundTrip(t *testing.T) {
	engine := newEngine(t, onALine(nil))
	check(engine.Update(pointsOnALine(10)))
	var wire bytes.Buffer
	check(gob.NewEncoder(&wire).Encode(engine))
	var restored dyncluster.Engine
	check(gob.NewDecoder(&wire).Decode(&restored))
	defer restored.Close()
	wantEqual(t, must(restored.Centers()), must(engine.Centers()))
}

func TestUnmarshalKeepsCallbacksAndFailsWhole(t *testing.T) {
	engine := newEngine(t, onALine(lineDistance))
	empty := must(engine.MarshalBinary())
	check(engine.Insert(1, []float64{0}))
	check(engine.SetProgress(func(uint64) error { return io.EOF }))

	wantError(t, errorOf(dyncluster.Load(empty, nil)), dyncluster.ErrInvalidArgument, "callback")
	wantError(t, engine.UnmarshalBinary(empty[:40]), dyncluster.ErrBadSnapshot, "truncated")
	wantError(t, engine.UnmarshalBinary(nil), dyncluster.ErrBadSnapshot, "too few")
	wantEqual(t, must(engine.Stats()).Points, 1)
	check(engine.UnmarshalBinary(empty))
	wantError(t, engine.Update(longBatch), io.EOF, "cancelled")
}

func TestPanicInDistanceLeavesEngineIntact(t *testing.T) {
	engine := newEngine(t, onALine(func(point, site []float64) float64 {
		if point[0] == 13 {
			panic(io.ErrNoProgress)
		}
		defer clear(point) // must not reach the engine's memory
		return lineDistance(point, site)
	}))
	check(engine.Update(pointsOnALine(5)))
	before := must(engine.MarshalBinary())
	for _, err := range []error{engine.Insert(9, []float64{13}), errorOf(engine.Assign([]float64{13}))} {
		wantError(t, err, dyncluster.ErrCallback, "panicked")
		wantError(t, err, io.ErrNoProgress, io.ErrNoProgress.Error())
	}
	wantEqual(t, must(engine.MarshalBinary()), before)
	wantError(t, engine.Delete(9), dyncluster.ErrUnknownID, "id 9")
	check(engine.Insert(9, []float64{14}))
}

func TestProgressCanCancelPanicAndBeRemoved(t *testing.T) {
	engine := newEngine(t, onALine(nil))
	check(engine.SetProgress(func(uint64) error { return io.EOF }))
	wantError(t, engine.Update(longBatch), dyncluster.ErrCancelled, "EOF")
	check(engine.SetProgress(func(uint64) error { panic("enough") }))
	wantError(t, engine.Update(longBatch), dyncluster.ErrCallback, "enough")
	check(engine.SetProgress(nil))
	check(engine.Update(longBatch))

	var reported uint64
	check(engine.SetProgress(func(work uint64) error { reported = work; return nil }))
	check(engine.Update(dyncluster.Batch{Delete: longBatch.Insert}))
	wantEqual(t, reported > 0, true)
}

func TestHistoryCanBeCancelledAndClosed(t *testing.T) {
	history := must(dyncluster.NewHistory(dyncluster.Options{Objective: dyncluster.KMedian, Dimension: 1, K: 2}))
	check(history.Update(pointsOnALine(60)))
	check(history.SetProgress(func(uint64) error { return history.Close() }))
	wantError(t, errorOf(history.Solve(1.5, 0)), dyncluster.ErrBusy, "cancelled")
	check(history.SetProgress(nil))
	wantEqual(t, must(history.Solve(1.5, 1)).Exact, false)
	check(errors.Join(history.Close(), history.Close()))
	wantError(t, history.RemoveSites(1), dyncluster.ErrClosed, "closed")
}

func TestConfig(t *testing.T) {
	config := dyncluster.DefaultConfig()
	config.Objective, config.Dimension, config.K = dyncluster.KMedian, 1, 2
	config.ProofLimit, config.DepartedLimit, config.Forget = 0, 0, true
	engine := must(config.NewEngine())
	defer engine.Close()
	wantEqual(t, must(engine.Config()), config)
	wantError(t, errorOf(config.NewHistory()), dyncluster.ErrInvalidArgument, "cannot forget")

	config.DepartedLimit = -1
	wantError(t, errorOf(config.NewEngine()), dyncluster.ErrInvalidArgument, "DepartedLimit")
	literal := dyncluster.Config{Objective: dyncluster.KMedian, Dimension: 1, K: 2, Beta: 2}
	wantError(t, errorOf(literal.NewEngine()), dyncluster.ErrInvalidArgument, "DefaultConfig")

	// Options cannot name the later options, which must then have their defaults.
	wantEqual(t, must(newEngine(t, onALine(nil)).Config()).DepartedLimit, dyncluster.DefaultConfig().DepartedLimit)
}

func TestCostsAndStatsAgreeWithConfigAndFullStats(t *testing.T) {
	options := dyncluster.Options{Objective: dyncluster.KMedian, Dimension: 1, K: 2, Beta: 1.5}
	costs := dyncluster.Costs{MoveCost: 0.5, Penalty: 3, Radius: 1}
	engine := must(dyncluster.NewWithCosts(options, costs))
	defer engine.Close()
	wantEqual(t, must(engine.Costs()), costs)
	check(engine.Update(pointsOnALine(20)))
	check(engine.Delete(1))
	stats, full := reflect.ValueOf(must(engine.Stats())), reflect.ValueOf(must(engine.FullStats()))
	for _, field := range reflect.VisibleFields(stats.Type()) {
		wantEqual(t, stats.FieldByName(field.Name).Interface(), full.FieldByName(field.Name).Convert(field.Type).Interface())
	}

	strays := must(dyncluster.NewWithCosts(onALine(nil), dyncluster.Costs{Outliers: 4}))
	defer strays.Close()
	wantEqual(t, must(strays.Costs()).Outliers, 4)
}
