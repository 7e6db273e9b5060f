// Package heartbeat lets a watcher on another goroutine see what a long call is doing. No decision reads it.
package heartbeat

import (
	"context"
	"fmt"
	"math"
	"sync"
)

// Step is a part of a phase.
type Step struct {
	Name string
	// Iterations is 0 unless the step is an LP method's. Objective is then its iterate's, or NaN.
	Iterations int64
	Objective  float64
}

// Tracker holds the running phase, and the step within it. A nil Tracker ignores what it is told.
type Tracker struct {
	mu    sync.Mutex
	phase string
	step  Step
}

type key struct{}

// With returns a context whose calls report to t, or to nobody if that is nil.
func With(ctx context.Context, t *Tracker) context.Context { return context.WithValue(ctx, key{}, t) }

// From returns the context's tracker, or nil.
func From(ctx context.Context) *Tracker {
	t, _ := ctx.Value(key{}).(*Tracker)
	return t
}

// SetPhase begins a phase, or goes back to one.
func (t *Tracker) SetPhase(name string) {
	if t != nil {
		t.mu.Lock()
		t.phase, t.step = name, Step{}
		t.mu.Unlock()
	}
}

// SetStep says how far the phase has come.
func (t *Tracker) SetStep(step Step) {
	if t != nil {
		t.mu.Lock()
		t.step = step
		t.mu.Unlock()
	}
}

// String describes what is running, as in "root: dual simplex, 1200 iterations, objective 17.5".
func (t *Tracker) String() string {
	t.mu.Lock()
	text, step := t.phase, t.step
	t.mu.Unlock()
	if step.Name != "" {
		text += ": " + step.Name
	}
	if step.Iterations > 0 {
		text += fmt.Sprintf(", %d iterations", step.Iterations)
	}
	if step.Iterations > 0 && !math.IsNaN(step.Objective) {
		text += fmt.Sprintf(", objective %.8g", step.Objective)
	}
	return text
}
