package dyncluster

/*
#include <dyncluster.h>
#include <pthread.h>
#include <stdlib.h>

static inline uintptr_t this_thread(void) { return (uintptr_t)pthread_self(); }
*/
import "C"

import (
	"runtime"
	"sync"
	"sync/atomic"
	"unsafe"
)

// A native is one C object, an engine or a history, and the callbacks that it may call.
type native struct {
	*cMemory
	callbacks
	dimension int
}

// cMemory is what a native has to free. It holds no Go pointer, since a finalizer never runs on
// part of a cycle, and a callback that refers to its engine makes one.
type cMemory struct {
	engine  *C.dc_engine
	history *C.dc_history
	// C may keep no Go pointer, so its user pointer leads to a cgo.Handle in C's own memory.
	user unsafe.Pointer
}

// finalizer is a variable so that a test can see it run.
var finalizer = (*cMemory).release

// newNative returns a native with no C object yet. The garbage collector frees it if nobody does.
func newNative(distance DistanceFunc) *native {
	memory := &cMemory{user: C.malloc(C.sizeof_uintptr_t)}
	runtime.SetFinalizer(memory, finalizer)
	return &native{cMemory: memory, callbacks: callbacks{distance: distance}}
}

// free may be called once, or on nil.
func (n *native) free() {
	if n != nil {
		runtime.SetFinalizer(n.cMemory, nil)
		n.release()
	}
}

func (m *cMemory) release() {
	C.dc_destroy(m.engine)
	C.dc_history_destroy(m.history)
	C.free(m.user)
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
	defer n.lendCallbacks().Delete()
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
