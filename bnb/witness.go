package bnb

import (
	"fmt"
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// The witness is Options.KnownOptimum in the search's columns. Until the
// incumbent is as good, no step may exclude it.

// witnessMargin is how far the witness, itself only feasible within tolerance, may violate a deduction.
const witnessMargin = 1e-4

// forwardWitness maps the witness through presolve. A dual reduction may
// rightly remove it; then a solution as good is left, but there is no witness.
func (s *solver) forwardWitness(from, to *stage, record *presolve.Record) []float64 {
	if from.witness == nil {
		return nil
	}
	x := record.Forward(from.witness)
	objective := from.model.Objective(from.witness)
	if mip.Check(to.model, x, s.options.Tolerances) != nil || math.Abs(to.model.Objective(x)-objective) > s.closeEnough(objective) {
		return nil
	}
	for j, implied := range to.implied {
		if implied && math.Abs(x[j]-math.Round(x[j])) > s.options.Tolerances.Integrality {
			return nil
		}
	}
	return x
}

// liveWitness returns the witness while it is better than the cutoff, and nil otherwise.
func (s *search) liveWitness() []float64 {
	x := s.stage.witness
	if x == nil {
		return nil
	}
	if objective := s.problem.Objective(x); objective+s.closeEnough(objective) > s.cutoff {
		return nil
	}
	return x
}

func (s *search) lose(what string) {
	s.fail(fmt.Errorf("%s excluded the known optimum, at node %d after %d restarts", what, s.nodes, s.restarts))
}

// witnessIn returns the live witness if it meets the branchings down to node n.
func (s *search) witnessIn(n *node) []float64 {
	x := s.liveWitness()
	for ; x != nil && n != nil && n.depth > 0; n = n.parent {
		if !n.branch.Admits(x, witnessMargin) {
			return nil
		}
	}
	return x
}

// witnessHere is witnessIn for the node whose bounds the domain has.
func (s *search) witnessHere() []float64 {
	if len(s.path) == 0 {
		return s.liveWitness()
	}
	return s.witnessIn(s.path[len(s.path)-1])
}

func (s *search) auditDomain(what string) {
	x, d := s.witnessHere(), s.domain
	if x != nil && d.Failed() {
		s.lose(what)
	}
	for j, v := range x {
		if margin := witnessMargin * max(1, math.Abs(v)*1e-3); v < d.Lower[j]-margin || v > d.Upper[j]+margin {
			s.lose(fmt.Sprintf("%s, on column %s,", what, s.problem.ColName(j)))
		}
	}
}

func (s *search) auditCuts(cuts []*relax.Cut, origin string) {
	if x := s.liveWitness(); x != nil {
		for _, cut := range cuts {
			if sparse.Dot(cut.Index, cut.Value, x) > cut.Side+witnessMargin {
				s.lose("a cut from " + origin)
			}
		}
	}
}

func (s *search) auditConflict(bounds []domain.Bound) {
	x := s.liveWitness()
	escapes := func(b domain.Bound) bool { return s.domain.Opposite(b).Admits(x, witnessMargin) }
	if x != nil && !slices.ContainsFunc(bounds, escapes) {
		s.lose("a conflict")
	}
}

func (s *search) auditClosing(n *node) {
	if s.witnessIn(n) != nil {
		s.lose(fmt.Sprintf("closing a node with the bound %v", n.bound))
	}
}

func (s *search) auditExclusion(b domain.Bound, bound float64) {
	if x := s.witnessHere(); x != nil && b.Admits(x, witnessMargin) {
		s.lose(fmt.Sprintf("strong branching, with the bound %v,", bound))
	}
}
