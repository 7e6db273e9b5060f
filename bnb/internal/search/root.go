package search

import (
	"math"
	"slices"
	"time"

	"github.com/whittle/whittle/bnb/internal/cuts"
	"github.com/whittle/whittle/bnb/internal/heuristics"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/solutions"
	"github.com/whittle/whittle/bnb/internal/stage"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/internal/work"
	"github.com/whittle/whittle/mip"
)

const (
	// Each cut loop may take cutWorkFactor times the work before it, beside its allowance.
	cutWorkFactor = 2
	// A round that closes payingShare of the gap to an incumbent does not count against that.
	payingShare = 0.01
	// The heuristics run again if the second cut loop closes searchAgainShare of the gap, or in a long solve halves the fractions.
	searchAgainShare = 0.3
	// A warm start of the root's LP is given up once it has taken as much work as a cold one did, and at least leastPatience.
	leastPatience = work.Unit
	// shortCut is the length up to which even futile cuts stay.
	shortCut = 10
	// maxRootPasses is how often in a row a new incumbent has the root's LP solved again.
	maxRootPasses = 100
)

// rootLoop tightens the root's relaxation and looks for first solutions.
type rootLoop struct {
	*parts
	restarts restartPolicy
	prober   *cuts.Prober
	// fractional lists the integers that are fractional in the LP's solution.
	fractional []int32
	// rounds counts the rounds of cuts, and stalls the last ones in a row that gained too little.
	rounds, stalls int
	// added counts the cuts of the last round.
	added int
	pace  cutPace

	// cuts are those that the root's bound rests on, and basis is its LP's.
	cuts  []*relax.Cut
	basis *mip.Basis
	// idleSeparators is how each did in the last round at the root.
	idleSeparators []int
	cutsAreFutile  bool
	lpFailed       bool
}

func newRootLoop(p *parts, restarts restartPolicy) *rootLoop {
	return &rootLoop{parts: p, restarts: restarts, prober: cuts.NewProber(p.Problem, p.domain, p.Pseudocosts)}
}

// solve runs the root's steps until one of them ends it.
func (r *rootLoop) solve() Outcome {
	feasible := r.propagate()
	if !feasible {
		return Finished
	}
	r.primal.runBeforeLP()
	outcome := r.solveFirstLP()
	for _, step := range []func() Outcome{r.callBack, r.cutBriefly, r.runFirstHeuristics, r.cutThoroughly, r.dropFutileCuts} {
		if outcome != Open {
			break
		}
		outcome = step()
		r.cuts = slices.Clone(r.lp.Cuts)
	}
	if outcome <= Restart && !r.lpFailed && r.lp.HasBasis() {
		r.basis = r.lp.CarriedBasis()
	}
	return outcome
}

// take stands in for solve, with a root that another search has solved.
func (r *rootLoop) take(root *stage.Root) Outcome {
	r.cutsAreFutile = root.CutsAreFutile
	r.learner.AddRootBounds(root.Bounds...)
	feasible := r.learner.RefreshRoot()
	if !feasible {
		return Finished
	}
	r.cuts = seq.Map(root.Cuts, r.separation.Import)
	r.Budget.Fail(r.lp.AddCuts(r.cuts))
	if root.Start != nil {
		r.Budget.Fail(r.lp.Resume(root.Start))
	}
	outcome := r.resolve()
	if outcome == Open {
		r.learner.PropagateRootLP()
		r.learner.AddRootBounds()
	}
	return outcome
}

func (r *rootLoop) propagate() (feasible bool) {
	for _, cut := range r.Stage.Cuts {
		r.observer.Cut(cut, "a restart")
	}
	return r.learner.RefreshRoot()
}

func (r *rootLoop) solveFirstLP() Outcome {
	r.separation.AddCarried(r.Stage.Cuts)
	if r.Stage.Basis != nil {
		r.Budget.Fail(r.lp.StartFromCarried(r.Stage.Basis))
	}
	r.lp.PresolveNext = !r.NoPresolve && r.Stage.Basis == nil && len(r.lp.Cuts) == 0 && r.Problem.NumRows() >= r.Params.Root.PresolveRows
	started, beside := time.Now(), besideLP{approximator: approximator{parts: r.parts}}
	outcome := beside.solve(r.solveLP)
	if outcome == Open || outcome == Finished && !beside.closed {
		r.Monitor.SolvedRootLP(RootLP{r.lp.Iterations(), r.lp.InteriorIterations(), time.Since(started)})
	}
	if r.Stage.Basis != nil {
		r.History.RestartWork += r.lp.Work()
	} else {
		r.History.patience = max(r.lp.Work(), leastPatience)
	}
	if r.isSlow() {
		r.History.longLP = true
		r.History.heuristics.SolvedLP(r.primal.context, r.lp.Work())
	}
	if outcome == Open {
		outcome = r.resolve()
	}
	if outcome == Open {
		r.History.uncutBound = min(r.History.uncutBound, r.lp.Estimate())
	}
	return outcome
}

