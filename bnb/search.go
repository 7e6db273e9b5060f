package bnb

import (
	"context"

	"github.com/whittle/whittle/bnb/internal/cuts"
	"github.com/whittle/whittle/bnb/internal/heuristics"
	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/bnb/internal/pseudocost"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/internal/clique"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/mip"
)

// search is the branch-and-cut over one presolved model.
type search struct {
	*solver
	problem *problem.Problem
	domain  *domain.Domain
	lp      *relax.Relaxation
	costs   *pseudocost.Table

	// incumbent is the best point in this model's columns, or nil.
	incumbent []float64
	// Deductions may exclude what lies above strict; nodes close above cutoff, which the gap lowers.
	strict, cutoff float64
	lattice        problem.Lattice
	// fractional lists the integers that are fractional in the LP's solution.
	fractional []int32

	accounts struct{ strongBranching, conflicts, reducedCosts, probing, restarts, symmetry *account }

	orbits
	tree
	learning
	separation
	primal
	branching
	lazyRows
	membership
	scouting
}

// runSearch searches the current stage. It returns a stage to restart from, or
// else the way it ended, with mip.Optimal for nothing left to search.
func (s *solver) runSearch() (*stage, mip.Status) {
	kept := s.stage.tree
	if kept == nil {
		if next, status := s.solveComponents(); next != nil || status != mip.Unknown {
			return next, status
		}
	}
	defer s.ledger.leave(s.ledger.enter(s.ledger.account(phaseRoot)))
	fixer := s.breakSymmetry()
	search := s.newSearch()
	if search == nil {
		return nil, s.limitReached()
	}
	defer search.finish()
	search.fixer = fixer
	status := search.plantTree(kept)
	if status == mip.Unknown && !search.restartDue {
		s.ledger.enter(s.ledger.account(phaseTree))
		search.enterTree()
		if status = search.explore(); s.options.Checkpoint != nil && status != mip.Optimal {
			search.keepTree()
		}
	}
	if status == mip.Unknown {
		return search.restartStage(), status
	}
	return nil, status
}

// plantTree does the root and opens the first nodes: its own, or those of a kept tree.
func (s *search) plantTree(kept *keptTree) mip.Status {
	if kept == nil {
		status := s.solveRoot()
		s.open.push(&node{bound: s.bound, estimate: s.bound})
		return status
	}
	s.done = kept.done
	for _, n := range kept.nodes {
		s.adopt(n)
	}
	return s.takeRoot(kept.root)
}

// finish leaves the search's accounts with its solver.
func (s *search) finish() {
	s.creditSeparators()
	s.add(s.ownEffort())
	s.solver.search = nil
}

// newSearch starts a search of the current stage. It returns nil if that fails or the context ends.
func (s *solver) newSearch() *search {
	p := problem.New(s.stage.model, s.stage.implied, s.options.Tolerances)
	search := &search{solver: s, problem: p, costs: s.stage.costs, incumbent: s.stage.guide}
	search.open = newFrontier()
	if err := search.setUp(s.ctx, true); err != nil {
		if s.ctx.Err() == nil {
			s.fail(err)
		}
		return nil
	}
	return search
}

// setUp builds what each thread has of its own. The first to use a problem also fills in its cliques and implications.
func (s *search) setUp(ctx context.Context, first bool) (err error) {
	p := s.problem
	if s.domain = domain.NewWatching(ctx, p.Model, p.Whole, s.options.Tolerances.Feasibility); s.domain == nil {
		return ctx.Err()
	}
	if s.lp, err = relax.New(ctx, p, s.domain, s.options.relaxation()); err != nil {
		return err
	}
	a, open := &s.accounts, s.ledger.account
	a.strongBranching, a.conflicts, a.reducedCosts = open(useStrongBranching), open(useConflicts), open(useReducedCosts)
	a.probing, a.restarts, a.symmetry = open(useProbing), open(useRestarts), open(useSymmetry)
	s.triedAt = make([]trial, p.NumCols())
	s.setUpSeparation(cuts.NewRound(p, s.domain, s.lp, s.random))
	s.setUpHeuristics(&heuristics.Workshop{Host: s, Problem: p, Domain: s.domain, LP: s.lp, Costs: s.costs, Random: s.random})
	if first {
		p.ReadRows(s.domain)
	}
	s.adoptImplications(first)
	s.updateCutoffs()
	s.addCutoffRow(s.lp.ObjectiveRow())
	s.solver.search = s
	return nil
}

// adoptImplications takes over what presolve's probing learnt.
func (s *search) adoptImplications(first bool) {
	p, d := s.problem, s.domain
	var literals []clique.Literal
	for _, members := range s.stage.cliques {
		literals = literals[:0]
		for _, l := range members {
			literals = append(literals, clique.Literal(l))
		}
		if s.propagateClique(literals); first {
			p.AddClique(literals)
		}
	}
	if !first {
		return
	}
	for _, implied := range s.stage.implications {
		p.AddImplication(d, clique.Literal(implied.If), domain.Bound{Col: implied.Column, Upper: implied.Upper, Value: implied.Bound})
	}
}

// propagateClique makes a clique one of the domain's constraints.
func (s *search) propagateClique(literals []clique.Literal) {
	if len(literals) == 2 {
		s.domain.AddNogood([]domain.Bound{boundOf(literals[0]), boundOf(literals[1])}, true)
		s.keptNogoods++
		return
	}
	index, value, side := make([]int32, len(literals)), make([]float64, len(literals)), 1.0
	for k, l := range literals {
		if index[k], value[k] = l.Col(), 1; !l.One() {
			value[k], side = -1, side-1
		}
	}
	s.domain.AddRow(index, value, side)
}

func boundOf(l clique.Literal) domain.Bound { return domain.Rounding(l.Col(), 0.5, l.One()) }

// ownEffort returns what this search has spent, without its sub-MIPs.
func (s *search) ownEffort() effort {
	return effort{
		work:         s.lp.Work() + s.domain.Work + s.round.Work + s.workshop.OwnWork,
		lpIterations: s.lp.Iterations(), ipmIterations: s.lp.InteriorIterations(),
	}
}

// Work returns all the work of the solve so far.
func (s *search) Work() int64 { return s.spent().work }
