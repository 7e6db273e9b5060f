package bnb_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/claims"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

func withoutBigM() map[string]string { return map[string]string{"presolve/max-big-m": "0"} }

// lots returns knapsacks over semicontinuous columns with narrow ranges. It takes some hundreds of nodes.
func lots(t *testing.T) *mip.Model {
	t.Helper()
	const rows, cols = 3, 24
	b, terms := mip.Builder{Sense: mip.Maximize}, make([][]mip.Term, rows)
	for j := range cols {
		profit := float64(j % 5)
		for i := range rows {
			weight := float64(1 + (37*i*i+11*j*j+53*i*j+7*j)%97)
			terms[i], profit = append(terms[i], mip.Var(j).Times(weight)), profit+weight
		}
		b.Semicontinuous("", float64(8+j%4), 8.125+float64(j%4), profit)
	}
	for _, row := range terms {
		b.AtMost("", 5000, row...)
	}
	return mustBuild(t, &b)
}

// withEachKind adds to lots a set that is rewritten, and a set and an indicator that are not.
func withEachKind(t *testing.T) *mip.Model {
	t.Helper()
	b := lots(t).Builder()
	b.SOS2("", 0, 1, 2, 3)
	spare, on := b.Reals("", 0, math.Inf(1), []float64{-1, -2}), b.Binary("", 3)
	b.SOS1("", spare...)
	b.Indicator("", on, 1, mip.AtMost(1, spare[0].Times(1), mip.Var(4).Times(1)))
	b.AtLeast("", 2, mip.Sum(spare...)...)
	return mustBuild(t, b)
}

func TestCheckpointsOfLogicalModelsOpen(t *testing.T) {
	t.Run("1", func(t *testing.T) { openGolden(t, "testdata/v1-semicontinuous.checkpoint", lots(t)) })
	t.Run("2", func(t *testing.T) { openGolden(t, "testdata/v2-logical.checkpoint", withEachKind(t)) })
}

func TestThreadsKeepLogicalConstraints(t *testing.T) {
	m := withEachKind(t)
	answer := optimumOf(t, m)
	for _, parameters := range []map[string]string{nil, withoutBigM()} {
		verify(t, m, answer, bnb.Options{Tolerances: exact(), Threads: 3, Parameters: parameters})
	}
}

func TestLogicalConstraintsDecideARay(t *testing.T) {
	for name, c := range map[string]struct {
		add  func(b *mip.Builder, x, y mip.Var)
		want mip.Status
	}{
		"a set stops it": {func(b *mip.Builder, x, y mip.Var) { b.SOS1("", x, y) }, mip.Optimal},
		"both values of a binary stop it": {func(b *mip.Builder, x, y mip.Var) {
			on := b.Binary("", 0)
			b.Indicator("", on, 0, mip.AtMost(3, x.Times(1)))
			b.Indicator("", on, 1, mip.AtMost(9, x.Times(1), y.Times(2)))
		}, mip.Optimal},
		"only one value stops it": {func(b *mip.Builder, x, _ mip.Var) {
			b.Indicator("", b.Binary("", 1), 1, mip.AtMost(3, x.Times(1)))
		}, mip.Unbounded},
		"the other value has no point": {func(b *mip.Builder, x, _ mip.Var) {
			on, n := b.Binary("", 0), b.Integer("", 0, 9, 0)
			b.Indicator("", on, 1, mip.AtMost(3, x.Times(1)))
			b.Indicator("", on, 0, mip.Equal(1, n.Times(2)))
		}, mip.Optimal},
		"no point at all": {func(b *mip.Builder, x, y mip.Var) {
			b.SOS1("", x, y)
			b.AtLeast("", 5, mip.Sum(x, y)...)
		}, mip.Infeasible},
	} {
		b := mip.Builder{Sense: mip.Maximize}
		x, y := b.Continuous("x", 0, math.Inf(1), 1), b.Continuous("y", 0, math.Inf(1), 2)
		b.Between("", -1, 1, x.Times(1), y.Times(-1))
		c.add(&b, x, y)
		m := mustBuild(t, &b)
		answer := testmodel.Solve(m)
		if answer.Status != c.want {
			t.Fatalf("%s: the oracle says %v", name, answer.Status)
		}
		verify(t, m, answer, bnb.Options{Tolerances: exact()})
		verify(t, m, answer, bnb.Options{Tolerances: exact(), NoPresolve: true})
	}
}

