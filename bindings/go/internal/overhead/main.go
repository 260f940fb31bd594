// Overhead times the calls that bindings/conformance/overhead.c times.
package main

import (
	"fmt"
	"log"
	"math"
	"time"

	"dyncluster"
)

const rounds, calls = 5, 100_000

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// report times a call that is told its own number.
func report(name string, call func(int) error) {
	best := math.Inf(1)
	for round := 0; round < rounds; round++ {
		start := time.Now()
		for i := 0; i < calls; i++ {
			check(call(i))
		}
		best = min(best, float64(time.Since(start))/calls)
	}
	fmt.Printf("%s %.1f\n", name, best)
}

func main() {
	engine, err := dyncluster.New(dyncluster.Options{Objective: dyncluster.KCenter, Dimension: 2, K: 1})
	check(err)
	check(engine.Update(dyncluster.Batch{Insert: []uint64{0, 1}, Positions: [][]float64{{0, 0}, {10, 0}}}))
	report("read", func(int) error {
		_, err := engine.Recourse()
		return err
	})
	position := []float64{1, 0}
	report("update", func(i int) error {
		if i%2 == 0 {
			return engine.Insert(2, position)
		}
		return engine.Delete(2)
	})
}
