package bnb_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

// hideRows frees every second row of m, and returns those rows as a lazy callback.
func hideRows(m *mip.Model) (*mip.Model, func([]float64) []mip.Row) {
	visible, rows := m.Clone(), make([]mip.Row, m.NumRows())
	for j := range m.NumCols() {
		index, value := m.Column(j)
		for p, i := range index {
			rows[i].Terms = append(rows[i].Terms, mip.Var(j).Times(value[p]))
		}
	}
	var hidden []mip.Row
	for i := 0; i < len(rows); i += 2 {
		hidden = append(hidden, mip.Between(m.RowLower[i], m.RowUpper[i], rows[i].Terms...))
		visible.RowLower[i], visible.RowUpper[i] = math.Inf(-1), math.Inf(1)
	}
	return visible, func([]float64) []mip.Row { return hidden }
}

func boxed(m *mip.Model) *mip.Model {
	for j := range m.NumCols() {
		m.ColLower[j], m.ColUpper[j] = max(m.ColLower[j], -20), min(m.ColUpper[j], 20)
	}
	return m
}

func verifyLazily(t *testing.T, m *mip.Model, answer testmodel.Answer, options bnb.Options) {
	t.Helper()
	visible, lazy := hideRows(m)
	options.Lazy = lazy
	result := mustSolve(t, visible, options)
	var x []float64
	if result.Solution != nil {
		x = result.Solution.Values
	}
	if err := answer.Verify(m, result.Status, x); err != nil {
		t.Fatalf("%v, with %+v\n%s", err, options, testmodel.Text(m))
	}
}

func TestLazyRowsGiveTheWholeModelsAnswer(t *testing.T) {
	kinds, tried := []testmodel.Kind{testmodel.Mixed, testmodel.Integer, testmodel.Binary, testmodel.LP}, 0
	for seed := range *models {
		m := boxed(testmodel.Random(seed, testmodel.Options{Kind: kinds[seed%4]}))
		if answer := testmodel.Solve(m); answer.Status != mip.Unknown {
			tried++
			verifyLazily(t, m, answer, bnb.Options{Tolerances: exact(), Seed: seed, NoPresolve: seed%5 == 0})
		}
	}
	if tried < int(*models/2) {
		t.Errorf("only %d models had a known answer", tried)
	}
}

func TestLazyRowsSurviveRestartsAndThreads(t *testing.T) {
	for seed := range *models / 100 {
		m := testmodel.Medium(seed)
		whole := mustSolve(t, m, bnb.Options{Tolerances: exact()})
		if whole.Status == mip.Optimal {
			answer := testmodel.Answer{Status: mip.Optimal, Objective: whole.Solution.Objective}
			verifyLazily(t, m, answer, bnb.Options{Tolerances: exact(), Seed: seed, Threads: int(seed % 3)})
		}
	}
}

func TestLazyBigMRowsDoNotLeak(t *testing.T) {
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 1))
		var b mip.Builder
		large, flows := oneOf(random, 1e6, 1e7, 1e8, 1e9), make([]mip.Var, 4)
		for k := range flows {
			flows[k] = b.Continuous("", 0, large, float64(1+random.IntN(5)))
			b.AtMost("", 0, flows[k].Times(1), b.Binary("", float64(10+random.IntN(50))).Times(-large))
		}
		for k := range flows {
			b.AtLeast("", 1+9*random.Float64(), flows[k].Times(1), flows[(k+1+random.IntN(3))%4].Times(float64(1+random.IntN(4))))
		}
		m, err := b.Model()
		if err != nil {
			t.Fatal(err)
		}
		verifyLazily(t, m, testmodel.Solve(m), bnb.Options{Tolerances: exact()})
	}
}

func TestBadLazyRowsAreErrors(t *testing.T) {
	m := marketSplit(t)
	for _, row := range []mip.Row{
		mip.AtMost(1, mip.Var(m.NumCols()).Times(1)), mip.AtMost(1, mip.Var(0).Times(math.NaN())), mip.AtMost(math.NaN()),
	} {
		lazy := func([]float64) []mip.Row { return []mip.Row{row} }
		if _, err := bnb.Solve(context.Background(), m, bnb.Options{Lazy: lazy}); err == nil {
			t.Errorf("%+v was accepted", row)
		}
	}
	unbounded := m.Clone()
	unbounded.Sense, unbounded.RowUpper = mip.Maximize, slices.Repeat([]float64{math.Inf(1)}, m.NumRows())
	if _, err := bnb.Solve(context.Background(), unbounded, bnb.Options{Lazy: func([]float64) []mip.Row { return nil }}); err == nil {
		t.Error("an unbounded relaxation was decided without the lazy rows")
	}
}
