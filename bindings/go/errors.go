package dyncluster

// #include <dyncluster.h>
import "C"

import (
	"errors"
	"fmt"
)

// A Code is a kind of failure. Test for one with [errors.Is].
type Code int32

const (
	ErrInvalidArgument Code = C.DC_ERR_INVALID_ARGUMENT
	ErrDuplicateID     Code = C.DC_ERR_DUPLICATE_ID
	ErrUnknownID       Code = C.DC_ERR_UNKNOWN_ID
	ErrBufferTooSmall  Code = C.DC_ERR_BUFFER_TOO_SMALL // should not occur: this package sizes its own
	ErrOutOfMemory     Code = C.DC_ERR_OUT_OF_MEMORY
	ErrInfeasible      Code = C.DC_ERR_INFEASIBLE // nothing can serve the points, or more pins than k
	ErrLimit           Code = C.DC_ERR_LIMIT
	ErrCallback        Code = C.DC_ERR_CALLBACK // a panic, or a value that is no distance
	ErrBadSnapshot     Code = C.DC_ERR_BAD_SNAPSHOT
	ErrInternal        Code = C.DC_ERR_INTERNAL
	ErrCancelled       Code = C.DC_ERR_CANCELLED   // the progress callback returned an error
	ErrBusy            Code = C.DC_ERR_BUSY        // a callback used its own engine, history or plan
	ErrUnsupported     Code = C.DC_ERR_UNSUPPORTED // needs GLPK, which the library was built without
	ErrStale           Code = C.DC_ERR_STALE       // the plan no longer fits the engine
)

// ErrClosed is returned by every method but Close once an engine, history, view or plan is closed.
var ErrClosed = errors.New("dyncluster: already closed")

func (c Code) Error() string { return C.GoString(C.dc_status_string(C.dc_status(c))) }

// An Error says why a call failed. The call has changed nothing.
type Error struct {
	Code    Code
	Message string // names the option, id or index at fault
	Cause   error  // the error that a callback returned or panicked with, if any
}

func (e *Error) Error() string { return "dyncluster: " + e.Message }

// Unwrap lets [errors.Is] and [errors.As] find both the code and the cause.
func (e *Error) Unwrap() []error {
	if e.Cause == nil {
		return []error{e.Code}
	}
	return []error{e.Code, e.Cause}
}

// newError falls back on the status's own description if the message is empty.
func newError(status C.dc_status, message string) *Error {
	code := Code(status)
	if message == "" {
		message = code.Error()
	}
	return &Error{Code: code, Message: message}
}

// check is for a call that has no message beyond its status.
func check(status C.dc_status) error {
	if status == C.DC_OK {
		return nil
	}
	return newError(status, "")
}

func invalid(format string, values ...any) error {
	return &Error{Code: ErrInvalidArgument, Message: fmt.Sprintf(format, values...)}
}

// explained is check for a call that writes its own message.
func explained(call func(message *C.char, capacity C.size_t) C.dc_status) error {
	var status C.dc_status
	why := sentence(func(message *C.char, capacity C.size_t) { status = call(message, capacity) })
	if status == C.DC_OK {
		return nil
	}
	return newError(status, why)
}

// sentence returns what one of the dc_check_ functions writes.
func sentence(write func(message *C.char, capacity C.size_t)) string {
	var buffer [512]C.char
	write(&buffer[0], C.size_t(len(buffer)))
	return C.GoString(&buffer[0])
}
