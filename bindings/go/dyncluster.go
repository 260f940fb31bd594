// Package dyncluster keeps k-center, k-median and facility-location solutions near optimal under
// insertions and deletions, with few changes of centers. It calls libdyncluster, which it finds
// through pkg-config.
//
// [New] makes an [Engine] from the common options, and [Config.NewEngine] from any. [NewHistory]
// and [Config.NewHistory] make a [History], which finds the least recourse that a sequence of
// updates allowed in hindsight.
//
// Both are safe for concurrent use, and [Engine.Reporting] gives each of several writers the changes
// of its own steps.
//
// For a live service, Config.Deferred leaves repairs to [Engine.Improve], a [View] answers readers
// without waiting for a writer, and a [Plan] finds moves in the background.
//
// Callbacks run on the goroutine that made the call, while it
// holds the lock: a callback that uses or closes its own engine gets [ErrBusy], and it must not
// wait for another goroutine that uses that engine.
package dyncluster

// #cgo pkg-config: dyncluster
// #include <dyncluster.h>
import "C"

// Limits, past which calls fail with [ErrLimit].
const (
	MaxDimension     = C.DC_MAX_DIMENSION
	MaxK             = C.DC_MAX_K
	MaxCount         = C.DC_MAX_COUNT // live points, declared sites, or entries in one list
	MaxMatrixEntries = C.DC_MAX_MATRIX_ENTRIES
)

// Version returns "MAJOR.MINOR.PATCH" of the C library that is loaded.
func Version() string { return C.GoString(C.dc_version()) }
