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
	huge := dyncluster.Options{Objective: dyncluster.KCenter, Dimension: math.MaxInt/2 + 2, K: 1}
	wantError(t, errorOf(dyncluster.NewHistory(huge)), dyncluster.ErrLimit, "dimension")
}

func TestLengthsAreChecked(t *testing.T) {
	engine := newEngine(t, onALine(nil))
	one, at := []uint64{1}, [][]float64{{0}}
	for words, err := range map[string]error{
		"has 0 values":    engine.Insert(1, nil),
		"0 positions":     engine.Update(dyncluster.Batch{Insert: one}),
		"0 weights":       engine.Update(dyncluster.Batch{Insert: one, Positions: at, Weights: []float64{}}),
		"has 2 values":    engine.AddSites(one, [][]float64{{0, 0}}, nil),
		"2 opening costs": engine.AddSites(one, at, []float64{1, 2}),
		"at index 1":      errorOf(engine.Assign([]float64{0}, nil)),
	} {
		wantError(t, err, dyncluster.ErrInvalidArgument, words)
	}
	wantEqual(t, must(engine.Stats()).Steps, 0)
}

func TestEmptyEngine(t *testing.T) {
	engine := newEngine(t, onALine(nil))
	check(engine.Update(dyncluster.Batch{}))
	wantEqual(t, len(must(engine.Centers()))+len(must(engine.Assign())), 0)
	wantError(t, errorOf(engine.Assign([]float64{0})), dyncluster.ErrInfeasible, "center")
	wantError(t, errorOf(engine.CenterOrigin(1)), dyncluster.ErrUnknownID, "label")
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
