// Package trace lets the audit watch presolve from within, with nothing added to
// presolve's public surface. The hooks travel in the context given to presolve.Run.
package trace

import (
	"context"

	"github.com/whittle/whittle/mip"
)

// Hooks are called between reductions. A step is the edits that a rule makes
// without a pause; a turn is the steps that it takes before the next rule runs.
type Hooks struct {
	// Begin is called before each turn, and End after each that took a step. Any hook may be nil.
	Begin, End func(Run)
	// Step is called after each step.
	Step func(Run)
}

// Run is a presolve in progress. It is valid only during the call of a hook.
type Run interface {
	// Rule returns the rule whose turn it is, and whether it may cut off feasible points.
	Rule() (name string, cutsFeasible bool)
	// Steps returns the number of steps so far.
	Steps() int
	// Edits tells the latest step.
	Edits() Edits
	// Stage returns a copy of the problem as it stands.
	Stage() *Stage
}

// Edits is a step in the original model's names.
type Edits struct {
	// Texts has a sentence for each edit.
	Texts []string
	// Rows and Columns are those that were edited or reasoned from.
	Rows, Columns []string
}

// Stage is the problem after some steps.
type Stage struct {
	// Model is nil once presolve has found that there is no optimum. Infeasible
	// then tells that verdict from "infeasible or unbounded".
	Model      *mip.Model
	Infeasible bool
	// Implied marks the continuous columns of Model that later steps may take for integers.
	Implied []bool
	Record
}

// Record maps points between the original model and a stage, as presolve.Record does.
type Record interface {
	Forward(original []float64) []float64
	Values(reduced []float64) ([]float64, error)
	Columns() []int32
	Names() (cols, rows []string)
}

type key struct{}

// With returns a context under which presolve calls the hooks.
func With(ctx context.Context, hooks *Hooks) context.Context {
	return context.WithValue(ctx, key{}, hooks)
}

// From returns the hooks in ctx, or nil.
func From(ctx context.Context) *Hooks {
	hooks, _ := ctx.Value(key{}).(*Hooks)
	return hooks
}
