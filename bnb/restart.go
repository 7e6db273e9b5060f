package bnb

import (
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

const (
	// A restart needs this share of the integers fixed: amid the root's cuts, at their end, and in the tree.
	earlyRestartShare = 0.2
	rootRestartShare  = 0.05
	treeRestartShare  = 0.2
	// A tree is given up only while less than this much of it is done.
	restartProgress = 0.3
	// Once in a solve, a tree with less than hopelessProgress done after hopelessNodes is given up.
	hopelessProgress = 0.02
	hopelessNodes    = 500
	maxRestarts      = 12
	maxSubRestarts   = 2
)

func (s *search) mayRestart() bool {
	limit := maxRestarts
	if s.nesting > 0 {
		limit = maxSubRestarts
	}
	return !s.options.NoPresolve && !s.accounts.restarts.off && s.restarts < limit
}

// fixedEnough reports whether so large a share of the integers is fixed at depth 0 that presolve should run again.
func (s *search) fixedEnough(share float64) bool {
	if !s.mayRestart() {
		return false
	}
	fixed := 0
	for _, j := range s.problem.Integers {
		if s.domain.RootLower[j] == s.domain.RootUpper[j] {
			fixed++
		}
	}
	return fixed > 0 && float64(fixed) >= share*float64(len(s.problem.Integers))
}

// treeIsWorthRestarting reports whether little of the tree is done and a new one
// should be much smaller: many columns are fixed, or its top was branched on blindly.
func (s *search) treeIsWorthRestarting() bool {
	if s.done < restartProgress && s.fixedEnough(treeRestartShare) {
		return true
	}
	if s.done > hopelessProgress || s.allNodes() < hopelessNodes || s.gaveUpTree || s.nesting > 0 || s.best.Values == nil || !s.mayRestart() {
		return false
	}
	s.gaveUpTree = true
	return true
}

// restartStage returns the model within the bounds at depth 0, with the cuts and pseudocosts.
func (s *search) restartStage() *stage {
	s.restarts++
	s.accounts.restarts.Calls++
	p, d := s.problem, s.domain
	next := &stage{
		model: p.Restricted(d.RootLower, d.RootUpper), records: s.stage.records, implied: p.Implied(),
		costs: s.costs, cuts: s.rootCuts, guide: s.incumbent, witness: s.liveWitness(), images: s.stage.images,
	}
	for j := range p.NumCols() {
		// The bounds that propagation gives a continuous column would only hide from presolve that the rows imply them.
		if !p.Whole[j] && d.RootLower[j] < d.RootUpper[j] {
			next.model.ColLower[j], next.model.ColUpper[j] = p.ColLower[j], p.ColUpper[j]
		}
	}
	// Fixings that are not symmetric would hide the group from the next search.
	s.fixer.Mirror(next.model.ColLower, next.model.ColUpper)
	return next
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
			carried = append(carried, &relax.Cut{Index: index, Value: value, Side: safe.AddUp(cut.Side, -shifts[k])})
		}
	}
	return carried
}
