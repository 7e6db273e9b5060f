package branch

import (
	"math"

	"github.com/whittle/whittle/bnb/internal/stats"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/internal/work"
	"github.com/whittle/whittle/mip"
)

const (
	// A candidate that moves neither bound counts as degenerateMisses more towards the lookahead:
	// such an LP will say little about the rest.
	degenerateMisses = 2
	// A node's average iterations are known after averagedSolves.
	averagedSolves = 10
	// However little strong branching teaches, it keeps leastMerit of its budget. It starts as if trustedCalls had taught enough.
	leastMerit, trustedCalls = 0.15, 3
	// It has unsolvedShare of its budget until there is a solution: without a cutoff it closes few branches, and plunges find one sooner.
	unsolvedShare = 0.25
)

// strongBranching solves the children of candidates, in part, before one is chosen.
type strongBranching struct {
	*Config
	timer                      *stats.Timer
	work                       int64
	nodeIterations, nodeSolves int64
	// lessons adds up, over the calls, the share of the gap that the best child closed, as far as that is enough.
	lessons, calls float64
	fractional     []int32
}

// samplesWanted returns the samples that a pseudocost needs now. It falls to 0 as the budget runs out.
func (s *strongBranching) samplesWanted() float64 {
	if s.Params.Skips(params.StrongBranching) {
		return 0
	}
	p := &s.Params.Branching
	return min(p.ReliableSamples, max(0, 2*p.ReliableSamples*(1-float64(s.work)/s.budget())))
}

// budget returns the work that all strong branching may have taken by now.
func (s *strongBranching) budget() float64 {
	p := &s.Params.Branching
	merit := max((s.lessons+trustedCalls)/(s.calls+trustedCalls), leastMerit)
	if math.IsInf(s.Incumbent.Cutoff, 1) {
		merit *= unsolvedShare
	}
	return merit * (p.WorkShare*float64(s.Budget.Work()-s.work) + float64(s.Problem.Allowance(int64(p.Allowance))))
}

// choose tries candidates, and tells note of each, until the best has stood for a while.
// It chooses none if it has excluded a branch.
func (s *strongBranching) choose(n *tree.Node, candidates []Candidate, best Candidate, note func(Candidate)) (_ Candidate, chosen bool) {
	defer s.Stats.Resume(s.Stats.Start(s.timer))
	before, objective := s.Budget.Work(), s.LP.Estimate()
	limit := before - s.work + int64(min(s.budget(), work.Unlimited))
	s.LP.Save()
	lesson, enough := 0.0, s.Params.Branching.Lesson*s.Incumbent.GapAbove(objective)
	defer func() {
		s.LP.Release()
		s.calls++
		if !chosen || lesson >= enough {
			s.lessons++
		} else {
			s.lessons += lesson / enough
		}
		s.work += s.Budget.Work() - before
	}()
	misses := 0
	for _, c := range candidates {
		gain, bothOpen := s.try(n, &c, objective)
		if !bothOpen {
			return best, false
		}
		note(c)
		lesson = max(lesson, gain)
		misses++
		if c.score > best.score {
			best, misses = c, 0
		}
		if gain <= s.Incumbent.Negligible(objective) {
			misses += degenerateMisses
		}
		if misses >= s.Params.Branching.Lookahead || s.Budget.Work() >= limit || s.Budget.MustStop() {
			break
		}
	}
	return best, true
}

// try scores a candidate by its two children, and returns the larger gain. It excludes a child that is past the cutoff.
func (s *strongBranching) try(n *tree.Node, c *Candidate, objective float64) (gain float64, bothOpen bool) {
	down, up := domain.Rounding(c.Col, c.Value, false), domain.Rounding(c.Col, c.Value, true)
	upGain, upBound := s.solveChild(up, up.Value-c.Value, objective)
	if s.Incumbent.Prunes(upBound) {
		s.timer.Found++
		s.Exclude(up, upBound)
		return 0, false
	}
	downGain, downBound := s.solveChild(down, c.Value-down.Value, objective)
	n.Raise(min(upBound, downBound))
	if s.Incumbent.Prunes(downBound) {
		s.timer.Found++
		s.Exclude(down, downBound)
		return 0, false
	}
	c.downBound, c.upBound, c.score = downBound, upBound, s.Pseudocosts.Score(c.Col, downGain, upGain)
	return max(downGain, upGain), true
}

// solveChild returns what the branch b adds to the objective, and a proved bound for it.
// It leaves the domain and the LP as they were.
func (s *strongBranching) solveChild(b domain.Bound, distance, objective float64) (gain, bound float64) {
	d := s.Domain
	defer d.Backtrack(d.Depth())
	before := len(d.Trail())
	d.Decide(b)
	feasible := s.Solver.Propagate()
	if !feasible {
		s.Pseudocosts.ObserveCutoff(b)
		return 0, math.Inf(1)
	}
	s.Pseudocosts.ObserveInferences(b, len(d.Trail())-before-1)
	defer s.LP.Restore()
	status := s.Solver.SolveLP(s.iterationLimit())
	bound = s.LP.ProvedBound(status, s.Incumbent.Cutoff)
	switch status {
	case mip.Infeasible:
		s.Pseudocosts.ObserveCutoff(b)
	case mip.Optimal, mip.ObjectiveLimit, mip.IterationLimit:
		gain = max(s.LP.Estimate()-objective, 0)
		s.Pseudocosts.ObserveGain(b, distance, gain)
	}
	if status == mip.Optimal {
		s.fractional = s.LP.AppendFractional(s.fractional[:0])
		s.Round(s.LP.Adjusted(), s.fractional)
	}
	return gain, bound
}

func (s *strongBranching) iterationLimit() int {
	p := &s.Params.Branching
	if s.nodeSolves < averagedSolves {
		return int(p.MaxIterations)
	}
	return int(min(max(2*s.nodeIterations/s.nodeSolves, p.MinIterations), p.MaxIterations))
}