// resolve brings the root's bounds and LP up to date, and again while that gives an incumbent or violates a constraint.
func (r *rootLoop) resolve() Outcome {
	for pass := 0; ; pass++ {
		outcome := r.solveLP()
		if outcome != Open {
			return outcome
		}
		again := pass < maxRootPasses && (r.primal.round(r.fractional) || r.primal.improveIncumbent())
		if !again {
			// A constraint that wants to branch waits for the tree.
			v, _ := r.constraints.enforce(r.lp.Adjusted())
			again = v == resolve || v == infeasible
		}
		switch {
		case again && !r.Budget.MustStop():
		case r.Budget.Exhausted():
			return Stopped
		default:
			return Open
		}
	}
}

func (r *rootLoop) solveLP() Outcome {
	r.hearScouts()
	feasible := r.learner.RefreshRoot()
	if !feasible {
		return Finished
	}
	if r.lp.Iterations() > 0 || r.Stage.Basis != nil {
		r.lp.Patience = r.History.patience
	}
	if r.leads() && r.lp.Pause == nil {
		r.lp.Pause = r.keepPace
		defer func() { r.lp.Pause = nil }()
	}
	status, bound := r.solveCertified()
	r.History.patience, r.lp.Patience = max(r.History.patience, r.lp.Patience), 0
	switch status {
	case mip.Optimal:
		r.Incumbent.RaiseBound(bound)
		r.fractional = r.lp.AppendFractional(r.fractional[:0])
		return Open
	case mip.ObjectiveLimit, mip.Infeasible:
		r.prune(&tree.Node{Bound: bound})
		return Finished
	case mip.Unbounded:
		// A logical constraint may stop the ray, which only the tree can tell.
		if r.Problem.NumLogical() == 0 {
			return Unbounded
		}
	}
	if halt.CutShort(status) {
		r.Incumbent.RaiseBound(bound)
		return Stopped
	}
	r.lpFailed = true
	return LPFailed
}

// keepPace is a pause in an LP, so that the scouts need not wait for its end.
func (r *rootLoop) keepPace() (stop bool) {
	r.Budget.Pace()
	return false
}

// resolveOrRestart is resolve, and asks for a restart if this share of the integers is then fixed.
func (r *rootLoop) resolveOrRestart(share float64) Outcome {
	outcome := r.resolve()
	if r.restarts.fixedEnough(share) {
		return max(outcome, Restart)
	}
	return outcome
}

func (r *rootLoop) isSlow() bool { return r.lp.Work() >= work.Ticks(r.Params.Root.LongLP) }

// cutBriefly is the cut loop before the heuristics, whose solutions may shrink the model and spare it the rest.
func (r *rootLoop) cutBriefly() Outcome {
	if r.isSlow() {
		return Open // each round would keep the first solutions waiting
	}
	return r.cutLoop(r.Params.Cuts.FirstRounds, cutWorkFactor*r.lp.Work()+r.Params.Cuts.FirstAllowance)
}

func (r *rootLoop) runFirstHeuristics() Outcome { return r.runHeuristics(r.lp.Work()) }

// runHeuristics looks for solutions near an LP that took so much work, and sees whether they fix enough for a restart.
func (r *rootLoop) runHeuristics(lpWork int64) Outcome {
	r.learner.PropagateRootLP()
	outcome := r.resolve()
	if outcome != Open || len(r.fractional) == 0 {
		return outcome
	}
	r.brief(max(lpWork, 1))
	r.primal.run(heuristics.RootEnd)
	r.primal.improveIncumbent()
	return r.resolveOrRestart(r.Params.Restarts.RootShare)
}

// cutThoroughly takes the cut loop up again, now that the gap is better known.
func (r *rootLoop) cutThoroughly() Outcome {
	r.stalls = min(r.stalls, r.Params.Cuts.MaxStalls-1)
	r.History.flatBound = r.History.flatBound || r.Store.Found() && r.cutsGainedLittle()
	before, fractions, began := r.lp.Estimate(), len(r.fractional), r.Budget.Work()
	outcome := r.cutLoop(r.Params.Cuts.MaxRounds, cutWorkFactor*r.Budget.Work()+r.Params.Cuts.SecondAllowance)
	if outcome != Open {
		return outcome
	}
	if r.lp.Estimate()-before > searchAgainShare*r.Incumbent.GapAbove(before) || r.primal.isLong() && 2*len(r.fractional) < fractions {
		r.History.heuristics.SolvedLP(r.primal.context, r.Budget.Work()-began)
		return r.runHeuristics(r.Budget.Work() - began)
	}
	r.learner.PropagateRootLP()
	return r.resolveOrRestart(r.Params.Restarts.RootShare)
}

