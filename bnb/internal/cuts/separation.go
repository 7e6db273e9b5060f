package cuts

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/whittle/whittle/bnb/internal/budget"
	"github.com/whittle/whittle/bnb/internal/observer"
	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/stats"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/params"
)

const (
	// At the root a separator gets as much work a round as the LP takes, but within these limits for each nonzero.
	minRootEffort, maxRootEffort = 20, 300
	// nodeEffort is what it gets for each nonzero at a node.
	nodeEffort = 20
	// On the smallest model it gets minRootWork and minNodeWork.
	minRootWork, minNodeWork = 500_000, 50_000
	// A round adds at most the model's nonzeros and baseNonzeros.
	baseNonzeros = 2000
	// A separator runs in eagerRounds rounds in a row before it sits any out.
	eagerRounds = 4
)

// Config is what a [Separation] works with.
type Config struct {
	Params   *params.Set
	Budget   *budget.Budget
	Stats    *stats.Statistics
	Problem  *problem.Problem
	Domain   *domain.Domain
	LP       *relax.Relaxation
	Random   *rand.Rand
	Observer observer.Observer
	// Idle may be nil, or what [Separation.Idle] gave for a like problem.
	Idle []int
}

// Separation runs the separators of one search, and adds the best of their cuts to its LP.
type Separation struct {
	// Added, unless nil, is told the cuts of each round.
	Added func(cuts []*relax.Cut)

	c          Config
	round      *Round
	separators []Separator
	// idleRounds counts, for each separator, the rounds since one of its cuts entered the LP.
	idleRounds []int
}

// NewSeparation returns a separation with an empty pool.
func NewSeparation(c Config) *Separation {
	s := &Separation{c: c, round: NewRound(c.Problem, c.Domain, c.LP, c.Random, c.Params), separators: Separators()}
	s.idleRounds = make([]int, len(s.separators))
	for k, rounds := range c.Idle {
		if rounds >= eagerRounds {
			s.idleRounds[k] = rounds
		}
	}
	s.round.Pool.Added = func(cut *relax.Cut, origin int) { c.Observer.Cut(cut, s.separators[origin].Name()) }
	return s
}

// Idle returns, for each separator, the rounds since one of its cuts entered the LP.
func (s *Separation) Idle() []int { return slices.Clone(s.idleRounds) }

// Work returns the work of all rounds. A separator's step takes a tick and a half.
func (s *Separation) Work() int64 { return s.round.Work + s.round.Work/2 }

// AddCarried adds to the LP the cuts of an earlier stage.
func (s *Separation) AddCarried(cuts []*relax.Cut) {
	s.c.Budget.Fail(s.c.LP.AddCuts(s.round.Adopt(cuts)))
}

// Import stores a copy of another thread's cut in the pool, and returns it.
func (s *Separation) Import(cut *relax.Cut) *relax.Cut { return s.round.Pool.Import(cut) }

// AtRoot runs one more round at the root, after so many, and returns the number of cuts added.
func (s *Separation) AtRoot(rounds int) int {
	work := max(min(s.c.LP.Work()/int64(rounds+1), s.c.Problem.Allowance(maxRootEffort)), s.c.Problem.Allowance(minRootEffort), minRootWork)
	return s.separate(work, s.c.Params.Cuts.PerRootRound)
}

// AtNode runs one round in the tree, and returns the number of cuts added.
func (s *Separation) AtNode() int {
	return s.separate(max(s.c.Problem.Allowance(nodeEffort), minNodeWork), s.c.Params.Cuts.PerNodeRound)
}

// separate gives each separator so much work on the LP's solution, and adds at most count of the best cuts.
func (s *Separation) separate(work int64, count int) int {
	s.round.Begin()
	for k, separator := range s.separators {
		if s.c.Params.Skips(separator.Name()) {
			continue
		}
		s.idleRounds[k]++
		if isDue(s.idleRounds[k]) {
			outer := s.c.Stats.Start(s.c.Stats.Timer(separator.Name()))
			s.round.Pool.Origin = k
			s.round.Allow(work)
			separator.Separate(s.c.Budget.Context, s.round)
			s.c.Stats.Resume(outer)
			s.c.Budget.Pace()
		}
	}
	used := slices.Clone(s.round.Pool.Used)
	chosen := s.round.Select(count, s.c.Problem.NumNonzeros()+baseNonzeros)
	for k, before := range used {
		if entered := s.round.Pool.Used[k] - before; entered > 0 {
			s.idleRounds[k] = 0
			s.c.Stats.Timer(s.separators[k].Name()).Found += int64(entered)
		}
	}
	s.c.Budget.Fail(s.c.LP.AddCuts(chosen))
	if s.Added != nil {
		s.Added(chosen)
	}
	return len(chosen)
}

// isDue lets a separator that gives nothing sit out more and more rounds: it runs when their count is a square.
func isDue(idleRounds int) bool {
	root := int(math.Sqrt(float64(idleRounds)))
	return idleRounds < eagerRounds || root*root == idleRounds
}
