package dyncluster

// #include <dyncluster.h>
import "C"

import "fmt"

// An Objective is the cost to keep low.
type Objective int32

const (
	KCenter          Objective = C.DC_K_CENTER          // the largest distance from a point to its center
	KMedian          Objective = C.DC_K_MEDIAN          // the weighted sum of those distances
	FacilityLocation Objective = C.DC_FACILITY_LOCATION // that sum plus opening costs, with no k
)

// A Strategy decides when to move centers.
type Strategy int32

const (
	Certified   Strategy = C.DC_CERTIFIED   // at most k centers, cost within beta of a lower bound
	Competitive Strategy = C.DC_COMPETITIVE // recourse provably near the offline optimum
	Hybrid      Strategy = C.DC_HYBRID      // Competitive's centers, and good ones in the free slots
)

// A Metric says how far a point is from a site.
type Metric int32

const (
	Euclidean        Metric = C.DC_EUCLIDEAN
	Manhattan        Metric = C.DC_MANHATTAN
	Chebyshev        Metric = C.DC_CHEBYSHEV
	Haversine        Metric = C.DC_HAVERSINE         // km between (latitude, longitude) in degrees
	Angular          Metric = C.DC_ANGULAR           // radians between nonzero vectors
	Matrix           Metric = C.DC_MATRIX            // implied by Options.Matrix
	Callback         Metric = C.DC_CALLBACK          // implied by Options.Distance
	SquaredEuclidean Metric = C.DC_SQUARED_EUCLIDEAN // with KMedian, k-means on sites; Certified only
	Cosine           Metric = C.DC_COSINE            // 1 minus the cosine of the angle; Certified only
)

// Sites says where a center may open.
type Sites int32

const (
	SitesSeen     Sites = C.DC_SITES_SEEN     // where points are; it may stay after its point has left
	SitesLive     Sites = C.DC_SITES_LIVE     // where points are; it leaves with its point; Certified only
	SitesDeclared Sites = C.DC_SITES_DECLARED // only at those given to AddSites
)

// A Proof says what the lower bound in [Stats] proves.
type Proof int32

const (
	ProofNone      Proof = C.DC_PROOF_NONE      // the bound is valid, but too low to prove Guarantee
	ProofExact     Proof = C.DC_PROOF_EXACT     // Cost <= Guarantee * LowerBound, a valid bound
	ProofEstimated Proof = C.DC_PROOF_ESTIMATED // the same, but the bound comes from a sample
)

// A LastMove says why centers last moved.
type LastMove int32

const (
	MoveNone      LastMove = C.DC_MOVE_NONE      // none has yet
	MoveFirst     LastMove = C.DC_MOVE_FIRST     // there were points, and no center
	MoveGuarantee LastMove = C.DC_MOVE_GUARANTEE // the strategy's guarantee called for it
	MovePrice     LastMove = C.DC_MOVE_PRICE     // the gain was worth MoveCost
	MoveRemoval   LastMove = C.DC_MOVE_REMOVAL   // a center's site was removed
	MoveCaller    LastMove = C.DC_MOVE_CALLER    // PinSite, UnpinSite, Start or Reconfigure
	MovePlan      LastMove = C.DC_MOVE_PLAN      // Apply
)

func (o Objective) String() string {
	return name(o, KCenter, "k-center", "k-median", "facility-location")
}

func (s Strategy) String() string { return name(s, Certified, "certified", "competitive", "hybrid") }

func (m Metric) String() string {
	return name(m, Euclidean, "euclidean", "manhattan", "chebyshev", "haversine", "angular",
		"matrix", "callback", "squared-euclidean", "cosine")
}

func (s Sites) String() string { return name(s, SitesSeen, "seen", "live", "declared") }

func (p Proof) String() string { return name(p, ProofNone, "none", "exact", "estimated") }

func (m LastMove) String() string {
	return name(m, MoveNone, "none", "first", "guarantee", "price", "removal", "caller", "plan")
}

// name looks a value up among the names of the constants that count up from first.
func name[T ~int32](value, first T, names ...string) string {
	if value < first || int(value-first) >= len(names) {
		return fmt.Sprintf("%T(%d)", value, int32(value))
	}
	return names[value-first]
}
