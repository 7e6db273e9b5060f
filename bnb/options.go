package bnb

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/whittle/whittle/bnb/internal/linearize"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// NodeLP chooses the method for the relaxations.
type NodeLP int

// The choices.
const (
	// Auto solves the first relaxation by whichever method costs less work, and the rest by the dual simplex.
	Auto NodeLP = iota
	Simplex
	// InteriorPoint warm-starts each node's relaxation from its parent's point.
	InteriorPoint
)

// Options configure [Solve]. The zero value is the default.
type Options struct {
	// Tolerances hold the gaps too.
	Tolerances mip.Tolerances
	Seed       uint64
	// Threads is the most goroutines that compute at once; 0 means 1. The same count gives the same search.
	Threads int
	// NodeLimit, unless 0, is the most nodes that this call solves.
	NodeLimit int64
	// WorkLimit, unless 0, is the most Result.Work. With the same Threads it stops every run at the same point.
	WorkLimit float64
	// SolutionLimit, unless 0, stops the solve when this call has found so many incumbents.
	SolutionLimit int64
	// With HasCutoff, only a solution at least as good as Cutoff is wanted. If there is none, the status is mip.ObjectiveLimit.
	Cutoff    float64
	HasCutoff bool
	// MaxMemory, unless 0, is the most bytes of the whole process. Near it the search saves memory, and so no
	// longer repeats. Give Go's collector a soft limit a little lower, or Solve must itself start the collections.
	MaxMemory int64
	// MemoryLimit, unless 0, is the most bytes of open nodes. Near it the search goes depth-first.
	MemoryLimit int64
	NoPresolve  bool
	NodeLP      NodeLP
	// ExtraRules are presolve rules of your own. They run on the whole model, first and at each restart, and one
	// call at a time; not in sub-MIPs or components. The model must have no logical constraint, and with Lazy no
	// rule may cut off feasible points. A linear program is then solved by the search, which gives no duals.
	ExtraRules []presolve.Rule
	// Skip names techniques to leave out, from [Techniques], and rules from ExtraRules.
	Skip     []string
	Emphasis Emphasis
	// Parameters maps names from [Parameters] to values. They override Emphasis and Tolerances.
	Parameters map[string]string
	// Priorities is nil, or has an entry for each column.
	Priorities []mip.Priority
	// Start is nil, or a value or NaN for each column, as from [mip.Solution.Start]. The search completes or repairs it if it can.
	Start []float64
	// KnownOptimum is nil, or an optimal point. Solve then fails at the first
	// cut, conflict, bound change or pruning that excludes it. It turns symmetry handling off.
	KnownOptimum []float64
	// Progress, if set, is called at each new incumbent, each event, and now and then between them.
	Progress func(Progress)
	// Verbose adds events: what each presolve rule, separator and heuristic did at the root.
	Verbose bool
	// Lazy, if set, stands for rows that are too many to list. It gets each point that
	// would otherwise be a solution, and returns rows that the point violates, or none
	// to accept it. Calls never overlap. The model must be bounded without these rows.
	Lazy func(x []float64) []mip.Row
	// Cuts, if set, gets fractional solutions of the relaxation, in the root's cut loop and once at each node. It returns rows that
	// every solution meets, or none. They only tighten the relaxation: solutions are not checked against them.
	Cuts func(x []float64) []mip.Row
	// Heuristic, if set, gets the same points, and returns a solution or nil. One that is infeasible or no better is
	// left aside. Both are called by the first thread only: not in sub-MIPs, components or a Cluster's workers.
	Heuristic func(x []float64) []float64

	// Pool, unless 0, asks for so many best solutions that differ in their integer columns, in Result.Pool.
	Pool int
	// PoolGap, unless 0, leaves out those worse than the best by more than this share of it. A negative one leaves out all worse ones.
	PoolGap float64

	// Checkpoint, if set, gets the state of the search every CheckpointEvery (a minute if 0) and when it ends.
	Checkpoint      func(state []byte)
	CheckpointEvery time.Duration
	// StreamCheckpoint is Checkpoint for a large tree: write sends the state to a writer in pieces. It is good only during the call.
	StreamCheckpoint func(write func(io.Writer) error)
	// Resume is nil, or such a state to go on from. The model must be the same, and so must the cutoff. The gaps must be no narrower.
	Resume []byte
	// Cluster, if set, searches the tree in other processes. It cannot go with Lazy or WorkLimit.
	Cluster Cluster
}

// resolve checks the options, puts in the tolerances that the parameters set, and returns the other parameters.
func (o *Options) resolve(m *mip.Model) (*params.Set, error) {
	if err := o.chooseExtraRules(); err != nil {
		return nil, err
	}
	p, err := o.policy()
	if err != nil {
		return nil, err
	}
	o.Tolerances = p.tolerances
	return p.Set, o.validate(m)
}

