package dyncluster

// A program may write a struct without naming its fields, or keep a function in a variable. So
// these may gain no field and no parameter, and the tests do not compile if one does.
var (
	_ = Options{KMedian, Certified, Euclidean, SitesSeen, 2, 3, 4096, 1.1, 0.25, 0, 0, nil, nil}
	_ = Batch{nil, nil, nil, nil}
	_ = Stats{ProofExact, 0, 0, 0, 0, 0, 0, 0, 0, 0}

	_ func(Options) (*Engine, error)  = New
	_ func(Options) (*History, error) = NewHistory
)
