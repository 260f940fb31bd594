// Window keeps three centers for the last 200 points of a drifting stream, and prints each change.
package main

import (
	"fmt"
	"log"

	"dyncluster"
)

const window = 200

func main() {
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	engine, err := dyncluster.New(dyncluster.Options{Objective: dyncluster.KMedian, Dimension: 2, K: 3, Beta: 1.2})
	if err != nil {
		return err
	}
	defer engine.Close()

	for id := uint64(0); id < 3*window; id++ {
		x, y := float64(id), float64(id*37%400)
		batch := dyncluster.Batch{Insert: []uint64{id}, Positions: [][]float64{{x, y}}}
		if id >= window {
			batch.Delete = []uint64{id - window}
		}
		if err := engine.Update(batch); err != nil {
			return err
		}
		opened, closed, err := engine.Changes()
		if err != nil {
			return err
		}
		if id >= window && len(opened)+len(closed) > 0 {
			fmt.Printf("step %d: opened %v, closed %v\n", id, opened, closed)
		}
	}
	stats, err := engine.Stats()
	if err != nil {
		return err
	}
	fmt.Printf("cost %.2f, lower bound %.2f, recourse %d\n", stats.Cost, stats.LowerBound, stats.Recourse)
	return nil
}
