// Package work defines the measure of effort that every budget is in.
//
// Each phase counts ticks: one is about a nonzero touched by the simplex method. A phase whose
// steps cost more says so by a weight beside its loop. Counts are the same in every run, unlike times.
package work

import (
	"context"
	"errors"
	"math"
)

const (
	// Unit is the ticks in the unit that users see, which takes about a second.
	Unit = 450_000_000
	// Unlimited is more than any solve does, and leaves room to add to it.
	Unlimited = math.MaxInt64 / 4
)

// ErrLimit ends a step whose work has run out.
var ErrLimit = errors.New("the limit on work is reached")

// Units returns ticks in the users' unit.
func Units(ticks int64) float64 { return float64(ticks) / Unit }

// Ticks returns a number of units, from 0, in ticks.
func Ticks(units float64) int64 { return int64(math.Ceil(min(units*Unit, Unlimited))) }

// Left returns what remains of a limit, as a limit. That is at least 1, since 0 stands for none.
func Left(limit, spent int64) int64 {
	if limit <= 0 {
		return 0
	}
	return max(limit-spent, 1)
}

// Meter counts the ticks of one step, which may have a limit.
type Meter struct {
	Spent int64
	// Limit is 0 for none.
	Limit int64
	// Counted, unless nil, is told Spent after each Add.
	Counted func(spent int64)
}

// Add counts ticks, and returns the error with which the step must end: the context's, or ErrLimit.
func (m *Meter) Add(ctx context.Context, ticks int64) error {
	m.Spent += ticks
	if m.Counted != nil {
		m.Counted(m.Spent)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if m.Limit > 0 && m.Spent >= m.Limit {
		return ErrLimit
	}
	return nil
}
