package dyncluster

// #include <dyncluster.h>
import "C"

import (
	"math"
	"runtime"
	"slices"
)

// Options configure an [Engine] or a [History]. Objective and Dimension are required, and so is K
// except for facility location. Any other field that is zero gets the library's default.
// [Costs] has the options that change what is paid.
type Options struct {
	Objective Objective
	Strategy  Strategy
	Metric    Metric
	Sites     Sites
	Dimension int // the coordinates in a position
	K         int // the number of centers
	// Past this many points the lower bound may be an estimate. math.MaxInt means never.
	ProofLimit int
	// How far above the optimum the cost may go before centers move. At least 1.
	Beta float64
	// The slack of Competitive and Hybrid: at most 1, or 0.5 for k-center.
	Epsilon float64
	// What facility location pays for a center whose site has no cost of its own.
	OpeningCost float64
	// The same seed and calls give the same results.
	Seed uint64
	// A table of distances, which is copied. Dimension must be 1: a point's position is its row
	// number and a site's is its column number, from 0.
	Matrix [][]float64
	// A metric of your own.
	Distance DistanceFunc
}

// Costs change what points and moves pay. A field that is zero is turned off.
type Costs struct {
	// The price of one opening or closing. Certified then aims at the least sum of the steps' costs
	// plus this times the recourse. Beta stays the ceiling on any one step, so raise it too.
	MoveCost float64
	// The most that a point pays for each unit of weight. With it, a matrix or a distance function
	// may give infinity for no route.
	Penalty float64
	// A point this near a center pays nothing, and any other pays Penalty. So KMedian becomes
	// maximal coverage, and FacilityLocation set cover. Certified only.
	Radius float64
	// How many of the farthest points KCenter leaves out of its cost. Certified only.
	Outliers int

	_ struct{} // literals must name their fields, so that more can be added
}

// metric lets a matrix or a distance function imply it, so that neither is ever ignored.
func (o *Options) metric() (Metric, error) {
	implied := o.Metric
	switch {
	case o.Matrix != nil && o.Distance != nil:
		return 0, invalid("set Matrix or Distance, but not both")
	case o.Matrix != nil:
		implied = Matrix
	case o.Distance != nil:
		implied = Callback
	}
	if o.Metric != Euclidean && o.Metric != implied {
		return 0, invalid("Metric is %v, but Matrix or Distance is set too", o.Metric)
	}
	return implied, nil
}

// narrow maps a count that does not fit to the nearest that does, for the library to judge.
func narrow(count int) C.uint32_t { return C.uint32_t(min(max(int64(count), 0), math.MaxUint32)) }

// forC leaves out the callback, and pins the matrix.
func (o *Options) forC(costs Costs, pinner *runtime.Pinner) (*C.dc_options, error) {
	metric, err := o.metric()
	if err != nil {
		return nil, err
	}
	if o.ProofLimit < 0 {
		return nil, invalid("ProofLimit must not be negative")
	}
	if costs.Outliers < 0 {
		return nil, invalid("Outliers must not be negative")
	}
	c := new(C.dc_options)
	C.dc_options_init(c, C.sizeof_dc_options)
	c.objective, c.strategy = C.int32_t(o.Objective), C.int32_t(o.Strategy)
	c.metric, c.sites = C.int32_t(metric), C.int32_t(o.Sites)
	c.dimension, c.k = narrow(o.Dimension), narrow(o.K)
	c.opening_cost, c.seed = C.double(o.OpeningCost), C.uint64_t(o.Seed)
	c.move_cost, c.penalty = C.double(costs.MoveCost), C.double(costs.Penalty)
	c.radius, c.outliers = C.double(costs.Radius), C.uint64_t(costs.Outliers)
	setUnlessZero(&c.proof_limit, narrow(o.ProofLimit))
	setUnlessZero(&c.beta, C.double(o.Beta))
	setUnlessZero(&c.epsilon, C.double(o.Epsilon))
	if len(o.Matrix) == 0 || len(o.Matrix[0]) == 0 {
		return c, nil
	}
	entries, err := flatten("matrix row", o.Matrix, len(o.Matrix[0]))
	if err != nil {
		return nil, err
	}
	pinner.Pin(&entries[0])
	c.matrix, c.matrix_rows, c.matrix_columns = doubles(entries), length(o.Matrix), length(o.Matrix[0])
	return c, nil
}

func setUnlessZero[T C.uint32_t | C.double](field *T, value T) {
	if value != 0 {
		*field = value
	}
}

// create makes a native, in which call makes the C object.
func (o *Options) create(costs Costs, call func(*C.dc_options, *native) C.dc_status) (*native, error) {
	var pinner runtime.Pinner
	defer pinner.Unpin()
	c, err := o.forC(costs, &pinner)
	if err != nil {
		return nil, err
	}
	n := newNative(o.Distance)
	n.dimension = o.Dimension
	c.distance, c.user = n.distanceForC(), n.user
	if status := call(c, n); status != C.DC_OK {
		defer n.free()
		return nil, newError(status, sentence(func(message *C.char, capacity C.size_t) {
			C.dc_check_options(c, message, capacity)
		}))
	}
	return n, nil
}

func (n *native) options() (*C.dc_options, error) {
	c := new(C.dc_options)
	return c, check(C.dc_get_options(n.engine, c, C.sizeof_dc_options))
}

// Options returns the options in force, with the defaults filled in and a copy of any matrix.
func (e *Engine) Options() (Options, error) {
	return read(&e.handle, func(n *native) (Options, error) {
		c, err := n.options()
		if err != nil {
			return Options{}, err
		}
		o := Options{
			Objective:   Objective(c.objective),
			Strategy:    Strategy(c.strategy),
			Metric:      Metric(c.metric),
			Sites:       Sites(c.sites),
			Dimension:   int(c.dimension),
			K:           int(c.k),
			ProofLimit:  int(min(int64(c.proof_limit), math.MaxInt)),
			Beta:        float64(c.beta),
			Epsilon:     float64(c.epsilon),
			OpeningCost: float64(c.opening_cost),
			Seed:        uint64(c.seed),
		}
		switch o.Metric {
		case Callback:
			o.Distance = n.distance
		case Matrix:
			entries := goDoubles(c.matrix, int(c.matrix_rows*c.matrix_columns))
			o.Matrix = split(slices.Clone(entries), int(c.matrix_columns))
		}
		return o, nil
	})
}

// Costs returns the costs in force.
func (e *Engine) Costs() (Costs, error) {
	return read(&e.handle, func(n *native) (Costs, error) {
		c, err := n.options()
		return Costs{
			MoveCost: float64(c.move_cost),
			Penalty:  float64(c.penalty),
			Radius:   float64(c.radius),
			Outliers: int(c.outliers),
		}, err
	})
}
