// Package guard carries a panic from the goroutine that it struck to the one
// that waits for it. A bug then ends one solve with an error, not the process.
package guard

import (
	"errors"
	"fmt"
	"runtime/debug"
	"sync/atomic"
)

// Panic is a panic that was caught, with the stack on which it began.
type Panic struct {
	Cause string
	Stack []byte
}

func (p *Panic) Error() string { return fmt.Sprintf("internal error: %s\n\n%s", p.Cause, p.Stack) }

// Catch calls f and returns its panic, or nil.
func Catch(f func()) (caught *Panic) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *Panic:
			caught = cause
		default:
			caught = &Panic{fmt.Sprint(cause), debug.Stack()}
		}
	}()
	f()
	return nil
}

// Relay keeps the first panic of some goroutines. The zero Relay is ready.
type Relay struct{ first atomic.Pointer[Panic] }

// Run calls f, and reports whether it returned without a panic.
func (r *Relay) Run(f func()) bool {
	caught := Catch(f)
	if caught != nil {
		r.first.CompareAndSwap(nil, caught)
	}
	return caught == nil
}

// Raise repeats that panic, if there was one, on the calling goroutine.
func (r *Relay) Raise() {
	if caught := r.first.Swap(nil); caught != nil {
		panic(caught)
	}
}

// IsPanic reports whether err holds a caught panic.
func IsPanic(err error) bool {
	_, is := errors.AsType[*Panic](err)
	return is
}

// Repeat panics again if err holds a caught panic. It is for callers that would otherwise drop the error.
func Repeat(err error) {
	if caught, is := errors.AsType[*Panic](err); is {
		panic(caught)
	}
}
