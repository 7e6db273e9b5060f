package bnb

import (
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/cuts"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/internal/clique"
	"github.com/whittle/whittle/mip"
)

const (
	// At the root a separator gets as much work a round as the LP takes, but within these limits for each nonzero.
	minRootEffort, maxRootEffort = 20, 300
	// nodeEffort is what it gets at a node.
	nodeEffort = 20
	// minSeparatorWork is what it gets at the root of the smallest model.
	minSeparatorWork = 500_000
	// A round adds at most so many cuts at the root, with at most the model's nonzeros and baseCutNonzeros.
	maxRootCuts, maxNodeCuts = 1000, 20
	baseCutNonzeros          = 2000
	// If a round at a node closes hopedGain times as much of the gap as a branching does, separationShare
	// of the tree's work goes into cuts. The share grows with the square of the gain, within limits.
	hopedGain          = 0.25
	separationShare    = 0.1
	minSeparationShare = 0.002
	maxSeparationShare = 0.3
	// guessedGap stands in for the relative gap while there is no incumbent.
	guessedGap = 0.1
	// nodeIdleSolves is how many solves a cut may stay slack in the tree.
	nodeIdleSolves = 8
	// probingEffort is the work for each nonzero that a round gives to probing.
	probingEffort = 50
	// maxImplications caps what is stored of one probe.
	maxImplications = 500
)

// separation is the state of the search for cuts.
type separation struct {
	round      *cuts.Round
	separators []cuts.Separator
	// rootCuts are those that the root's bound rests on.
	rootCuts []*relax.Cut
	// The domain's rows and cutoff rows up to these counts do not come from the LP.
	modelRows, modelCutoffRows int
	probed                     []bool
	nodeCutWork                int64
	// The gains sum the shares of their nodes' gaps that rounds of cuts and branchings have closed.
	nodeCutGain, nodeCutRounds float64
	branchGain, branchings     float64
	// rounds counts those at the root, and stalls the last ones in a row that gained too little.
	rounds, stalls int
	cutsAreFutile  bool
	// barren counts, for each separator, the rounds since one of its cuts entered the LP.
	barren []int
}

func (s *search) setUpSeparation(round *cuts.Round) {
	s.round, s.separators, s.probed = round, cuts.Separators(), make([]bool, s.problem.NumCols())
	s.barren = make([]int, len(s.separators))
	if s.stage.witness != nil {
		round.Pool.Audit = func(cut *relax.Cut, origin int) { s.auditCuts([]*relax.Cut{cut}, s.separators[origin].Name()) }
	}
}

func (s *search) rootSeparatorWork() int64 {
	size := s.problem.Size()
	return max(min(s.lp.Work()/int64(s.rounds+1), maxRootEffort*size), minRootEffort*size, minSeparatorWork)
}

// separate gives each separator so much work on the LP's solution, adds at most
// count of the best cuts, and reports whether there were any.
func (s *search) separate(work int64, count int) bool {
	s.round.Begin()
	for k, separator := range s.separators {
		if account := s.ledger.account(separator.Name()); !account.off && s.separatorDue(k) {
			outer := s.ledger.enter(account)
			s.round.Pool.Origin = k
			s.round.Allow(work)
			separator.Separate(s.ctx, s.round)
			s.ledger.leave(outer)
		}
	}
	used := slices.Clone(s.round.Pool.Used)
	chosen := s.round.Select(count, s.problem.NumNonzeros()+baseCutNonzeros)
	for k, before := range used {
		if s.round.Pool.Used[k] > before {
			s.barren[k] = 0
		}
	}
	s.fail(s.lp.AddCuts(chosen))
	if s.inCrew() {
		s.seat.sent.cuts = append(s.seat.sent.cuts, chosen...)
	}
	return len(chosen) > 0
}

// separatorDue lets a separator that gives nothing sit out more and more rounds: it runs when their count is a square.
func (s *search) separatorDue(k int) bool {
	s.barren[k]++
	root := int(math.Sqrt(float64(s.barren[k])))
	return s.barren[k] < 4 || root*root == s.barren[k]
}

// separateAtNode looks for cuts, and reports whether the LP may have changed. The
// share of the work that goes into them follows how much of a node's gap they have closed.
func (s *search) separateAtNode() bool {
	if s.lp.Interior() {
		return false
	}
	before := s.Work()
	branching := (s.branchGain + 1) / (s.branchings + 2)
	worth := (s.nodeCutGain/(hopedGain*branching) + 1) / (s.nodeCutRounds + 1)
	share := min(max(worth*worth*separationShare, minSeparationShare), maxSeparationShare)
	if float64(s.nodeCutWork) > share*float64(before) || s.nesting > 0 || s.cutsAreFutile {
		return false
	}
	if s.SolveLP(0) == mip.Optimal {
		bound := s.lp.Estimate()
		if s.nodeCutRounds++; s.separate(max(nodeEffort*s.problem.Size(), minSeparatorWork/10), maxNodeCuts) {
			s.SolveLP(0)
			s.nodeCutGain += min(max(s.lp.Estimate()-bound, 0)/s.gapAbove(bound), 1)
		}
	}
	s.nodeCutWork += s.Work() - before
	return true
}

// gapAbove returns how far the bound has still to rise, or a guess while there is no incumbent.
func (s *search) gapAbove(bound float64) float64 {
	gap := s.cutoff - bound
	if math.IsInf(gap, 1) {
		gap = guessedGap * math.Abs(bound)
	}
	return max(gap, s.closeEnough(bound))
}

func (s *search) creditSeparators() {
	for k, separator := range s.separators {
		s.ledger.account(separator.Name()).Found += int64(s.round.Pool.Used[k])
	}
	clear(s.round.Pool.Used)
}

// probeFractional tries both values of each fractional binary once, at depth 0,
// for the implications that the separators need.
func (s *search) probeFractional() {
	if s.accounts.probing.off {
		return
	}
	defer s.ledger.leave(s.ledger.enter(s.accounts.probing))
	d := s.domain
	limit := d.Work + probingEffort*int64(s.problem.NumNonzeros())
	for _, j := range s.fractional {
		if d.Work > limit || d.Failed() || s.ctx.Err() != nil {
			return
		}
		if !s.probed[j] && d.Binary(j) {
			s.probed[j] = true
			if s.probe(clique.Of(j, true)) {
				s.probe(clique.Of(j, false))
			}
		}
	}
}

// probe stores what a literal implies, or else makes it false. It reports whether the literal stood.
func (s *search) probe(l clique.Literal) bool {
	d := s.domain
	d.Decide(boundOf(l))
	if !d.Propagate() {
		d.Backtrack(0)
		d.Tighten(boundOf(l.Not()))
		d.Propagate()
		s.accounts.probing.Found++
		return false
	}
	s.costs.ObserveInferences(boundOf(l), len(d.Trail())-1)
	x, kept := s.lp.Values(), 0
	for _, step := range d.Trail()[1:] {
		// Only an implication that the LP's solution does not yet meet can give a cut soon.
		if kept < maxImplications && (!d.Binary(step.Col) || !step.Admits(x, s.options.Tolerances.Feasibility)) {
			s.problem.AddImplication(d, l, step.Bound)
			kept++
		}
	}
	d.Backtrack(0)
	return true
}
