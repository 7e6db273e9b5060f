package bnb

import (
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/pseudocost"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
	"github.com/whittle/whittle/probing"
)

// Presolve counts no work of its own, so it is charged by the nonzeros that go in and that come out.
const presolveWorkIn, presolveWorkOut = 50, 500

// stage is a model on the way from the original to the one searched, with what earlier searches learnt about it.
type stage struct {
	model *mip.Model
	// records lead here from the original.
	records      []*presolve.Record
	savedRecords [][]byte
	// implied marks the columns that may be taken as whole but need no branching.
	implied []bool

	costs        *pseudocost.Table
	cuts         []*relax.Cut
	cliques      [][]probing.Literal
	implications []probing.Implication
	// guide is the incumbent's image, which heuristics steer by. It need not be feasible here.
	guide []float64
	// witness is the known optimum's image, or nil.
	witness []float64
	// images is nil unless there are lazy rows.
	images *images
	// tree is nil unless the search of this model has been saved below its root.
	tree *keptTree
}

func (s *solver) firstStage() *stage {
	n := s.original.NumCols()
	first := &stage{
		model: s.original, implied: make([]bool, n), costs: pseudocost.New(n),
		guide: s.best.Values, witness: s.options.KnownOptimum,
	}
	if s.options.Lazy != nil {
		first.images = imagesThrough(n, nil)
	}
	return first
}

// declared returns the model with its implied integers declared. Cuts rest on
// their being whole, so any reduction must keep a solution in which they are.
func (st *stage) declared() *mip.Model {
	m := *st.model
	m.Integer = slices.Clone(m.Integer)
	for j, implied := range st.implied {
		m.Integer[j] = m.Integer[j] || implied
	}
	return &m
}

// image maps a point of the original, or nil, to the stage's model.
func (st *stage) image(x []float64) []float64 {
	for _, record := range st.records {
		x = record.Forward(x)
	}
	return x
}

// lift maps a point of the stage's model to the original.
func (s *solver) lift(x []float64) []float64 {
	for _, record := range slices.Backward(s.stage.records) {
		var err error
		if x, err = record.Values(x); err != nil {
			s.fail(err)
			return slices.Repeat([]float64{math.NaN()}, s.original.NumCols())
		}
	}
	return x
}

// reduce presolves a stage and makes the result current. It returns mip.Unknown if that leaves something to search.
func (s *solver) reduce(from *stage) mip.Status {
	s.stage = from
	if s.options.NoPresolve {
		return mip.Unknown
	}
	defer s.ledger.leave(s.ledger.enter(s.ledger.account(phasePresolve)))
	m := from.declared()
	result, err := s.presolveKeepingSymmetry(m)
	switch {
	case err != nil:
		s.fail(err)
		return mip.NumericalTrouble
	case result.Status == presolve.Infeasible:
		return mip.Optimal
	case result.Status == presolve.InfeasibleOrUnbounded:
		return mip.Unbounded
	}
	s.work += int64(presolveWorkIn*m.NumNonzeros() + presolveWorkOut*result.Model.NumNonzeros())
	s.ledger.current.Found += int64(m.NumCols() - result.Model.NumCols())
	s.stage = s.advance(from, result)
	if s.options.Lazy != nil && s.stage.images == nil {
		s.stage, s.options.NoPresolve = from, true
		return s.limitReached()
	}
	if result.Status == presolve.Solved {
		return s.concludeEmpty(from)
	}
	return s.limitReached()
}

func (s *solver) presolve(m *mip.Model, skip []string) (*presolve.Result, error) {
	return presolve.Run(s.ctx, m, presolve.Options{
		Tolerances: s.options.Tolerances, Quick: s.nesting > 0, Thorough: len(s.stage.records) == 0, Skip: skip, Threads: s.options.Threads,
	})
}

func ruleNames(wanted func(presolve.RuleInfo) bool) (names []string) {
	for _, rule := range presolve.Rules() {
		if wanted(rule) {
			names = append(names, rule.Name)
		}
	}
	return names
}

// concludeEmpty takes the one point of a model that presolve has emptied. If
// that fails the check, the model is searched as it was.
func (s *solver) concludeEmpty(unreduced *stage) mip.Status {
	promised := s.stage.model.Offset
	if promised <= s.ceiling && promised < s.best.Objective {
		s.consider(s.lift(nil), phasePresolve)
	}
	if promised > s.ceiling || s.best.Values != nil && s.gap.IsClosed(s.best, s.gap.Bound(s.best, promised)) {
		s.conceded = min(s.conceded, promised)
		return mip.Optimal
	}
	s.stage = unreduced
	return mip.Unknown
}

// advance carries what is known about a stage into its presolved model.
func (s *solver) advance(from *stage, result *presolve.Result) *stage {
	record, origin := result.Record, result.Record.Columns()
	next := &stage{
		model: result.Model, records: append(slices.Clip(from.records), record), implied: result.ImpliedInteger,
		costs: from.costs.Carry(origin), cuts: forwardCuts(from.cuts, record),
		cliques: result.Cliques, implications: result.Implications,
		guide: record.Forward(from.guide),
	}
	for k, j := range origin {
		if from.implied[j] {
			next.implied[k], next.model.Integer[k] = true, false
		}
	}
	if s.options.Lazy != nil {
		next.images = imagesThrough(s.original.NumCols(), next.records)
	}
	next.witness = s.forwardWitness(from, next, record)
	return next
}
