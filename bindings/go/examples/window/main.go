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
		report, err := engine.Reporting().Update(batch)
		if err != nil {
			return err
		}
		if id < window {
			continue
		}
		for _, label := range report.Closed {
			fmt.Printf("step %d: closed %d\n", report.Step, label)
		}
		for _, center := range report.Opened {
			fmt.Printf("step %d: opened %d at %v\n", report.Step, center.Label, center.Position)
		}
	}
	stats, err := engine.Stats()
	if err != nil {
		return err
	}
	fmt.Printf("cost %.2f, lower bound %.2f, recourse %d\n", stats.Cost, stats.LowerBound, stats.Recourse)
	return nil
}
