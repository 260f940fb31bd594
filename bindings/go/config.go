package dyncluster

// #include <dyncluster.h>
import "C"

import (
	"math"
	"runtime"
	"slices"
)

// DefaultConfig returns the library's defaults. Objective and Dimension must then be set, and so
// must K except for facility location.
func DefaultConfig() Config { return configOf(defaultOptions()) }

func defaultOptions() *C.dc_options {
	c := new(C.dc_options)
	C.dc_options_init(c, C.sizeof_dc_options)
	return c
}

// implyMetric lets a matrix or a distance function set the metric, so that neither is ever ignored.
func (config *Config) implyMetric() error {
	implied := config.Metric
	switch {
	case config.Matrix != nil && config.Distance != nil:
		return invalid("set Matrix or Distance, but not both")
	case config.Matrix != nil:
		implied = Matrix
	case config.Distance != nil:
		implied = Callback
	}
	if config.Metric != Euclidean && config.Metric != implied {
		return invalid("Metric is %v, but Matrix or Distance is set too", config.Metric)
	}
	config.Metric = implied
	return nil
}

// narrow maps a count that does not fit to the nearest that does, for the library to judge.
func narrow(count int) C.uint32_t { return C.uint32_t(min(max(int64(count), 0), math.MaxUint32)) }

func flag(on bool) C.int32_t {
	if on {
		return 1
	}
	return 0
}

// forC leaves out the callback, and pins the matrix.
func (config Config) forC(pinner *runtime.Pinner) (*C.dc_options, error) {
	if !config.hasDefaults {
		return nil, invalid("a Config must start from DefaultConfig()")
	}
	if err := config.implyMetric(); err != nil {
		return nil, err
	}
	c, matrix := defaultOptions(), config.Matrix
	if err := config.writeTo(c); err != nil || len(matrix) == 0 || len(matrix[0]) == 0 {
		return c, err
	}
	entries, err := flatten("matrix row", matrix, len(matrix[0]))
	if err != nil {
		return nil, err
	}
	pinner.Pin(&entries[0])
	c.matrix, c.matrix_rows, c.matrix_columns = doubles(entries), length(matrix), length(matrix[0])
	return c, nil
}

// create makes a native, in which call makes the C object.
func (config Config) create(call func(*C.dc_options, *native) C.dc_status) (*native, error) {
	var pinner runtime.Pinner
	defer pinner.Unpin()
	c, err := config.forC(&pinner)
	if err != nil {
		return nil, err
	}
	n := newNative(config.Distance)
	n.dimension = config.Dimension
	c.distance = n.distanceForC()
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

// Config returns the options in force, with a copy of any matrix.
func (e *Engine) Config() (Config, error) {
	return read(&e.handle, func(n *native) (Config, error) {
		c, err := n.options()
		if err != nil {
			return Config{}, err
		}
		config := configOf(c)
		switch config.Metric {
		case Callback:
			config.Distance = n.distance
		case Matrix:
			entries := goDoubles(c.matrix, int(c.matrix_rows*c.matrix_columns))
			config.Matrix = split(slices.Clone(entries), int(c.matrix_columns))
		}
		return config, nil
	})
}
