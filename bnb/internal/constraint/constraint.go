// Package constraint is where the search meets all that is no linear row of its model.
//
// A [Constraint] speaks of the original model and lasts for a solve. For each search it
// gives a [Handler], which speaks of that search's presolved columns. Lazy rows are a
// constraint. Orbital fixing is only a handler: it removes points, but rejects no solution.
// The logical constraints need only handlers too, since each stage's model holds its own.
package constraint

import (
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/stage"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/domain"
)

// Constraint is a condition on the original model's columns. Each thread has its own.
type Constraint interface {
	// Check reports whether a point of the original model meets the constraint.
	Check(x []float64) (bool, error)
	// Locks reports whether lowering and raising column j may violate it.
	// Presolve must then not give up a feasible point for another that only seems as good.
	Locks(j int) (down, up bool)
	// Handler returns its part in the search of a stage, whose Columns are not nil.
	Handler(s *stage.Stage, d *domain.Domain) Handler
	// Clone returns the constraint for another thread.
	Clone() Constraint
}

// Handler enforces a constraint in one search. Its results are good until its next call.
type Handler interface {
	// Propagate returns the bounds that follow at the last node of the path, whose bounds the domain has.
	Propagate(path []*tree.Node) []Deduction
	// Enforce says how to remove an LP solution that violates the constraint.
	Enforce(x []float64) Enforcement
	// Split returns children, as in an Enforcement, if the constraint may stop a ray of the LP in some of them.
	// It returns nil if every solution at the node stays one along the ray. A nil ray may be any.
	Split(ray []float64) [][]domain.Bound
	// Rows returns all the linear rows that are known to follow from the constraint.
	Rows() []*relax.Cut
}

// Deduction is a bound that holds at a node.
type Deduction struct {
	domain.Bound
	// Unless, if not nil, explains the bound: every solution meets it or one of these, which the node has ruled out.
	// Conflict analysis can then look behind it.
	Unless []domain.Bound
}

// Enforcement is a way to remove an LP solution. The zero value accepts the solution.
type Enforcement struct {
	// Infeasible is set if no point at all meets the constraint.
	Infeasible bool
	// Cuts are violated rows that are not yet in the LP.
	Cuts []*relax.Cut
	// Children, if there are no cuts, split the node. Each has one bound or more, and together they hold all of its solutions.
	Children [][]domain.Bound
}
