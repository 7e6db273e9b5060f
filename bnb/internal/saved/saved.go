// Package saved holds a search as plain data, for checkpoints and for the
// messages of a cluster. Field names are the format: a change to one needs a
// new Version, and a way to read the old.
package saved

import "github.com/whittle/whittle/mip"

// Search is a checkpoint. Objectives are those of the model to minimise.
type Search struct {
	// Fingerprint identifies the caller's model as package linearize rewrites it, and Factor turns its objective into the one minimised.
	Fingerprint [32]byte
	Factor      float64
	// ConstantRemoved is set, since format 2, if that objective also lacks its Constant, with the costs of fixed columns.
	ConstantRemoved bool
	Constant        float64
	// MaxBigM is, since format 2, the limit with which the logical constraints were rewritten. Format 1 had none.
	MaxBigM    float64
	Tolerances mip.Tolerances
	Lazy       bool
	// With HasCeiling, since format 2, what lies above Ceiling has been left out for the caller's cutoff.
	HasCeiling bool
	Ceiling    float64

	// Solution is the incumbent in the original columns, or empty.
	Solution []float64
	Bound    float64
	// Loss is what fixing the solutions of components may have cost.
	Loss     float64
	Tally    Tally
	Restarts int
	// GaveUpTree is set once a tree has been abandoned as hopeless.
	GaveUpTree bool
	// Stage is nil if nothing is left to search.
	Stage *Stage
}

// Tally is what a search has spent and given up.
type Tally struct {
	Nodes, LPIterations, IPMIterations int64
	// Conceded is the least bound of what was closed within the gap, and Lost of what numerical trouble hid.
	Conceded, Lost float64
}

// Stage is the model being searched.
type Stage struct {
	Model *mip.Model
	// Records are the presolve records that lead here from the original.
	Records [][]byte
	Implied []bool
	// Cliques hold literals: twice a column, plus its value.
	Cliques      [][]int32
	Implications []Implication
	Pseudocosts  []float64
	Cuts         []Cut
	// Tree is nil until the root is done.
	Tree *Tree
}

// Tree is a search below its root.
type Tree struct {
	RootBounds    []Bound
	CutsAreFutile bool
	// Symmetry lists triples of a column, a generator, and the column's image under it.
	Symmetry []int32
	// Done is the share of the tree that is closed.
	Done  float64
	Nodes []Node
}

// Node is an open node or an ancestor of one. Parents come before their children.
type Node struct {
	// Parent is a place in the list, or -1 for the root.
	Parent                               int32
	Open                                 bool
	Branch                               Bound
	Deduced                              []Bound
	Bound, Estimate, Objective, Distance float64
	// Decided counts, since format 2, the first bounds of Deduced that belong to the branching.
	Decided int32
}

// Bound is x[Col] ≤ Value if Upper, and x[Col] ≥ Value if not.
type Bound struct {
	Col   int32
	Upper bool
	Value float64
}

// Implication is a bound that holds wherever a literal is true.
type Implication struct {
	If   int32
	Then Bound
}

// Cut is the row Value·x ≤ Side.
type Cut struct {
	Index []int32
	Value []float64
	Side  float64
	// Whole is set if the activity is integral in every solution.
	Whole bool
}

// Job is all that a worker needs to search subtrees.
type Job struct {
	ID uint64
	// Original is the model to minimise, on which solutions are checked.
	Original *mip.Model
	// Given is nil unless Original is the rewriting of a model with logical constraints.
	Given      *mip.Model
	Seed       uint64
	NodeLP     int
	Skip       []string
	Emphasis   int
	Parameters map[string]string
	Priorities []mip.Priority
	// Search has a tree with no nodes.
	Search Search
}

// Subtree is a share of a job's open nodes.
type Subtree struct {
	Job, ID uint64
	Nodes   []Node
}

// Incumbent is a solution in the original columns, and its objective.
type Incumbent struct {
	Job       uint64
	Values    []float64
	Objective float64
}

// Report is what became of a subtree.
type Report struct {
	Job, ID uint64
	// Nodes are those still open.
	Nodes []Node
	// Incumbent has no values if the worker knows nothing better than it was told.
	Incumbent Incumbent
	Tally     Tally
	Done      float64
}

// Nameless returns m, which may be nil, without its names, which a search does not need.
func Nameless(m *mip.Model) *mip.Model {
	if m == nil {
		return nil
	}
	plain := *m
	plain.ColNames, plain.RowNames = nil, nil
	return &plain
}