// The start and the known optimum must get the right values in the columns that the rewriting adds.
func TestAnOptimumOfALogicalModelIsKeptAndAccepted(t *testing.T) {
	for _, family := range claims.LogicalFamilies() {
		for seed := range uint64(25) {
			c, err := claims.Generate(seed, family)
			if err != nil {
				t.Fatal(err)
			}
			if c.AskOracle(t.Context()) != mip.Optimal || mip.Check(c.Model, c.Best().Floats(), mip.Tolerances{}) != nil {
				continue
			}
			best, first := c.Best().Floats(), ""
			result := mustSolve(t, c.Model, bnb.Options{Start: best, Progress: func(p bnb.Progress) {
				if first == "" && p.Found != nil && len(p.Found.Values) == len(best) {
					first = p.Source
				}
			}})
			if first != "start" || len(result.Solution.Values) != len(best) {
				t.Errorf("%s: the first solution is from %q, and the last has %d values", c.Model.Name, first, len(result.Solution.Values))
			}
			mustSolve(t, c.Model, bnb.Options{KnownOptimum: best, Skip: withoutHeuristics()})
			mustSolve(t, c.Model, bnb.Options{KnownOptimum: best, NoPresolve: true, Parameters: withoutBigM()})
		}
	}
}

func TestLazyRowsSeeOnlyTheCallersColumns(t *testing.T) {
	b := mip.Builder{Sense: mip.Maximize}
	x := b.Reals("x", 0, 4, []float64{1, 3, 2})
	b.SOS1("", x...)
	result := mustSolve(t, mustBuild(t, &b), bnb.Options{Priorities: make([]mip.Priority, len(x)), Lazy: func(point []float64) []mip.Row {
		if len(point) != len(x) {
			t.Errorf("the callback got %v", point)
		}
		return []mip.Row{mip.AtMost(2, x[1].Times(1))}
	}})
	if want := []float64{0, 0, 4}; !slices.Equal(result.Solution.Values, want) {
		t.Errorf("got %v, want %v", result.Solution.Values, want)
	}
}

// So many sets stay out of the LP until they are violated. The same model with rows must agree.
func TestManySetsGiveTheOptimumOfTheirRows(t *testing.T) {
	const cols = 45
	for seed := range uint64(4) {
		random := rand.New(rand.NewPCG(seed, 1))
		costs, weights := make([]float64, cols), make([]float64, cols)
		for j := range cols {
			costs[j], weights[j] = float64(-1-random.IntN(30)), float64(1+random.IntN(9))
		}
		var sets, rows mip.Builder
		x := sets.Reals("", 0, 4, costs)
		rows.Reals("", 0, 4, costs)
		on := rows.Binaries("", make([]float64, cols))
		sets.AtMost("", 50, mip.Dot(weights, x)...)
		rows.AtMost("", 50, mip.Dot(weights, x)...)
		for j := range cols {
			rows.AtMost("", 0, x[j].Times(1), on[j].Times(-4))
			for k := range j {
				if random.IntN(5) < 3 {
					sets.SOS1("", x[j], x[k])
					rows.AtMost("", 1, mip.Sum(on[j], on[k])...)
				}
			}
		}
		m := mustBuild(t, &sets)
		if events := eventsOf(t, m, bnb.Options{}); !strings.Contains(events, "logical constraints") {
			t.Fatalf("the sets became rows: %s", events)
		}
		verify(t, m, optimumOf(t, mustBuild(t, &rows)), bnb.Options{Tolerances: exact(), Threads: 1 + int(seed%2)})
	}
}
