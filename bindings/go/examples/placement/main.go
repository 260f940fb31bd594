// Placement keeps four servers near a crowd of clients that drifts east. One goroutine takes the
// clients' updates, others route requests through views, and moves are planned in the background.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/rand"
	"sync"
	"time"

	"dyncluster"
)

const (
	clients = 500
	updates = 4 * clients
	routers = 3
)

func main() {
	config := dyncluster.DefaultConfig()
	config.Objective, config.Dimension, config.K = dyncluster.KMedian, 2, 4
	config.Deferred = true // updates return at once, and leave the search for moves to plans
	engine := must(config.NewEngine())
	defer engine.Close()
	check(engine.Reserve(clients))
	check(engine.Insert(0, []float64{0, 0}))

	ctx, stop := context.WithCancel(context.Background())
	var running sync.WaitGroup
	every := func(period time.Duration, job func(*dyncluster.Engine)) {
		running.Add(1)
		go func() {
			defer running.Done()
			for ; ctx.Err() == nil; time.Sleep(period) {
				job(engine)
			}
		}()
	}
	for i := 0; i < routers; i++ {
		every(time.Millisecond, route)
	}
	every(100*time.Millisecond, replan)
	takeUpdates(engine)
	stop()
	running.Wait()

	must(engine.Improve(dyncluster.AllWork))
	stats := must(engine.FullStats())
	fmt.Printf("cost %.0f, lower bound %.0f, recourse %d\n", stats.Cost, stats.LowerBound, stats.Recourse)
}

// takeUpdates has each new client take the place of the oldest.
func takeUpdates(engine *dyncluster.Engine) {
	for id := uint64(1); id < updates; id++ {
		position := []float64{float64(id)/10 + 20*rand.Float64(), 100 * rand.Float64()}
		batch := dyncluster.Batch{Insert: []uint64{id}, Positions: [][]float64{position}}
		if id >= clients {
			batch.Delete = []uint64{id - clients}
		}
		check(engine.Update(batch))
		if id%50 == 0 {
			time.Sleep(10 * time.Millisecond)
		}
	}
}

// route finds the server for one request. It waits for neither an update nor a plan.
func route(engine *dyncluster.Engine) {
	view := must(engine.View())
	defer view.Close()
	must(view.Assign([]float64{200 * rand.Float64(), 100 * rand.Float64()}))
}

// replan looks for better places while the updates go on, and moves there if they still help.
func replan(engine *dyncluster.Engine) {
	plan := must(engine.Plan(dyncluster.WhatIf{}))
	defer plan.Close()
	check(plan.Run())
	opening, closing, costs := must(plan.Opening()), must(plan.Closing()), must(plan.Costs())
	if len(opening)+len(closing) == 0 {
		return
	}

	fmt.Printf("plan: cost %.0f -> %.0f\n", costs.Before, costs.After)
	for _, server := range closing {
		fmt.Printf("  close server %d at %.0f\n", server.Label, server.Position)
	}
	for _, server := range opening {
		fmt.Printf("  open a server at %.0f\n", server.Position)
	}
	if err := engine.Apply(plan); errors.Is(err, dyncluster.ErrStale) {
		fmt.Println("  dropped:", err)
	} else {
		check(err)
		fmt.Println("  applied")
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}