// dropFutileCuts takes the long cuts out if all cuts have closed almost none of the gap: they would only slow the nodes.
func (r *rootLoop) dropFutileCuts() Outcome {
	if !r.cutsGainedLittle() {
		return Open
	}
	r.cutsAreFutile, r.History.flatBound = true, false
	if len(r.lp.Cuts) > 0 {
		r.Monitor.Note("the cuts gained little; the long ones are dropped")
	}
	r.lp.DropLongCuts(shortCut)
	return r.resolve()
}

func (r *rootLoop) cutsGainedLittle() bool {
	uncut := r.History.uncutBound
	return r.lp.Estimate()-uncut <= r.Params.Cuts.FutileShare*r.Incumbent.GapAbove(uncut)
}

// cutLoop adds rounds of cuts until they stall, are so many in all, or have taken so much work.
func (r *rootLoop) cutLoop(rounds int, work int64) Outcome {
	p, limit := &r.Params.Cuts, r.Budget.Work()+work
	stalls := p.MaxStalls
	if r.History.flatBound {
		stalls = p.FlatStalls
	}
	for r.rounds < min(rounds, p.MaxRounds) && r.stalls < stalls && len(r.fractional) > 0 && r.Budget.Work() < limit {
		before, began := r.lp.Estimate(), r.Budget.Work()
		outcome := r.cutRound()
		if outcome != Open {
			return outcome
		}
		gain := r.lp.Estimate() - before
		r.rounds++
		r.Monitor.EndedCutRound(CutRound{r.rounds, r.added, len(r.lp.Cuts), len(r.fractional)})
		r.brief(0)
		r.stalls++
		took, gap := r.Budget.Work()-began, r.Incumbent.Cutoff-before
		r.pace.note(gain, took)
		patient := r.History.patientCuts && r.pace.closes(p.PaceShare*gap, r.Budget.Work())
		if gain > r.wantedGain(before) || patient && gain > p.MinGapShare*gap {
			r.stalls = 0
		}
		if gain > payingShare*gap || patient {
			limit += took
		}
	}
	r.lp.DropIdleCuts(0)
	return r.resolve()
}

// wantedGain returns what a round must add to the bound not to count as a stall.
func (r *rootLoop) wantedGain(bound float64) float64 {
	p := &r.Params.Cuts
	gained, gap := bound-r.History.uncutBound, r.Incumbent.Cutoff-bound
	likelyGap := min(gap, max(solutions.GuessGap(bound), gained))
	return max(min(p.StallShare*gained, p.StallGapShare*gap), p.MinGapShare*likelyGap, solutions.ObjectiveNoise*max(1, math.Abs(bound)))
}

// cutRound rounds, probes and separates the LP's solution once. Each step ends with the LP solved again.
func (r *rootLoop) cutRound() Outcome {
	r.Monitor.Poll()
	for _, step := range []func() Outcome{r.round, r.probe, r.separate, r.callBack, r.dropIdleCuts} {
		outcome := step()
		if outcome != Open {
			return outcome
		}
	}
	return Open
}

// callBack runs the caller's callbacks, and again while they add cuts.
func (r *rootLoop) callBack() Outcome {
	for pass := 0; pass < maxRootPasses && len(r.fractional) > 0; pass++ {
		added, improved := r.runCallbacks()
		if added == 0 && !improved {
			break
		}
		outcome := r.resolve()
		if outcome != Open || added == 0 {
			return outcome
		}
	}
	return Open
}

func (r *rootLoop) round() Outcome {
	r.primal.run(heuristics.CutRound)
	return r.resolve()
}

func (r *rootLoop) probe() Outcome {
	if !r.Params.Skips(params.RootProbing) {
		timer := r.Stats.Timer(params.RootProbing)
		outer := r.Stats.Start(timer)
		timer.Found += int64(r.prober.Probe(r.Budget.Context, r.lp.Adjusted(), r.fractional))
		r.Stats.Resume(outer)
	}
	r.learner.PropagateRootLP()
	return r.resolveOrRestart(r.Params.Restarts.EarlyShare)
}

func (r *rootLoop) separate() Outcome {
	r.added = r.separation.AtRoot(r.rounds)
	r.idleSeparators = r.separation.Idle()
	if r.added == 0 {
		r.stalls++
	}
	return r.resolve()
}

func (r *rootLoop) dropIdleCuts() Outcome {
	r.lp.AgeCuts()
	r.lp.DropIdleCuts(r.Params.Cuts.RootIdleSolves)
	return r.resolve()
}
