package dyncluster

// Options configure an [Engine] or a [History]. Objective and Dimension are required, and so is K
// except for facility location. Any other field that is zero gets the library's default.
// [Costs] has the options that change what is paid, and [Config] has every option.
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

	_ struct{} // literals must name their fields
}

func (o Options) with(costs Costs) Config {
	c := DefaultConfig()
	c.Objective, c.Strategy, c.Metric, c.Sites = o.Objective, o.Strategy, o.Metric, o.Sites
	c.Dimension, c.K, c.OpeningCost, c.Seed = o.Dimension, o.K, o.OpeningCost, o.Seed
	c.Matrix, c.Distance = o.Matrix, o.Distance
	c.MoveCost, c.Penalty, c.Radius, c.Outliers = costs.MoveCost, costs.Penalty, costs.Radius, costs.Outliers
	setUnlessZero(&c.ProofLimit, o.ProofLimit)
	setUnlessZero(&c.Beta, o.Beta)
	setUnlessZero(&c.Epsilon, o.Epsilon)
	return c
}

func setUnlessZero[T int | float64](field *T, value T) {
	if value != 0 {
		*field = value
	}
}

// Options returns the options in force, with the defaults filled in and a copy of any matrix.
func (e *Engine) Options() (Options, error) {
	c, err := e.Config()
	return Options{
		c.Objective, c.Strategy, c.Metric, c.Sites, c.Dimension, c.K, c.ProofLimit,
		c.Beta, c.Epsilon, c.OpeningCost, c.Seed, c.Matrix, c.Distance,
	}, err
}

// Costs returns the costs in force.
func (e *Engine) Costs() (Costs, error) {
	return read(&e.handle, func(n *native) (Costs, error) {
		options, err := n.options()
		c := configOf(options) // Engine.Config would copy the matrix
		return Costs{MoveCost: c.MoveCost, Penalty: c.Penalty, Radius: c.Radius, Outliers: c.Outliers}, err
	})
}
