package dyncluster

/*
#include <dyncluster.h>
#include <pthread.h>

static inline uintptr_t this_thread(void) { return (uintptr_t)pthread_self(); }
*/
import "C"

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// A native owns one C object, an engine or a history, and the callbacks that it points at.
type native struct {
	engine  *C.dc_engine
	history *C.dc_history
	*callbacks
	dimension int
}

// newNative returns a native with no C object yet. The garbage collector frees it if nobody does.
func newNative(distance DistanceFunc) *native {
	n := &native{callbacks: newCallbacks(distance)}
	runtime.SetFinalizer(n, (*native).free)
	return n
}

// free may be called once, or on nil.
func (n *native) free() {
	if n == nil {
		return
	}
	runtime.SetFinalizer(n, nil)
	C.dc_destroy(n.engine)
	C.dc_history_destroy(n.history)
	n.callbacks.free()
}

// checkChange is check for a call that sets the last error.
func (n *native) checkChange(status C.dc_status) error {
	switch {
	case status == C.DC_OK:
		return nil
	case n.history != nil:
		return newError(status, C.GoString(C.dc_history_last_error(n.history)))
	default:
		return newError(status, C.GoString(C.dc_last_error(n.engine)))
	}
}

// A handle guards a native. Its zero value is closed.
type handle struct {
	mutex  sync.RWMutex
	native *native
	// The OS thread that holds the lock for a call that may call back, or 0. Go has no goroutine
	// ids, but a goroutine has its thread to itself while it is locked to it.
	caller atomic.Uintptr
}

func (h *handle) insideCallback() bool {
	if h.caller.Load() == 0 {
		return false
	}
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	return h.caller.Load() == uintptr(C.this_thread())
}

// read runs C calls that take a const object and never call back. They may run together.
func read[T any](h *handle, body func(*native) (T, error)) (T, error) {
	var none T
	if h.insideCallback() {
		return none, newError(C.DC_ERR_BUSY, "")
	}
	h.mutex.RLock()
	defer h.mutex.RUnlock()
	if h.native == nil {
		return none, ErrClosed
	}
	return body(h.native)
}

// lock takes the exclusive lock, unless this goroutine already has it.
func (h *handle) lock() error {
	if h.insideCallback() {
		return newError(C.DC_ERR_BUSY, "")
	}
	h.mutex.Lock()
	return nil
}

// exclusive runs C calls that change the object or may call back.
func (h *handle) exclusive(body func(*native) error) error {
	if err := h.lock(); err != nil {
		return err
	}
	defer h.mutex.Unlock()
	switch {
	case h.native == nil:
		return ErrClosed
	case h.native.distance == nil && h.native.progress == nil:
		return body(h.native)
	default:
		return h.callingBack(body)
	}
}

func (h *handle) callingBack(body func(*native) error) error {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	h.caller.Store(uintptr(C.this_thread()))
	defer h.caller.Store(0)

	// A callback that calls runtime.Goexit, as t.Fatal does, leaves the C call for ever half done.
	// The handle then stays closed.
	n := h.native
	h.native = nil
	n.failure = nil
	err := body(n)
	h.native = n

	if n.failure != nil {
		return n.failure
	}
	return err
}

func (h *handle) close() error {
	if err := h.lock(); err != nil {
		return err
	}
	defer h.mutex.Unlock()
	h.native.free()
	h.native = nil
	return nil
}
