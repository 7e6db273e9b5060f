// Package params holds the search's policy: the values that change how long a
// solve takes, but never what it may claim. [Table] gives each one's name, default,
// range and reason. Margins for round-off are no parameters, and stay beside their arithmetic.
package params

import (
	"fmt"
	"math"
	"slices"
	"strconv"
)

// The techniques that can be skipped, other than separators and heuristics.
const (
	StrongBranching = "strong-branching"
	Conflicts       = "conflicts"
	ReducedCosts    = "reduced-costs"
	RootProbing     = "root-probing"
	Restarts        = "restarts"
	Components      = "components"
	Symmetry        = "symmetry"
	Scouts          = "scouts"
	FirstOrder      = "first-order"
	ClauseProof     = "clause-proof"
	CliqueBranching = "clique-branching"
	Lattice         = "lattice"
	Trivial         = "trivial"
)

// Set is a value for each parameter. The fields are explained in table.go.
type Set struct {
	// Skipped names the techniques that are left out.
	Skipped []string
	// Presolve runs only OnlyRules, unless that is empty, and never SkippedRules.
	OnlyRules, SkippedRules []string

	Presolve struct {
		Quick                            int
		ComponentNodes, ComponentWork    int64
		SymmetryWork                     int64
		MaxBigM, RestartShare, MaxEffort float64
		LatticeWork, ReorderGain         float64
	}
	Root struct {
		BesideShare, FirstOrderShare, LongLP float64
		PresolveRows                         int
	}
	Tree struct {
		PlungeShare, DepthFirstShare float64
		MaxPlunge, BestBoundEvery    int
		WarmStartBytes               int64
	}
	Branching struct {
		ReliableSamples, Lesson, WorkShare, Allowance float64
		Lookahead                                     int
		MinIterations, MaxIterations                  int64
	}
	Conflicts struct {
		WorkShare, LengthShare                                       float64
		BaseLength, MaxLength, MaxNogoods, MaxProofs, MaxProofLength int
	}
	Clauses struct{ Share, LeastShare float64 }
	Cuts    struct {
		MaxRounds, MaxStalls, FlatStalls, PerRootRound, PerNodeRound   int
		StallShare, StallGapShare, PaceShare, MinGapShare, FutileShare float64
		FirstRounds                                                    int
		FirstAllowance, SecondAllowance                                int64
		NodeWorkShare, MaxParallelism                                  float64
		RootIdleSolves, NodeIdleSolves, PoolAge, MaxPropagatedLength   int
	}
	Heuristics struct {
		Effort, CallShare, MinImprovement     float64
		OpeningWork                           float64
		CallAllowance, SubMIPNodes, LongSolve int64
		SubMIPDepth, Refine                   int
	}
	Restarts struct {
		Limit, AfterTrouble              int
		EarlyShare, RootShare, TreeShare float64
		HopelessNodes                    int64
	}
	Threads struct {
		StartWork, EpochWork int64
		MaxScouts, ScoutSize int
	}
}

// Parameter describes one value of a [Set].
type Parameter struct {
	Name              string
	Default, Min, Max float64
	Reason            string
	// Published is set if users may assign it. Such a name is kept in every later release.
	Published bool
	Integer   bool

	set func(float64)
}

func define[T int | int64 | float64](name string, field *T, value, least, most T, reason string) Parameter {
	half := 0.5
	return Parameter{
		Name: name, Default: float64(value), Min: float64(least), Max: float64(most), Reason: reason, Integer: T(half) == 0,
		set: func(v float64) { *field = T(v) },
	}
}

func publish[T int | int64 | float64](name string, field *T, value, least, most T, reason string) Parameter {
	p := define(name, field, value, least, most, reason)
	p.Published = true
	return p
}

// Table lists the parameters.
func Table() []Parameter { return new(Set).table() }

// Default returns the default of each parameter.
func Default() *Set {
	s := new(Set)
	for _, p := range s.table() {
		p.set(p.Default)
	}
	return s
}

// Assign gives the named parameter a value within its range.
func (s *Set) Assign(name string, value float64) error {
	table := s.table()
	k := slices.IndexFunc(table, func(p Parameter) bool { return p.Name == name })
	if k < 0 {
		return fmt.Errorf("there is no parameter %q", name)
	}
	if err := table[k].Check(value); err != nil {
		return err
	}
	table[k].set(value)
	return nil
}

// Check returns an error unless the parameter can take the value.
func (p *Parameter) Check(value float64) error {
	switch {
	case !(value >= p.Min && value <= p.Max):
		return fmt.Errorf("%s is %v; it must be from %s to %s, and is %s by default", p.Name, value, Format(p.Min), Format(p.Max), Format(p.Default))
	case p.Integer && value != math.Floor(value):
		return fmt.Errorf("%s is %v; it must be an integer, such as %s", p.Name, value, Format(math.Round(value)))
	}
	return nil
}

// Format writes a value as users would, an integer in full.
func Format(value float64) string {
	if value == math.Floor(value) {
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return strconv.FormatFloat(value, 'g', -1, 64)
}

// Skips reports whether a technique is left out.
func (s *Set) Skips(technique string) bool { return slices.Contains(s.Skipped, technique) }

// SubMIP returns the preset for a heuristic's sub-MIP: a quick look for a solution, with no wish for a proof.
func (s *Set) SubMIP() *Set {
	sub := *s
	sub.Skipped = append(slices.Clip(s.Skipped), Symmetry, ClauseProof, CliqueBranching, Lattice, Trivial)
	sub.Presolve.Quick, sub.Presolve.ReorderGain = 1, neverReorder
	sub.Root.BesideShare = 0
	// Its tree is too short to repay more than one sample for each pseudocost, or cuts at the nodes.
	b, c := &sub.Branching, &sub.Cuts
	b.ReliableSamples, b.WorkShare, b.Allowance = min(b.ReliableSamples, 1), min(b.WorkShare, 0.1), min(b.Allowance, 5000)
	c.MaxRounds, c.FlatStalls, c.PerNodeRound = min(c.MaxRounds, 3), c.MaxStalls, 0
	sub.Restarts.Limit, sub.Restarts.HopelessNodes, sub.Restarts.AfterTrouble = min(s.Restarts.Limit, 2), 0, 0
	// The search that started it refines what it finds.
	sub.Heuristics.SubMIPDepth, sub.Heuristics.Refine = max(s.Heuristics.SubMIPDepth-1, 0), 0
	return &sub
}
