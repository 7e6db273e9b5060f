package audit

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
	"github.com/whittle/whittle/presolve"
)

// readable is the most rows, and the most columns, that the broad mistakes should be left with.
const readable = 3

func TestLargeModelsShrinkInSmallTrials(t *testing.T) {
	m, err := lotSizing(167)(1)
	if err != nil {
		t.Fatal(err)
	}
	s := searched(t.Context(), m, nil, bnb.Options{SolutionLimit: 1})
	for _, rule := range broadMistakes() {
		shown := 0 // the columns of all the problems that the rule has had a turn on
		rule.Sweep = func(p *presolve.Problem) { shown += p.NumCols() }
		failed := newTrial(s, []presolve.Rule{rule}, []string{rule.Name})
		if failed.run(t.Context()); failed.finding() == nil {
			t.Fatalf("%s passes", rule.Name)
		}
		blamed, found := failed.blame(t.Context())
		shown = 0
		fault := shrink(t.Context(), failed, blamed, found)
		if small := fault.Shrunk.Model; max(small.NumRows(), small.NumCols()) > readable || shown > 2*m.NumCols() {
			t.Errorf("after trials of %d columns in all: %v", shown, fault)
		}
		again, err := Model(t.Context(), fault.Shrunk.Model, Options{Extra: []presolve.Rule{rule}, Only: fault.Shrunk.Only, Reference: fault.Shrunk.Reference})
		if err != nil || again.Verdict() != Failed {
			t.Errorf("the fault does not show again (%v): %v", err, fault)
		}
	}
}

func TestNeighborhoodCrossesShortRowsFirst(t *testing.T) {
	var b mip.Builder
	x, y, z, w := b.Binary("x", 1), b.Binary("y", 1), b.Binary("z", 1), b.Binary("w", 1)
	b.AtMost("long", 2, mip.Sum(x, y, w)...)
	b.AtMost("short", 1, mip.Sum(z, w)...)
	b.AtMost("far", 1, mip.Sum(x, y)...)
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	near, point := newNeighborhood(m, nil, []string{"w"}).nearest(2, []float64{1, 0, 0, 1})
	if !slices.Equal(near.ColNames, []string{"z", "w"}) || !slices.Equal(near.RowUpper, []float64{1, 1}) || !slices.Equal(point, []float64{0, 1}) {
		t.Errorf("at %v:\n%s", point, testmodel.Text(near))
	}
}

// BenchmarkShrink locates and shrinks faults that show among the built-in rules, in models of about 5,000 columns.
func BenchmarkShrink(b *testing.B) {
	for _, name := range []string{"lots", "miplib3/mkc", "benchmark/cost266-UUE", "benchmark/swath3"} {
		b.Run(name, func(b *testing.B) {
			m, err := lotSizing(167)(1)
			if name != "lots" {
				m, err = miplib.ReadModel(b.Context(), testmodel.Shared(b, "instances", name+".mps.gz"), miplib.ReadOptions{})
			}
			if err != nil {
				b.Fatal(err)
			}
			s := searched(b.Context(), m, nil, bnb.Options{WorkLimit: 2})
			for _, rule := range broadMistakes() {
				b.Run(rule.Name, func(b *testing.B) { benchmarkShrink(b, newTrial(s, []presolve.Rule{rule}, nil)) })
			}
		})
	}
}

func benchmarkShrink(b *testing.B, failed *trial) {
	if failed.run(b.Context()); failed.finding() == nil {
		b.Skip("the mistake does not show in this model")
	}
	for b.Loop() {
		t := *failed
		rule, found := t.locate(b.Context())
		small := shrink(b.Context(), &t, rule, found).Shrunk.Model
		b.ReportMetric(float64(small.NumRows()), "rows")
		b.ReportMetric(float64(small.NumCols()), "columns")
	}
}

// broadMistakes are unsound rules of four kinds, which fire on most large models.
func broadMistakes() []presolve.Rule {
	return []presolve.Rule{
		{Name: "wrong-fixing", Row: fixHeavyInteger},
		{Name: "wrong-bound", Row: boundDespiteNegativeTerms},
		{Name: "wrong-removal", Row: removeRowThatHoldsAtLowerBounds},
		{Name: "wrong-dual", Column: fixDespiteOneLock, CutsFeasible: true},
	}
}

// A column that makes up much of a row's range need not be zero.
func fixHeavyInteger(p *presolve.Problem, i int) {
	least, most := p.Activity(i)
	for _, e := range p.Row(i) {
		if lower, upper := p.Bounds(e.Index); p.IsInteger(e.Index) && math.Abs(e.Value)*(upper-lower) >= (most-least)/4 && lower == 0 {
			p.Fix(e.Index, lower)
			return
		}
	}
}

// a·x + rest ≤ b gives x ≤ b/a only if the rest cannot be negative.
func boundDespiteNegativeTerms(p *presolve.Problem, i int) {
	_, side := p.Sides(i)
	for _, e := range p.Row(i) {
		if lower, _ := p.Bounds(e.Index); e.Value > 0 && side/e.Value >= lower {
			p.Tighten(e.Index, lower, side/e.Value)
		}
	}
}

// That an inequality holds with every column at its lower bound does not make it redundant.
func removeRowThatHoldsAtLowerBounds(p *presolve.Problem, i int) {
	activity := 0.0
	for _, e := range p.Row(i) {
		lower, _ := p.Bounds(e.Index)
		activity += e.Value * lower
	}
	if lower, upper := p.Sides(i); lower < upper && lower <= activity && activity <= upper {
		p.RemoveRow(i)
	}
}

// Dual fixing needs a column without a lock, and this allows it one.
func fixDespiteOneLock(p *presolve.Problem, j int) {
	locks := slices.DeleteFunc(p.Column(j), func(e presolve.Entry) bool {
		lower, upper := p.Sides(e.Index)
		return e.Value > 0 && math.IsInf(lower, 0) || e.Value < 0 && math.IsInf(upper, 0)
	})
	if lower, _ := p.Bounds(j); len(locks) == 1 && p.Cost(j) > 0 && !math.IsInf(lower, 0) {
		p.Fix(j, lower)
	}
}

// lotSizing generates plans for items that share a machine, with 30 columns to an item.
func lotSizing(items int) func(seed uint64) (*mip.Model, error) {
	const periods, largestLot = 10, 60
	return func(seed uint64) (*mip.Model, error) {
		b, random := mip.Builder{Name: "lots"}, rand.New(rand.NewPCG(seed, 0))
		var load [periods][]mip.Term
		for range items {
			var carried []mip.Term
			for t := range periods {
				lot, stock := b.Continuous("", 0, largestLot, 1), b.Continuous("", 0, math.Inf(1), float64(1+random.IntN(3)))
				setup := b.Binary("", float64(20+random.IntN(60)))
				b.Equal("", float64(5+random.IntN(20)), append(carried, lot.Times(1), stock.Times(-1))...)
				b.AtMost("", 0, lot.Times(1), setup.Times(-largestLot))
				carried, load[t] = []mip.Term{stock.Times(1)}, append(load[t], lot.Times(1))
			}
		}
		for _, terms := range load {
			b.AtMost("", float64(35*items), terms...)
		}
		return b.Model()
	}
}
