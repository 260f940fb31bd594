package dyncluster

// #include <dyncluster.h>
import "C"

import "unsafe"

func voidPointer(bytes []byte) unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(bytes)) }

// MarshalBinary returns a snapshot, which C and every binding can load. Callbacks are not part of it.
func (e *Engine) MarshalBinary() ([]byte, error) {
	return read(&e.handle, func(n *native) ([]byte, error) {
		return readList(func(buffer []byte, size *C.size_t) C.dc_status {
			return C.dc_save(n.engine, voidPointer(buffer), length(buffer), size)
		})
	})
}

// UnmarshalBinary replaces the engine's state with a snapshot's, and opens it if it was closed. The
// engine keeps its callbacks.
func (e *Engine) UnmarshalBinary(snapshot []byte) error {
	if err := e.handle.lock(); err != nil {
		return err
	}
	defer e.handle.mutex.Unlock()
	old, loaded := e.handle.native, newNative(e.distance)
	err := loaded.load(snapshot)
	if err == nil && old != nil {
		err = loaded.setEngineProgress(old.progress)
	}
	if err != nil {
		loaded.free()
		return err
	}
	e.handle.replace(loaded).free()
	return nil
}

// Load returns an engine that goes on exactly as the saved one would on the same machine. Pass the
// distance function that the saved one had, or nil.
func Load(snapshot []byte, distance DistanceFunc) (*Engine, error) {
	e := &Engine{distance: distance}
	if err := e.UnmarshalBinary(snapshot); err != nil {
		return nil, err
	}
	return e, nil
}

func (n *native) load(snapshot []byte) error {
	var engine *C.dc_engine
	status := C.dc_load(voidPointer(snapshot), length(snapshot), n.distanceForC(), nil, &engine)
	if status != C.DC_OK {
		return newError(status, sentence(func(message *C.char, capacity C.size_t) {
			C.dc_check_snapshot(voidPointer(snapshot), length(snapshot), n.distanceForC(), message, capacity)
		}))
	}
	n.engine = engine
	options, err := n.options()
	n.dimension = int(options.dimension)
	return err
}
