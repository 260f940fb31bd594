package dyncluster

// #include <dyncluster.h>
import "C"

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// A native is one C object, an engine, a history, a plan or a view, and the callbacks that it may call.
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
	plan    *C.dc_plan
	view    *C.dc_view
}

// finalizer is a variable so that a test can see it run.
var finalizer = (*cMemory).release

// newNative returns a native with no C object yet. The garbage collector frees it if nobody does.
func newNative(distance DistanceFunc) *native {
	memory := new(cMemory)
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
	C.dc_plan_destroy(m.plan)
	C.dc_view_release(m.view)
}

// checkChange is check for a call that sets the last error.
func (n *native) checkChange(status C.dc_status) error {
	switch {
	case status == C.DC_OK:
		return nil
	case n.history != nil:
		return newError(status, C.GoString(C.dc_history_last_error(n.history)))
	case n.plan != nil:
		return newError(status, C.GoString(C.dc_plan_last_error(n.plan)))
	default:
		return newError(status, C.GoString(C.dc_last_error(n.engine)))
	}
}

// A handle guards a native. Its zero value is closed.
type handle struct {
	mutex sync.RWMutex
	// Changing native takes both locks, so either is enough to read it. This one is never held long.
	replacing sync.RWMutex
	native    *native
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
	return h.caller.Load() == thisThread()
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
	h.caller.Store(thisThread())
	defer h.caller.Store(0)

	// A callback that calls runtime.Goexit, as t.Fatal does, leaves the C call for ever half done.
	// The handle is then closed, and the object left to the garbage collector.
	n, returned := h.native, false
	defer func() {
		if !returned {
			h.replace(nil)
		}
	}()
	err := n.during(func() error { return body(n) })
	returned = true
	return err
}

// peek runs a short C call that may run during any other but the one that frees the object.
func (h *handle) peek(body func(*native) error) error {
	h.replacing.RLock()
	defer h.replacing.RUnlock()
	if h.native == nil {
		return ErrClosed
	}
	return body(h.native)
}

// replace needs the exclusive lock. It returns the old native, which nothing is using any more.
func (h *handle) replace(n *native) (old *native) {
	h.replacing.Lock()
	defer h.replacing.Unlock()
	old, h.native = h.native, n
	return old
}

func (h *handle) close() error {
	if err := h.lock(); err != nil {
		return err
	}
	defer h.mutex.Unlock()
	h.replace(nil).free()
	return nil
}
