package constraint

import (
	"math"
	"slices"
	"testing"

	"github.com/whittle/whittle/bnb/internal/stage"
	"github.com/whittle/whittle/bnb/internal/stats"
	"github.com/whittle/whittle/bnb/internal/symmetry"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/mip"
)

const x, y, z = mip.Var(0), mip.Var(1), mip.Var(2)

// chooseTwo returns a model of three like binaries, and its domain.
func chooseTwo(t *testing.T) (*mip.Model, *domain.Domain) {
	t.Helper()
	var b mip.Builder
	b.Binaries("x", []float64{-1, -1, -1})
	b.AtMost("", 2, x.Times(1), y.Times(1), z.Times(1))
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return m, domain.New(m, m.Integer, 1e-6)
}

func lazyOf(rows ...mip.Row) *Lazy {
	return NewLazy(func([]float64) []mip.Row { return rows }, 3, mip.Tolerances{}.OrDefaults())
}

func meets(t *testing.T, c Constraint, point ...float64) bool {
	t.Helper()
	met, err := c.Check(point)
	if err != nil {
		t.Fatal(err)
	}
	return met
}

func handlerOf(t *testing.T, c Constraint) Handler {
	t.Helper()
	m, d := chooseTwo(t)
	return c.Handler(&stage.Stage{Model: m, Columns: stage.ColumnsThrough(m.NumCols(), nil)}, d)
}

func TestLazyAsksOnlyIfTheKnownRowsHold(t *testing.T) {
	calls := 0
	l := NewLazy(func([]float64) []mip.Row {
		calls++
		return []mip.Row{mip.AtMost(0, x.Times(1)), mip.AtMost(0, y.Times(1))}
	}, 3, mip.Tolerances{}.OrDefaults())
	if meets(t, l, 1, 0, 0) || meets(t, l, 1, 1, 0) || !meets(t, l, 0, 0, 1) || calls != 2 {
		t.Errorf("a verdict is wrong, or the %d calls are not 2", calls)
	}
	clone := l.Clone()
	meets(t, clone, 0, 1, 0)
	if own, cloned := len(handlerOf(t, l).Rows()), len(handlerOf(t, clone).Rows()); own != 1 || cloned != 2 {
		t.Errorf("it knows %d rows, and its clone %d", own, cloned)
	}
}

func TestLazyRefusesBadRows(t *testing.T) {
	for _, row := range []mip.Row{mip.AtMost(math.NaN(), x.Times(1)), mip.AtMost(0, mip.Var(3).Times(1)), mip.AtMost(0, x.Times(math.Inf(1)))} {
		if met, err := lazyOf(row).Check([]float64{1, 0, 0}); met || err == nil {
			t.Errorf("%+v: got %v, %v", row, met, err)
		}
	}
}

func TestLazyEnforcesTheViolatedSide(t *testing.T) {
	l := lazyOf(mip.Between(1, 2, x.Times(1), y.Times(2), x.Times(1)))
	h := handlerOf(t, l)
	meets(t, l, 0, 0, 0)
	cuts := h.Enforce([]float64{0, 0, 0}).Cuts
	if len(h.Rows()) != 2 || len(cuts) != 1 || !slices.Equal(cuts[0].Value, []float64{-2, -2}) || cuts[0].Side != -1 {
		t.Fatalf("got %+v", cuts)
	}
	cuts[0].InLP = true
	for sum, want := range []int{0, 0, 1} {
		if got := h.Enforce([]float64{float64(sum) / 2, float64(sum) / 2, 0}).Cuts; len(got) != want {
			t.Errorf("at x + y = %d: got %d cuts, want %d", sum, len(got), want)
		}
	}
}

func TestAViolatedEmptyRowIsInfeasible(t *testing.T) {
	l := lazyOf(mip.AtLeast(1, x.Times(1), x.Times(-1)))
	if meets(t, l, 0, 0, 0) || !handlerOf(t, l).Enforce([]float64{0, 0, 0}).Infeasible {
		t.Error("0 ≥ 1 was accepted")
	}
}

func TestOrbitalFixingMirrorsAZero(t *testing.T) {
	for name, c := range map[string]struct {
		branches []domain.Bound
		want     []int32
	}{
		"a zero":        {[]domain.Bound{{Col: 0, Upper: true}}, []int32{1, 2}},
		"a one":         {[]domain.Bound{{Col: 0, Value: 1}}, nil},
		"a one, a zero": {[]domain.Bound{{Col: 0, Value: 1}, {Col: 1, Upper: true}}, []int32{2}},
	} {
		m, d := chooseTwo(t)
		// The generators swap x with y, and y with z.
		fixer := symmetry.FixerOf(3, []int32{0, 0, 1, 0, 1, 0, 1, 1, 2, 1, 2, 1})
		o := &OrbitalFixing{Fixer: fixer, Model: m, Domain: d, Timer: new(stats.Timer)}
		path := seq.Map(c.branches, func(b domain.Bound) *tree.Node {
			d.Decide(b)
			return &tree.Node{Branch: b}
		})
		var got []int32
		for _, deduction := range o.Propagate(path) {
			if deduction.Upper && deduction.Value == 0 && deduction.Unless == nil {
				got = append(got, deduction.Col)
			}
		}
		if slices.Sort(got); !slices.Equal(got, c.want) || o.Timer.Found != int64(len(c.want)) {
			t.Errorf("%s: fixed %v, want %v", name, got, c.want)
		}
	}
}
