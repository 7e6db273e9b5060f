package presolve

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/probing"
)

// Options configure [Run]. The zero value runs every rule.
type Options struct {
	// Only, if not empty, names the rules to run. Skip names rules to leave out.
	Only, Skip []string
	// Extra are rules of your own. They run beside the built-in ones, but not under Duals.
	// The model must have no logical constraint.
	Extra []Rule
	// Tolerances left at zero take their defaults.
	Tolerances mip.Tolerances
	// Duals keeps to the reductions that can restore duals and a basis.
	// The model must have no integer column and no logical constraint.
	Duals bool
	// Quick is for models solved in passing: budgets are small, a model with
	// integers is spared most costly rules, and no names, explanations or times are kept.
	Quick bool
	// Thorough is for a model whose search will take far longer than presolve: probing
	// goes on for longer without a finding. Quick overrides it.
	Thorough bool
	// Effort, if over 1, multiplies the work that each rule may do, and lets rounds go on for
	// smaller gains. It is for a model whose search has proved long. Quick overrides it.
	Effort float64
	// Threads is the most goroutines that compute at once; 0 means 1. The result does not depend on it.
	Threads int
	// WorkLimit, unless 0, stops the rules once Result.Work has reached it.
	WorkLimit int64
}

// Status says what presolve found.
type Status int

// The statuses.
const (
	Reduced               Status = iota // a model is left to solve
	Solved                              // nothing is left: postsolve the empty point
	Infeasible                          // no point is feasible
	InfeasibleOrUnbounded               // if any point is feasible, the objective has no bound
)

// String returns the status as the command line prints it, such as "reduced".
func (s Status) String() string {
	names := [...]string{"reduced", "solved", "infeasible", "infeasible_or_unbounded"}
	if s < 0 || int(s) >= len(names) {
		return fmt.Sprintf("Status(%d)", int(s))
	}
	return names[s]
}

// MarshalText makes a Status appear by name in JSON.
func (s Status) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// RuleCounts says what one rule did.
type RuleCounts struct {
	Name  string
	Calls int
	// Rows, Columns and Nonzeros are the numbers removed, less those added.
	Rows, Columns, Nonzeros int
	// Bounds, Sides and Coefficients are the numbers changed.
	Bounds, Sides, Coefficients int
	Time                        time.Duration
}

// Result is the outcome of [Run].
type Result struct {
	Status Status
	// Stopped says that the context's end or Options.WorkLimit cut the run short.
	Stopped bool
	// Work is the effort, in the unit of lp.Result.Work. Unlike time, it is the same in every run.
	Work int64
	// Model is the reduced model, with the original's sense, names and objective
	// values. It and Record are nil unless Status is Reduced or Solved.
	Model  *mip.Model
	Record *Record
	// Rules has an entry for each rule that was allowed to run.
	Rules []RuleCounts
	// ImpliedInteger marks the continuous columns of Model that are all integral
	// in some optimal solution.
	ImpliedInteger []bool
	// Cliques are sets of Model's binary literals of which at most one is true, and
	// Implications bound its other columns. Both come from probing, say more than a
	// single row does, and hold at every feasible point whose implied integers are integral.
	Cliques      [][]probing.Literal
	Implications []probing.Implication
	// InfeasibleRows lists, when Status is Infeasible, original rows that admit no
	// point within the bounds and the logical constraints. It need not be minimal. A quick run leaves it empty.
	InfeasibleRows []int32
	// InfeasibleColumn is the original column that was left without a value, or -1.
	InfeasibleColumn int32

	trail *trail
}

// Run presolves m, which it does not change. If ctx ends first, the result
// holds the reductions made so far and is as valid as any other. A large model
// takes long to build: Run sets that time aside before a deadline, but if ctx is
// cancelled it returns the model unreduced, sharing m's storage.
//
// The record refers to m: leave m unchanged while calling [Record.Solution],
// [Record.WriteTo] or [Result.Explain].
func Run(ctx context.Context, m *mip.Model, options Options) (*Result, error) {
	if err := m.Validate(); err != nil {
		return nil, fmt.Errorf("presolve: %w", err)
	}
	switch {
	case !(options.Effort >= 0):
		return nil, fmt.Errorf("presolve: Effort is %g, but must be at least 0", options.Effort)
	case options.Duals && m.NumIntegers() > 0:
		return nil, errors.New("presolve: a model with integer columns has no duals")
	case options.Duals && m.NumLogical() > 0:
		return nil, errors.New("presolve: a model with sets, indicators or semicontinuous columns has no duals")
	case len(options.Extra) > 0 && m.NumLogical() > 0:
		return nil, errors.New("presolve: extra rules cannot see sets, indicators or semicontinuous columns, so they cannot run on this model")
	}
	var misuse error
	chosen, err := chooseWithExtra(options, &misuse)
	if err != nil {
		return nil, fmt.Errorf("presolve: %w", err)
	}
	start := time.Now()
	p := newProblem(ctx, m, options)
	p.maxTicks = options.WorkLimit // only now, since the set-up must be whole
	s := newScheduler(p, chosen)
	s.tracer = newTracer(p)
	if s.reduce(time.Since(start)); misuse != nil {
		return nil, fmt.Errorf("presolve: %w", misuse)
	}
	result := p.result(s.counts())
	result.Work = p.ticks()
	return result, nil
}
