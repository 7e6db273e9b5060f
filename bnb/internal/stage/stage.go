// Package stage holds a presolved model, what is known about it, and the way back to the original.
// The first stage is the original itself, and each presolve or restart makes another.
package stage

import (
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/pseudocost"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/solutions"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
	"github.com/whittle/whittle/probing"
)

// Stage is a model to search.
type Stage struct {
	Model *mip.Model
	// Records lead here from the original.
	Records []*presolve.Record
	// Implied marks the continuous columns that are integral in some optimal solution, and need no branching.
	Implied []bool

	Pseudocosts *pseudocost.Table
	Cuts        []*relax.Cut
	// IdleSeparators is nil, or counts the rounds for which each has given nothing.
	IdleSeparators []int
	Cliques        [][]probing.Literal
	Implications   []probing.Implication
	// Basis, unless nil, is that of the root before a restart, in Model's columns and rows. It may be singular.
	Basis *mip.Basis
	// Guide is the presolved incumbent, which heuristics steer by. It need not be feasible here.
	Guide []float64
	// DebugSolution is the presolved known optimum, or nil.
	DebugSolution []float64
	// Columns is nil unless constraints outside the model speak of the original's columns.
	Columns *Columns
	// Priorities is nil, or has an entry for each column.
	Priorities []mip.Priority
	// Tree is nil unless the search of this model has been kept below its root.
	Tree *Tree

	// permuted is set if the last of Records only changes the order.
	permuted bool
	// savedRecords holds the bytes of the first Records, once a checkpoint has needed them.
	savedRecords [][]byte
}

// Tree is a tree that no search is working on.
type Tree struct {
	Root  *Root
	Done  float64
	Nodes []*tree.Node
}

// Root is what a search needs in order to go on below a root that another has solved.
type Root struct {
	Bounds        []domain.Bound
	Cuts          []*relax.Cut
	CutsAreFutile bool
	// Symmetry holds the links of the orbital fixer.
	Symmetry []int32
	// Start may be nil.
	Start *relax.Start
}

// First returns the stage whose model is the original.
func First(original *mip.Model) *Stage {
	n := original.NumCols()
	return &Stage{Model: original, Implied: make([]bool, n), Pseudocosts: pseudocost.New(n)}
}

// Declared returns the model with its implied integers declared. Cuts rest on their
// integrality, so any reduction must keep a solution in which they are integral.
func (s *Stage) Declared() *mip.Model {
	m := *s.Model
	m.Integer = slices.Clone(m.Integer)
	for j, implied := range s.Implied {
		m.Integer[j] = m.Integer[j] || implied
	}
	return &m
}

// Presolved maps a point of the original, or nil, to the stage's model.
func (s *Stage) Presolved(x []float64) []float64 {
	for _, record := range s.Records {
		x = record.Forward(x)
	}
	return x
}

// SetPriorities takes those of the original's columns, which may be nil. A column that presolve has replaced loses its own.
func (s *Stage) SetPriorities(priorities []mip.Priority) {
	for _, record := range s.Records {
		if priorities != nil {
			priorities = seq.Map(record.Columns(), func(j int32) mip.Priority { return priorities[j] })
		}
	}
	s.Priorities = priorities
}

// Postsolve maps a point of the stage's model to the original.
func (s *Stage) Postsolve(x []float64) (original []float64, err error) {
	for _, record := range slices.Backward(s.Records) {
		x, err = record.Values(x)
		if err != nil {
			return nil, err
		}
	}
	return x, nil
}

// Advance carries what is known about s into its presolved model.
func (s *Stage) Advance(result *presolve.Result, tolerances mip.Tolerances) *Stage {
	record, origin := result.Record, result.Record.Columns()
	next := &Stage{
		Model: result.Model, Records: append(slices.Clip(s.Records), record), Implied: result.ImpliedInteger,
		Pseudocosts: s.Pseudocosts.Carry(origin), Cuts: forwardCuts(s.Cuts, record), IdleSeparators: s.IdleSeparators,
		Cliques: result.Cliques, Implications: result.Implications,
		Basis: forwardBasis(s.Basis, record), Guide: record.Forward(s.Guide), Columns: s.Columns.through(record),
	}
	for k, j := range origin {
		if s.Implied[j] {
			next.Implied[k], next.Model.Integer[k] = true, false
		}
	}
	if s.DebugSolution != nil {
		next.keepDebugSolution(record.Forward(s.DebugSolution), s.Model.Objective(s.DebugSolution), tolerances)
	}
	return next
}

// Permuted is Advance for a model that has only been put in another order.
func (s *Stage) Permuted(m *mip.Model, record *presolve.Record, tolerances mip.Tolerances) *Stage {
	next := s.Advance(&presolve.Result{Model: m, Record: record, ImpliedInteger: make([]bool, m.NumCols())}, tolerances)
	next.permuted = true
	return next
}

// Unreduced reports whether no presolve lies between the original and the stage.
func (s *Stage) Unreduced() bool { return len(s.Records) == 0 || s.permuted && len(s.Records) == 1 }

// keepDebugSolution takes x if it is still a solution with this objective.
// A dual reduction may rightly remove it, and leave another that is as good.
func (s *Stage) keepDebugSolution(x []float64, objective float64, tolerances mip.Tolerances) {
	if mip.Check(s.Model, x, tolerances) != nil || math.Abs(s.Model.Objective(x)-objective) > solutions.Negligible(objective, tolerances) {
		return
	}
	for j, implied := range s.Implied {
		if implied && math.Abs(x[j]-math.Round(x[j])) > tolerances.Integrality {
			return
		}
	}
	s.DebugSolution = x
}

// ForwardCuts rewrites cuts of the original over the stage's columns, and drops those that it cannot.
func (s *Stage) ForwardCuts(cuts []*relax.Cut) []*relax.Cut {
	for _, record := range s.Records {
		cuts = forwardCuts(cuts, record)
	}
	return cuts
}

// forwardCuts rewrites cuts over the columns of a presolved model, and drops those that it cannot.
func forwardCuts(cuts []*relax.Cut, record *presolve.Record) []*relax.Cut {
	if len(cuts) == 0 {
		return nil
	}
	var rows sparse.Matrix
	for _, cut := range cuts {
		rows.Append(cut.Index, cut.Value)
	}
	mapped, shifts := record.ForwardRows(mip.Matrix(rows))
	rows = sparse.Matrix(mapped)
	var carried []*relax.Cut
	for k, cut := range cuts {
		if index, value := rows.Line(k); len(index) > 0 {
			carried = append(carried, &relax.Cut{Index: index, Value: value, Side: safe.AddUp(cut.Side, -shifts[k]), Tight: cut.Tight})
		}
	}
	return carried
}

// forwardBasis keeps the statuses of the columns and rows that presolve has left. b may be nil, and may lack rows that were added to it.
func forwardBasis(b *mip.Basis, record *presolve.Record) *mip.Basis {
	if b == nil {
		return nil
	}
	statusIn := func(statuses []mip.BasisStatus) func(int32) mip.BasisStatus {
		return func(k int32) mip.BasisStatus {
			if k < 0 || int(k) >= len(statuses) {
				return mip.Basic
			}
			return statuses[k]
		}
	}
	return &mip.Basis{Cols: seq.Map(record.Columns(), statusIn(b.Cols)), Rows: seq.Map(record.Rows(), statusIn(b.Rows))}
}
