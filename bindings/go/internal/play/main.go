// Play plays a scenario, as bindings/conformance/README.md describes.
package main

import (
	"errors"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"

	"dyncluster"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// lists are what follows a command.
type lists []string

func (l lists) words(index int) []string {
	if index >= len(l) {
		return nil
	}
	return strings.Fields(l[index])
}

func (l lists) integers(index int) (values []uint64) {
	for _, word := range l.words(index) {
		values = append(values, must(strconv.ParseUint(word, 10, 64)))
	}
	return values
}

func (l lists) reals(index int) (values []float64) {
	for _, word := range l.words(index) {
		values = append(values, must(strconv.ParseFloat(word, 64)))
	}
	return values
}

func (l lists) rows(index, width int) (rows [][]float64) {
	for flat := l.reals(index); len(flat) > 0; flat = flat[width:] {
		rows = append(rows, flat[:width])
	}
	return rows
}

// field finds the field that the header calls by this name.
func field(config *dyncluster.Config, name string) reflect.Value {
	name = strings.ReplaceAll(name, "_", "")
	return reflect.ValueOf(config).Elem().FieldByNameFunc(func(ours string) bool { return strings.EqualFold(ours, name) })
}

func set(field reflect.Value, word string) {
	if _, isChoice := field.Interface().(fmt.Stringer); !isChoice {
		must(fmt.Sscan(word, field.Addr().Interface()))
		return
	}
	for field.SetInt(0); fmt.Sprint(field) != word; field.SetInt(field.Int() + 1) {
		if field.Int() > math.MaxInt8 {
			log.Fatal("unknown name ", word)
		}
	}
}

func bits(field reflect.Value) uint64 {
	switch {
	case field.CanFloat():
		return math.Float64bits(field.Float())
	case field.CanUint():
		return field.Uint()
	case field.CanInt():
		return uint64(field.Int())
	case field.Bool():
		return 1
	}
	return 0
}

func uphill(point, site []float64) (sum float64) {
	for i := range point {
		sum += max(2*(point[i]-site[i]), site[i]-point[i])
	}
	return sum
}

func (l lists) config() dyncluster.Config {
	config := dyncluster.DefaultConfig()
	for _, option := range l.words(0) {
		name, word, _ := strings.Cut(option, "=")
		set(field(&config, name), word)
	}
	switch config.Metric {
	case dyncluster.Callback:
		config.Distance = uphill
	case dyncluster.Matrix:
		config.Matrix = l.rows(2, int(l.integers(1)[0]))
	}
	return config
}

func printLine(title string, integers []uint64, reals ...float64) {
	for _, real := range reals {
		integers = append(integers, math.Float64bits(real))
	}
	for _, integer := range integers {
		title += " " + strconv.FormatUint(integer, 10)
	}
	fmt.Println(title)
}

func printState(engine *dyncluster.Engine) error {
	stats := reflect.ValueOf(must(engine.FullStats()))
	var figures []uint64
	for i := 0; i < stats.NumField(); i++ {
		if stats.Type().Field(i).IsExported() {
			figures = append(figures, bits(stats.Field(i)))
		}
	}
	printLine("stats", figures)
	printLine("recourse", []uint64{must(engine.Recourse())})
	opened, closed, err := engine.Changes()
	printLine("opened", opened)
	printLine("closed", closed)
	for _, center := range must(engine.Centers()) {
		printLine("center", []uint64{center.Label, must(engine.CenterOrigin(center.Label))}, center.Position...)
	}
	return err
}

func printAssigned(nearest []dyncluster.Assignment, err error) error {
	if err != nil {
		return err
	}
	var labels []uint64
	var distances []float64
	for _, to := range nearest {
		labels, distances = append(labels, to.Label), append(distances, to.Distance)
	}
	printLine("assigned", labels, distances...)
	return nil
}

func printClusters(engine *dyncluster.Engine) {
	for _, c := range must(engine.Clusters()) {
		printLine("cluster", append([]uint64{c.Label, uint64(c.Count)}, must(engine.Members(c.Label))...), c.Weight, c.Cost)
	}
}

func printReassigned(engine *dyncluster.Engine) {
	var words []uint64
	for _, moved := range must(engine.Reassigned()) {
		words = append(words, moved.ID, moved.From, moved.To)
	}
	printLine("reassigned", words)
}

func printOptions(engine *dyncluster.Engine, names []string) {
	config := must(engine.Config())
	words := []uint64{uint64(len(config.Matrix)), 0}
	if config.Matrix != nil {
		words[1] = uint64(len(config.Matrix[0]))
	}
	for _, name := range names {
		words = append(words, bits(field(&config, name)))
	}
	printLine("options", words)
}

func printView(view *dyncluster.View) {
	origins := must(view.Origins())
	for i, center := range must(view.Centers()) {
		printLine("viewed", []uint64{center.Label, origins[i]}, center.Position...)
	}
}

func runPlan(plan *dyncluster.Plan) error {
	if err := plan.Run(); err != nil {
		return err
	}
	costs := must(plan.Costs())
	printLine("costs", nil, costs.Before, costs.After, costs.LowerBound)
	for _, center := range must(plan.Opening()) {
		printLine("opening", []uint64{center.Origin}, center.Position...)
	}
	for _, center := range must(plan.Closing()) {
		printLine("closing", []uint64{center.Label}, center.Position...)
	}
	return nil
}

func solve(history *dyncluster.History, beta float64, workLimit uint64) error {
	found, err := history.Solve(beta, workLimit)
	if err != nil {
		return err
	}
	counts, reals := []uint64{0, found.Steps, found.Work}, []float64{found.Recourse}
	if found.Exact {
		counts[0] = 1
	}
	for _, step := range found.Trace {
		reals = append(reals, step.Optimum)
	}
	for _, step := range found.Trace {
		reals = append(reals, step.Recourse)
	}
	printLine("offline", counts, reals...)
	return nil
}

// A recorder is an engine or a history.
type recorder interface {
	Update(dyncluster.Batch) error
	AddSites([]uint64, [][]float64, []float64) error
	RemoveSites(...uint64) error
}

type player struct {
	current          recorder
	view             *dyncluster.View
	plan             *dyncluster.Plan
	dimension        int
	saveDir, loadDir string
}

func (p *player) engine() *dyncluster.Engine { return p.current.(*dyncluster.Engine) }

func (p *player) snapshot(name string) error {
	if err := os.WriteFile(filepath.Join(p.saveDir, name), must(p.engine().MarshalBinary()), 0o666); err != nil {
		return err
	}
	p.current = must(dyncluster.Load(must(os.ReadFile(filepath.Join(p.loadDir, name))), uphill))
	return nil
}

func (p *player) change(command string, l lists) error {
	switch command {
	case "insert":
		return p.engine().Insert(l.integers(0)[0], l.reals(1))
	case "delete":
		return p.engine().Delete(l.integers(0)[0])
	case "update":
		return p.current.Update(dyncluster.Batch{
			Delete: l.integers(0), Insert: l.integers(1), Positions: l.rows(2, p.dimension), Weights: l.reals(3),
		})
	case "add_sites":
		return p.current.AddSites(l.integers(0), l.rows(1, p.dimension), l.reals(2))
	case "remove_sites":
		return p.current.RemoveSites(l.integers(0)...)
	case "pin":
		if l.integers(0)[1] == 0 {
			return p.engine().UnpinSite(l.integers(0)[0])
		}
		return p.engine().PinSite(l.integers(0)[0])
	case "start":
		return p.engine().Start(l.integers(0), l.rows(1, p.dimension), dyncluster.Batch{
			Insert: l.integers(2), Positions: l.rows(3, p.dimension), Weights: l.reals(4),
		})
	case "reconfigure":
		return p.engine().Reconfigure(int(l.integers(0)[0]), l.reals(1)[0], l.reals(1)[1])
	case "duration":
		return p.engine().SetDuration(l.reals(0)[0])
	case "track":
		return p.engine().TrackReassignments(l.integers(0)[0] != 0)
	case "extend":
		counts := l.integers(0)
		return p.engine().ExtendMatrix(l.rows(1, len(l.words(1))/max(int(counts[0]), 1)), l.rows(2, int(counts[1])))
	case "reserve":
		return p.engine().Reserve(int(l.integers(0)[0]))
	case "improve":
		done, err := p.engine().Improve(l.integers(0)[0])
		if err == nil {
			printLine("done", []uint64{bits(reflect.ValueOf(done))})
		}
		return err
	case "apply":
		return p.engine().Apply(p.plan)
	case "snapshot":
		return p.snapshot(l.words(0)[0])
	}
	return fmt.Errorf("unknown command %s", command)
}

func (p *player) play(command string, l lists) (err error) {
	switch command {
	case "engine":
		p.dimension = l.config().Dimension
		p.current, err = l.config().NewEngine()
		return err
	case "history":
		p.dimension = l.config().Dimension
		p.current, err = l.config().NewHistory()
		return err
	case "assign":
		return printAssigned(p.engine().Assign(l.rows(0, p.dimension)...))
	case "assign_rows":
		return printAssigned(p.engine().AssignRows(l.rows(1, int(l.integers(0)[0]))...))
	case "center_of":
		return printAssigned(p.engine().CenterOf(l.integers(0)...))
	case "view":
		p.view, err = p.engine().View()
		return err
	case "view_centers":
		printView(p.view)
		return nil
	case "view_assign":
		return printAssigned(p.view.Assign(l.rows(0, p.dimension)...))
	case "plan":
		plan, err := p.engine().Plan(dyncluster.WhatIf{K: int(l.integers(0)[0]), Beta: l.reals(1)[0]})
		if err == nil {
			p.plan = plan
		}
		return err
	case "run":
		return runPlan(p.plan)
	case "clusters":
		printClusters(p.engine())
		return nil
	case "reassigned":
		printReassigned(p.engine())
		return nil
	case "options":
		printOptions(p.engine(), l.words(0))
		return nil
	case "solve":
		return solve(p.current.(*dyncluster.History), l.reals(0)[0], l.integers(1)[0])
	}
	err = p.change(command, l)
	if engine, ok := p.current.(*dyncluster.Engine); ok && err == nil {
		return printState(engine)
	}
	return err
}

func main() {
	if len(os.Args) != 4 {
		log.Fatal("usage: play SCENARIO SAVE_DIR LOAD_DIR")
	}
	p := player{saveDir: os.Args[2], loadDir: os.Args[3]}
	for _, line := range strings.Split(string(must(os.ReadFile(os.Args[1]))), "\n") {
		command, rest, _ := strings.Cut(line, " ")
		if command == "" || command[0] == '#' {
			continue
		}
		var refusal *dyncluster.Error
		if err := p.play(command, strings.Split(rest, "|")); errors.As(err, &refusal) {
			fmt.Println("error", int(refusal.Code), refusal.Message)
		} else if err != nil {
			log.Fatal(err)
		}
	}
}
