package probing_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/probing"
)

func run(t testing.TB, m *mip.Model, options probing.Options) *probing.Result {
	t.Helper()
	result, err := probing.Run(context.Background(), m, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func build(t testing.TB, b *mip.Builder) *mip.Model {
	t.Helper()
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestFailedValueFixesColumn(t *testing.T) {
	var b mip.Builder
	x, y, z := b.Binary("x", 0), b.Binary("y", 0), b.Binary("z", 0)
	b.AtMost("", 0, x.Times(1), y.Times(-1))
	b.AtMost("", 0, x.Times(1), z.Times(-1))
	b.AtMost("", 1, y.Times(1), z.Times(1))
	m := build(t, &b)
	if got := run(t, m, probing.Options{}).Upper; !slices.Equal(got, []float64{0, 1, 1}) {
		t.Errorf("upper bounds %v, want x alone fixed", got)
	}
	if got := run(t, m, probing.Options{Skip: []bool{true, true, true}}); got.Upper[x] != 1 || got.Probed != nil {
		t.Errorf("probed %v, though all were to be skipped", got.Probed)
	}
}

func TestBoundOnBothBranches(t *testing.T) {
	var b mip.Builder
	x, y := b.Binary("x", 0), b.Continuous("y", 0, 8, 0)
	b.AtLeast("", 4, y.Times(1), x.Times(4))
	b.AtLeast("", 0, y.Times(1), x.Times(-3))
	if got := run(t, build(t, &b), probing.Options{}).Lower[y]; !testmodel.Near(got, 3) {
		t.Errorf("y ≥ %g, want 3", got)
	}
}

func TestOddCycleIsInfeasible(t *testing.T) {
	var b mip.Builder
	x := []mip.Var{b.Binary("", 0), b.Binary("", 0), b.Binary("", 0)}
	for k := range x {
		b.Equal("", 1, x[k].Times(1), x[(k+1)%3].Times(1))
	}
	if r := run(t, build(t, &b), probing.Options{}); !r.Infeasible || len(r.InfeasibleRows) != 3 {
		t.Errorf("infeasible %v by rows %v, want all three", r.Infeasible, r.InfeasibleRows)
	}
}

func TestNotesLeaveOutTheRows(t *testing.T) {
	var b mip.Builder
	x, y, flow := b.Binary("x", 0), b.Binary("y", 0), b.Continuous("flow", 0, 8, 0)
	b.AtMost("", 1, x.Times(1), y.Times(1))
	b.AtMost("", 0, flow.Times(1), y.Times(-8))
	result := run(t, build(t, &b), probing.Options{})
	want := []probing.Implication{{If: probing.Literal(2*x + 1), Column: int32(flow), Upper: true}}
	if len(result.Cliques) != 0 || !slices.Equal(result.Implications, want) {
		t.Errorf("cliques %v and implications %v, want only %v", result.Cliques, result.Implications, want)
	}
}

func TestStrengthensRowThatALiteralLeavesSlack(t *testing.T) {
	var b mip.Builder
	open, x, y := b.Binary("open", 0), b.Binary("x", 0), b.Binary("y", 0)
	b.AtMost("", 0, x.Times(1), open.Times(-1))
	b.AtMost("", 0, y.Times(1), open.Times(-1))
	b.AtMost("", 2, x.Times(1), y.Times(1), open.Times(1))
	got := run(t, build(t, &b), probing.Options{}).Strengthenings
	if want := (probing.Strengthening{Row: 2, Column: int32(open), Coef: -1, Side: 0}); !slices.Contains(got, want) {
		t.Errorf("got %v, want %v among them", got, want)
	}
}

func TestBadInputAndEndedContext(t *testing.T) {
	m := testmodel.SetCover(1)
	for _, options := range []probing.Options{{Skip: []bool{true}}, {Effort: -1}, {Effort: math.NaN()}} {
		if _, err := probing.Run(context.Background(), m, options); err == nil {
			t.Errorf("no error for %+v", options)
		}
	}
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if result, err := probing.Run(ctx, m, probing.Options{}); err != nil || len(result.Probed) > 0 {
		t.Errorf("after the end of the context: %v, %v", result, err)
	}
}

func TestFindingsHoldAtEveryPoint(t *testing.T) {
	var substitutions, strengthenings, cliques, implications int
	for seed := range uint64(6000) {
		m := testmodel.Random(seed, testmodel.Options{Kind: testmodel.Integer + testmodel.Kind(seed%2), MaxCols: 8})
		r := run(t, m, probing.Options{})
		strong := strengthened(m, r)
		testmodel.EachPoint(m, func(x []float64) {
			if err := excludes(r, strong, x); err != nil {
				t.Fatalf("seed %d: %v excludes %v\n%s", seed, err, x, testmodel.Text(m))
			}
		})
		substitutions, strengthenings = substitutions+len(r.Substitutions), strengthenings+len(r.Strengthenings)
		cliques, implications = cliques+len(r.Cliques), implications+len(r.Implications)
	}
	if min(substitutions, strengthenings, cliques, implications) < 20 {
		t.Errorf("too few findings to test: %d %d %d %d", substitutions, strengthenings, cliques, implications)
	}
}

func TestFindingsHoldAtMixedOptima(t *testing.T) {
	for seed := range uint64(6000) {
		m := testmodel.Random(seed, testmodel.Options{Feasible: true})
		r := run(t, m, probing.Options{})
		strong, want := strengthened(m, r), testmodel.Solve(m)
		if want.Status != mip.Optimal {
			continue
		}
		if err := excludes(r, strong, want.Values); err != nil {
			t.Fatalf("seed %d: %v excludes %v\n%s", seed, err, want.Values, testmodel.Text(m))
		}
		if got := testmodel.Solve(strong); got.Status == mip.Optimal && !testmodel.Near(got.Objective, want.Objective) {
			t.Fatalf("seed %d: strengthened optimum %g, want %g\n%s", seed, got.Objective, want.Objective, testmodel.Text(m))
		}
	}
}

func strengthened(m *mip.Model, r *probing.Result) *mip.Model {
	const roundOff = 1e-12 // the oracle is exact
	strong := m.Clone()
	for j, integer := range m.Integer {
		if integer && !r.Infeasible {
			strong.ColLower[j], strong.ColUpper[j] = r.Lower[j], r.Upper[j]
		}
	}
	for _, s := range r.Strengthenings {
		rows, values := strong.Column(int(s.Column))
		values[slices.Index(rows, s.Row)] = s.Coef
		if math.IsInf(m.RowUpper[s.Row], 1) {
			strong.RowLower[s.Row] = s.Side - roundOff
		} else {
			strong.RowUpper[s.Row] = s.Side + roundOff
		}
	}
	return strong
}

// excludes names a finding that does not hold at the feasible point x.
func excludes(r *probing.Result, strong *mip.Model, x []float64) error {
	const margin = 1e-7
	if r.Infeasible {
		return fmt.Errorf("the verdict Infeasible: %v", r.Infeasible)
	}
	holds := func(l probing.Literal) bool { return l.One() == (x[l.Column()] == 1) }
	for j := range x {
		if x[j] < r.Lower[j]-margin || x[j] > r.Upper[j]+margin {
			return fmt.Errorf("a bound of column %d", j)
		}
	}
	for i, activity := range strong.Activities(x) {
		if activity < strong.RowLower[i]-margin || activity > strong.RowUpper[i]+margin {
			return fmt.Errorf("strengthened row %d", i)
		}
	}
	for _, s := range r.Substitutions {
		if !testmodel.Near(x[s.Column], s.Scale*x[s.By]+s.Shift) {
			return fmt.Errorf("substitution %+v", s)
		}
	}
	for _, clique := range r.Cliques {
		if first := slices.IndexFunc(clique, holds); first >= 0 && slices.ContainsFunc(clique[first+1:], holds) {
			return fmt.Errorf("clique %v", clique)
		}
	}
	for _, im := range r.Implications {
		if v := x[im.Column]; holds(im.If) && (im.Upper && v > im.Bound+margin || !im.Upper && v < im.Bound-margin) {
			return fmt.Errorf("implication %+v", im)
		}
	}
	return nil
}

// BenchmarkRun shows that the cost grows in step with a model in which nothing is to be found.
func BenchmarkRun(b *testing.B) {
	for _, n := range []int{10_000, 100_000} {
		random := rand.New(rand.NewPCG(1, 2))
		var builder mip.Builder
		for range n {
			builder.Binary("", -1)
		}
		for range n {
			j := mip.Var(random.IntN(n - 200))
			builder.AtMost("", 1, j.Times(1), (j + 1 + mip.Var(random.IntN(99))).Times(1), (j + 100 + mip.Var(random.IntN(99))).Times(1))
		}
		m := build(b, &builder)
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				run(b, m, probing.Options{})
			}
		})
	}
}
