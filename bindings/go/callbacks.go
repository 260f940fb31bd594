package dyncluster

/*
#include <dyncluster.h>

extern double dynclusterDistance(double *point, double *site, size_t dimension, void *user);
extern int32_t dynclusterProgress(uint64_t work, void *user);
*/
import "C"

import (
	"fmt"
	"math"
	"runtime/cgo"
	"unsafe"
)

// A DistanceFunc measures from a point to a site, and must give the same answer for the same
// positions. The slices are reused after it returns. If it panics, the call fails with
// [ErrCallback].
type DistanceFunc func(point, site []float64) float64

// A ProgressFunc is called now and then during a long call, with the work done so far: about the
// number of distances measured. An error from it cancels the call, whose own error then matches
// both that one and [ErrCancelled].
type ProgressFunc func(work uint64) error

// callbacks holds what C can call. They run only under their handle's exclusive lock.
type callbacks struct {
	distance DistanceFunc
	progress ProgressFunc
	// Callbacks get copies, so that they cannot write to C's memory or outlive it.
	point, site []float64
	failure     *Error // why a callback failed the C call that is under way
}

// lendCallbacks lets C reach the callbacks until the handle that it returns is deleted. A handle is
// a root for the garbage collector, so one that outlived the call would keep alive any engine that
// a callback refers to.
func (n *native) lendCallbacks() cgo.Handle {
	lent := cgo.NewHandle(&n.callbacks)
	*(*cgo.Handle)(n.user) = lent
	return lent
}

func (c *callbacks) distanceForC() C.dc_distance_fn {
	if c.distance == nil {
		return nil
	}
	return C.dc_distance_fn(C.dynclusterDistance)
}

func progressForC(progress ProgressFunc) C.dc_progress_fn {
	if progress == nil {
		return nil
	}
	return C.dc_progress_fn(C.dynclusterProgress)
}

func callbacksOf(user unsafe.Pointer) *callbacks { return (*cgo.Handle)(user).Value().(*callbacks) }

//export dynclusterDistance
func dynclusterDistance(point, site *C.double, dimension C.size_t, user unsafe.Pointer) (distance C.double) {
	c := callbacksOf(user)
	distance = C.double(math.NaN()) // what C gets after a panic
	defer c.contain()
	c.point = append(c.point[:0], goDoubles(point, int(dimension))...)
	c.site = append(c.site[:0], goDoubles(site, int(dimension))...)
	return C.double(c.distance(c.point, c.site))
}

//export dynclusterProgress
func dynclusterProgress(work C.uint64_t, user unsafe.Pointer) (cancel C.int32_t) {
	c := callbacksOf(user)
	cancel = 1 // what C gets after a panic
	defer c.contain()
	if err := c.progress(uint64(work)); err != nil {
		c.failure = &Error{ErrCancelled, "the progress callback cancelled the call: " + err.Error(), err}
		return 1
	}
	return 0
}

// contain, deferred, keeps a panic from unwinding through C.
func (c *callbacks) contain() {
	if value := recover(); value != nil {
		cause, _ := value.(error)
		c.failure = &Error{ErrCallback, fmt.Sprint("a callback panicked: ", value), cause}
	}
}
