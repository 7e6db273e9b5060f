package bnb

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/whittle/whittle/bnb/internal/constraint"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/stage"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

// sosZero is the largest value that counts as 0.
const sosZero = 1e-6

// sos1 lets at most one column of each set be positive. It takes the paths of the constraint seam
// that lazy rows do not. The columns must be nonnegative, and the solve must not presolve.
type sos1 struct {
	sets   [][]int32
	domain *domain.Domain
	// branchings counts the splits, each of which has a child with several bounds, and reasons the explained deductions.
	branchings, reasons int
}

func (s *sos1) Check(x []float64) (bool, error) {
	return !slices.ContainsFunc(s.sets, func(set []int32) bool { return len(positive(set, x)) > 1 }), nil
}

func (*sos1) Locks(int) (down, up bool)      { return false, true }
func (s *sos1) Clone() constraint.Constraint { return &sos1{sets: s.sets} }
func (*sos1) Rows() []*relax.Cut             { return nil }

func (s *sos1) Handler(_ *stage.Stage, d *domain.Domain) constraint.Handler {
	s.domain = d
	return s
}

// Propagate sets to 0 the rest of a set in which one column must be positive.
func (s *sos1) Propagate([]*tree.Node) (deductions []constraint.Deduction) {
	for _, set := range s.sets {
		for _, k := range positive(set, s.domain.Lower) {
			reason := []domain.Bound{{Col: set[k], Value: s.domain.Lower[set[k]]}}
			for _, b := range zeros(slices.Concat(set[:k], set[k+1:])) {
				if !s.domain.Holds(b) {
					s.reasons++
					deductions = append(deductions, constraint.Deduction{Bound: b, Reason: reason})
				}
			}
		}
	}
	return deductions
}

// Enforce splits a violated set between two positive columns. Each child sets one side to 0.
func (s *sos1) Enforce(x []float64) constraint.Enforcement {
	for _, set := range s.sets {
		if places := positive(set, x); len(places) > 1 {
			split := places[len(places)/2]
			s.branchings++
			return constraint.Enforcement{Children: [][]domain.Bound{zeros(set[:split]), zeros(set[split:])}}
		}
	}
	return constraint.Enforcement{}
}

// positive returns the places in the set of the columns that are positive at x.
func positive(set []int32, x []float64) (places []int) {
	for k, j := range set {
		if x[j] > sosZero {
			places = append(places, k)
		}
	}
	return places
}

func zeros(columns []int32) (bounds []domain.Bound) {
	for _, j := range columns {
		bounds = append(bounds, domain.Bound{Col: j, Upper: true})
	}
	return bounds
}

// sosModel returns packing and covering rows over ten columns, and two sets that share a column.
func sosModel(t *testing.T, seed uint64, continuousShare float64) (*mip.Model, [][]int32) {
	t.Helper()
	const cols = 10
	random := rand.New(rand.NewPCG(seed, 5))
	draw := func(least, most int) float64 { return float64(least + random.IntN(most-least+1)) }
	var b mip.Builder
	for range cols {
		if random.Float64() < continuousShare {
			b.Continuous("", 0, draw(1, 4), draw(-9, 2))
		} else {
			b.Integer("", 0, draw(1, 4), draw(-9, 2))
		}
	}
	terms := func(count int) (row []mip.Term) {
		for _, j := range random.Perm(cols)[:count] {
			row = append(row, mip.Var(j).Times(draw(1, 7)))
		}
		return row
	}
	for range 3 {
		b.AtMost("", draw(10, 25), terms(6)...)
		b.AtLeast("", draw(1, 6), terms(int(draw(2, 4)))...)
	}
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return m, [][]int32{{0, 1, 2, 3}, {3, 4, 5, 6}}
}

// enumerateSOS tries each choice of the one free column in each set. It returns the optimum, or +Inf, and its point.
func enumerateSOS(m *mip.Model, sets [][]int32) (optimum float64, x []float64) {
	optimum = math.Inf(1)
	if len(sets) == 0 {
		if answer := testmodel.Solve(m); answer.Status == mip.Optimal {
			return answer.Objective, answer.Values
		}
		return optimum, nil
	}
	for _, free := range sets[0] {
		part := m.Clone()
		for _, j := range sets[0] {
			if j != free {
				part.ColUpper[j] = 0
			}
		}
		if objective, point := enumerateSOS(part, sets[1:]); objective < optimum {
			optimum, x = objective, point
		}
	}
	return optimum, x
}

func TestSOS1MatchesEnumeration(t *testing.T) {
	for name, share := range map[string]float64{"integer": 0, "mixed": 0.5, "continuous": 1} {
		t.Run(name, func(t *testing.T) {
			branchings, reasons := 0, 0
			for seed := range uint64(60) {
				m, sets := sosModel(t, seed, share)
				optimum, x := enumerateSOS(m, sets)
				for _, options := range []Options{{Skip: []string{params.Symmetry}}, {Skip: Techniques()}, {KnownOptimum: x, Skip: []string{params.Symmetry}}} {
					options.NoPresolve, options.Tolerances = true, mip.Tolerances{RelativeGap: -1}.OrDefaults()
					s, sos := newCallersSolver(t.Context(), m, options, params.Default()), &sos1{sets: sets}
					s.constrain(sos)
					status, got := s.solve(), s.Store.Best.Objective
					right := x == nil && status == mip.Infeasible || x != nil && status == mip.Optimal && testmodel.Near(got, optimum)
					if err := s.Budget.Err(); err != nil || !right {
						t.Errorf("seed %d, skipping %d techniques: got %v at %v (error %v), want %v", seed, len(options.Skip), status, got, err, optimum)
					}
					branchings, reasons = branchings+sos.branchings, reasons+sos.reasons
				}
			}
			if branchings < 20 || reasons < 20 {
				t.Errorf("only %d branchings, and %d deductions with a reason", branchings, reasons)
			}
		})
	}
}
