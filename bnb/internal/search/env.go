package search

import (
	"math"
	"math/rand/v2"
	"time"

	"github.com/whittle/whittle/bnb/internal/budget"
	"github.com/whittle/whittle/bnb/internal/constraint"
	"github.com/whittle/whittle/bnb/internal/heuristics"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/solutions"
	"github.com/whittle/whittle/bnb/internal/stats"
	"github.com/whittle/whittle/internal/lpcore"
	"github.com/whittle/whittle/internal/memory"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/mip"
)

// Env is what the driver gives a search. It belongs to one thread, and lasts through restarts.
type Env struct {
	Params      *params.Set
	Budget      *budget.Budget
	Stats       *stats.Statistics
	Store       *solutions.Store
	Random      *rand.Rand
	Constraints []constraint.Constraint
	Monitor     Monitor
	// Callbacks is nil but for the main thread of the caller's own solve.
	Callbacks *Callbacks
	// SolveSubMIP returns the best point that it finds, or nil, and whether it searched the whole model.
	SolveSubMIP func(SubMIP) (x []float64, complete bool)

	LP lpcore.Options
	// Scouts is how many of the threads of LP are scouts in this stage.
	Scouts int
	// MemoryLimit, unless 0, is the most bytes of open nodes.
	MemoryLimit int64
	// NoPresolve rules out restarts.
	NoPresolve bool
	// Memory is nil if the process has no limit on it.
	Memory *memory.Guard

	History History
}

// Monitor speaks to the caller of the solve.
type Monitor interface {
	// Poll tells the caller the state, if it is time to.
	Poll()
	// The others tell it at once, with what has happened.
	SolvedRootLP(RootLP)
	EndedCutRound(CutRound)
	RanRootHeuristic(name string, took time.Duration)
	RanFirstOrder(relativeError float64)
	Restarting(reason string)
	// Note is for an event that has no figures.
	Note(event string)
}

// RootLP describes the first relaxation of a stage.
type RootLP struct {
	Iterations, InteriorIterations int64
	Time                           time.Duration
}

// CutRound describes a round of cuts at the root.
type CutRound struct {
	// Number counts from 1. Added cuts entered the LP, which then kept InLP, and had so many Fractional columns.
	Number, Added, InLP, Fractional int
}

// SubMIP is a part of the problem that a heuristic wants searched.
type SubMIP struct {
	Model *mip.Model
	// These are as in a stage.
	IdleSeparators []int
	Implied        []bool
	Cuts           []*relax.Cut
	Basis          *mip.Basis
	// Ceiling is the objective above which a solution is of no use.
	Ceiling float64
	// Work limits the search. One that must be Whole has only the limits of the solve.
	Work  int64
	Whole bool
}

// History is what one search leaves to the next, after a restart.
type History struct {
	Restarts int
	// RestartWork is what the last stage took to be presolved and to get the LP that it had, as a restart would.
	RestartWork int64
	// patience is the work for a warm start of the root's LP, or 0 if no cold one is known.
	patience int64
	// GaveUpTree is set once a tree has been abandoned as hopeless.
	GaveUpTree bool
	// Trivial is set if the first incumbent came before presolve, and the heuristics for a first one have yet to try.
	Trivial bool

	// uncutBound is that of the first relaxation.
	uncutBound float64
	// flatBound is set while cuts have hardly moved the bound, and the root gets more rounds for that.
	flatBound bool
	// patientCuts is set once a tree has been abandoned because cuts were the faster way to raise the bound.
	patientCuts bool
	// longLP is set once a first relaxation has been long.
	longLP     bool
	heuristics *heuristics.Scheduler
}

// NewHistory returns the history before the first search.
func NewHistory() History { return History{uncutBound: math.Inf(1)} }

// Outcome is how the root or the tree has ended. Of two that apply, the later in this list counts.
type Outcome int

// The outcomes.
const (
	// Open means that the work goes on.
	Open Outcome = iota
	// LPFailed ends the work at the root, and leaves the rest to the tree.
	LPFailed
	Restart
	// Stopped means that a limit was reached.
	Stopped
	// Unbounded means that the relaxation has an improving ray.
	Unbounded
	// Finished means that nothing is left to search.
	Finished
)

// NeedsTree reports whether a root with this outcome is followed by a tree.
func (o Outcome) NeedsTree() bool { return o <= LPFailed }