func (o *Options) validate(m *mip.Model) error {
	switch n := m.NumCols(); {
	case o.Start != nil && len(o.Start) != n:
		return fmt.Errorf("the start has %d values for %d columns", len(o.Start), n)
	case o.Priorities != nil && len(o.Priorities) != n:
		return fmt.Errorf("there are %d priorities for %d columns", len(o.Priorities), n)
	case min(o.NodeLimit, o.SolutionLimit, o.MemoryLimit, o.MaxMemory) < 0 || !(o.WorkLimit >= 0) || o.Threads < 0 || o.Pool < 0 || o.CheckpointEvery < 0:
		return errors.New("a limit is negative")
	case math.IsNaN(o.PoolGap) || o.PoolGap != 0 && o.Pool == 0:
		return errors.New("a pool's gap must be a number, and needs a pool")
	case o.HasCutoff && !(math.Abs(o.Cutoff) < mip.Infinity):
		return fmt.Errorf("the cutoff %v is not a finite number", o.Cutoff)
	case o.Cluster != nil && o.WorkLimit > 0:
		return errors.New("a cluster's search does not repeat, so it can have no limit on work")
	case o.NodeLP < Auto || o.NodeLP > InteriorPoint:
		return fmt.Errorf("%d is not a NodeLP", o.NodeLP)
	case o.Cluster != nil && (o.Lazy != nil || o.KnownOptimum != nil):
		return errors.New("a cluster's workers can have neither lazy rows nor a known optimum")
	case o.KnownOptimum != nil:
		if err := mip.Check(m, o.KnownOptimum, o.Tolerances); err != nil {
			return fmt.Errorf("the known optimum is not feasible: %w", err)
		}
	}
	for _, name := range o.Skip {
		if known := Techniques(); !slices.Contains(known, name) {
			return fmt.Errorf("there is no technique %q; there are %s", name, strings.Join(known, ", "))
		}
	}
	return o.validateExtraRules(m)
}

// extendTo gives what the options say of each column to those that a rewriting has added.
func (o *Options) extendTo(m *linearize.Model) {
	o.Start, o.KnownOptimum = m.Extend(o.Start), m.Extend(o.KnownOptimum)
	if o.Priorities != nil {
		o.Priorities = slices.Concat(o.Priorities, make([]mip.Priority, m.NumCols()-len(o.Priorities)))
	}
}

// inner returns the options of a solve within this one, without what speaks to the caller or of the caller's columns.
func (o *Options) inner() Options {
	return Options{Tolerances: o.Tolerances, Seed: o.Seed, MemoryLimit: o.MemoryLimit, NoPresolve: o.NoPresolve, NodeLP: o.NodeLP}
}

// Progress is the state of a search. Objectives are in the model's own sense.
type Progress struct {
	Nodes, Open int64
	// Bound is an objective that no solution beats. Objective is the incumbent's.
	// Each is infinite while there is none.
	Bound, Objective float64
	// Gap is |Objective - Bound| / |Objective|.
	Gap                         float64
	LPIterations, IPMIterations int64
	Elapsed                     time.Duration
	// Found is nil unless there is a new incumbent. Source then names what found it.
	Found  *mip.Solution
	Source string
	// Event is empty, or a line for a log on what has just happened. Its wording may change.
	Event string
}

// Result is the outcome of [Solve].
type Result struct {
	Status mip.Status
	// Solution is the best one found, or nil.
	Solution *mip.Solution
	// Bound and Gap are as in [Progress].
	Bound, Gap                  float64
	Nodes                       int64
	LPIterations, IPMIterations int64
	// Work is this call's counted effort, in units of about a second. Threads side by side count once.
	Work float64
	// Trouble is empty unless the status is mip.NumericalTrouble. It then names the model's numbers that are most to blame.
	Trouble string
	// Pool is nil unless Options.Pool is set. The best comes first, and is Solution. If the status is mip.Optimal, no solution
	// with other integers is better than the last by more than the gap, and if there are fewer than asked for, none is left.
	Pool []*mip.Solution
	// InfeasibleRows lists rows that no point within the bounds and integrality meets, if presolve has found the model infeasible.
	InfeasibleRows []int
	// Ray is, for an unbounded model without logical constraints, a direction in which the objective improves for ever.
	Ray []float64
	// Usage says where the time went.
	Usage []Usage
}

// Usage is what one phase or technique cost and gave.
type Usage struct {
	Name  string
	Calls int64
	// Found counts a separator's cuts that entered the LP, a heuristic's
	// incumbents, and the deductions of the others.
	Found int64
	// Time leaves out that of other entries that it called, and is averaged over threads, so that all add up to the solve's.
	Time time.Duration
}
