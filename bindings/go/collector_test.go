package dyncluster

import (
	"runtime"
	"testing"
	"time"
)

// engineInACycle returns an engine that has been used, and whose two callbacks refer to it.
func engineInACycle(t *testing.T) *Engine {
	var engine *Engine
	calls := 0
	engine, err := New(Options{Objective: KCenter, Dimension: 1, K: 1,
		Distance: func(point, site []float64) float64 {
			calls++
			runtime.KeepAlive(engine)
			return max(point[0]-site[0], site[0]-point[0])
		}})
	if err != nil {
		t.Fatal(err)
	}
	if err := engine.SetProgress(func(uint64) error { return engine.Close() }); err != nil {
		t.Fatal(err)
	}
	err = engine.Update(Batch{Insert: []uint64{1, 2}, Positions: [][]float64{{0}, {1}}})
	if err != nil || calls == 0 {
		t.Fatal("the distance was not called: ", err)
	}
	return engine
}

func TestCollectorFreesEngineThatItsCallbacksReferTo(t *testing.T) {
	freed := make(chan struct{})
	usual := finalizer
	finalizer = func(m *cMemory) {
		usual(m)
		close(freed)
	}
	engineInACycle(t)
	finalizer = usual

	for try := 0; try < 1000; try++ {
		runtime.GC()
		select {
		case <-freed:
			return
		case <-time.After(10 * time.Millisecond):
		}
	}
	t.Error("the engine was never freed")
}
