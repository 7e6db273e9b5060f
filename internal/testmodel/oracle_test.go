package testmodel

import (
	"math"
	"math/big"
	"testing"

	"github.com/whittle/whittle/mip"
)

func TestRationalAgreesWithBig(t *testing.T) {
	random := newRand(1)
	draw := func() rational {
		return fraction(random.Int64N(1<<random.IntN(40))-random.Int64N(1<<random.IntN(40)), 1+random.Int64N(1<<random.IntN(40)))
	}
	for range 5000 {
		a, b := draw(), draw()
		if a.sub(b).big().Cmp(new(big.Rat).Sub(a.big(), b.big())) != 0 ||
			b.sign() != 0 && a.div(b).big().Cmp(new(big.Rat).Quo(a.big(), b.big())) != 0 ||
			a.compare(b) != a.big().Cmp(b.big()) ||
			a.floor().compare(a) > 0 || a.floor().add(integral(1)).compare(a) <= 0 {
			t.Fatalf("wrong arithmetic on %v and %v", a.big(), b.big())
		}
	}
}

func TestOracleAgreesWithListingEveryPoint(t *testing.T) {
	for seed := range uint64(3000) {
		m := Random(seed, Options{Kind: Integer + Kind(seed%2), MaxCols: 7})
		status, best := mip.Infeasible, []float64(nil)
		EachPoint(m, func(x []float64) {
			if best == nil || m.Sense.Sign()*(m.Objective(x)-m.Objective(best)) < 0 {
				status, best = mip.Optimal, append(best[:0], x...)
			}
		})
		if err := Solve(m).Verify(m, status, best); err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, Text(m))
		}
	}
}

// dual returns the dual of the linear minimisation m, with a column for each finite side and bound.
func dual(m *mip.Model) *mip.Model {
	b := mip.Builder{Sense: mip.Maximize, Offset: m.Offset}
	multiplier := func(lower, upper float64) (parts []mip.Var) {
		if !math.IsInf(lower, 0) {
			parts = append(parts, b.Continuous("", 0, math.Inf(1), lower))
		}
		if !math.IsInf(upper, 0) {
			parts = append(parts, b.Continuous("", math.Inf(-1), 0, upper))
		}
		return parts
	}
	ofRow := make([][]mip.Var, m.NumRows())
	for i := range ofRow {
		ofRow[i] = multiplier(m.RowLower[i], m.RowUpper[i])
	}
	for j, cost := range m.Cost {
		var terms []mip.Term
		for _, v := range multiplier(m.ColLower[j], m.ColUpper[j]) {
			terms = append(terms, v.Times(1))
		}
		rows, values := m.Column(j)
		for p, i := range rows {
			for _, v := range ofRow[i] {
				terms = append(terms, v.Times(values[p]))
			}
		}
		b.Equal("", cost, terms...)
	}
	return build(&b)
}

func TestOracleObeysStrongDuality(t *testing.T) {
	for seed := range uint64(3000) {
		m := Random(seed, Options{Kind: LP, Minimize: true})
		d := dual(m)
		primal, other := Solve(m), Solve(d)
		agree := other.Status != mip.Optimal
		if primal.Status == mip.Unbounded {
			agree = other.Status == mip.Infeasible
		}
		if primal.Status == mip.Optimal {
			agree = other.Verify(d, mip.Optimal, other.Values) == nil && Near(primal.Objective, other.Objective)
		}
		if !agree {
			t.Fatalf("seed %d: primal %v, dual %v\n%s", seed, primal, other, Text(m))
		}
	}
}

func TestRandomModelsHaveEveryStatus(t *testing.T) {
	const models = 3000
	for _, kind := range []Kind{Mixed, LP} {
		count := map[mip.Status]int{}
		for seed := range uint64(models) {
			m := Random(seed, Options{Kind: kind})
			answer := Solve(m)
			count[answer.Status]++
			if err := answer.Verify(m, answer.Status, answer.Values); err != nil {
				t.Fatalf("seed %d: %v\n%s", seed, err, Text(m))
			}
			if Solve(Random(seed, Options{Kind: kind, Feasible: true})).Status == mip.Infeasible {
				t.Fatalf("seed %d: the planted point is lost", seed)
			}
		}
		t.Log(count)
		if count[mip.Optimal] < models/2 || min(count[mip.Infeasible], count[mip.Unbounded]) < models/50 || count[mip.Unknown] > 0 {
			t.Errorf("kind %d: statuses %v", kind, count)
		}
	}
}

func BenchmarkRandomAndSolve(b *testing.B) {
	for seed := uint64(0); b.Loop(); seed++ {
		Solve(Random(seed, Options{}))
	}
}
