package domain

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/whittle/whittle/mip"
)

const (
	testCols  = 6
	testRange = 3
)

// randomModel returns a small integer model and all of its feasible points.
func randomModel(t *testing.T, random *rand.Rand) (*mip.Model, [][]float64) {
	t.Helper()
	var b mip.Builder
	for range testCols {
		b.Integer("", 0, testRange-1, 0)
	}
	for range 3 {
		var terms []mip.Term
		middle := 0.0
		for range 6 {
			coef := float64(random.IntN(11) - 5)
			terms, middle = append(terms, mip.Var(random.IntN(testCols)).Times(coef)), middle+coef
		}
		b.Between("", middle, middle+float64(random.IntN(3)), terms...)
	}
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	var points [][]float64
	for code := range int(math.Pow(testRange, testCols)) {
		x := make([]float64, testCols)
		for j := range x {
			x[j], code = float64(code%testRange), code/testRange
		}
		if mip.Check(m, x, mip.Tolerances{}) == nil {
			points = append(points, x)
		}
	}
	return m, points
}

func satisfiesAll(x []float64, bounds []Bound) bool {
	return !slices.ContainsFunc(bounds, func(b Bound) bool {
		return b.Upper && x[b.Col] > b.Value || !b.Upper && x[b.Col] < b.Value
	})
}

func TestPropagationAndLearningKeepEveryFeasiblePoint(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	learnt := 0
	for range 150 {
		m, points := randomModel(t, random)
		d := New(m, m.Integer, 1e-6)
		d.Propagate()
		var decisions []Bound
		for step := 0; step < 60 && !d.Failed(); step++ {
			b := Bound{int32(random.IntN(testCols)), random.IntN(2) == 0, float64(random.IntN(testRange))}
			decisions = append(decisions, b)
			d.Decide(b)
			d.Propagate()
			for _, x := range points {
				if satisfiesAll(x, decisions) && (d.Failed() || !inside(d, x)) {
					t.Fatalf("decisions %v lose the point %v", decisions, x)
				}
			}
			d.LearnFailure(10, func(bounds []Bound) {
				if slices.ContainsFunc(points, func(x []float64) bool { return satisfiesAll(x, bounds) }) {
					t.Fatalf("the nogood %v has a feasible point", bounds)
				}
				if len(bounds) > 1 {
					d.AddNogood(bounds, false)
					learnt++
				}
			})
			for d.Failed() && len(decisions) > 0 {
				decisions = decisions[:random.IntN(len(decisions))]
				d.Backtrack(len(decisions))
				if len(decisions) == 0 {
					d.ForgetNogoods(3)
				}
				d.Propagate()
			}
		}
	}
	if learnt < 100 {
		t.Errorf("only %d nogoods were learnt", learnt)
	}
}

func inside(d *Domain, x []float64) bool {
	for j, v := range x {
		if v < d.Lower[j] || v > d.Upper[j] {
			return false
		}
	}
	return true
}

func TestBigMOpensAndBacktrackRestores(t *testing.T) {
	var b mip.Builder
	flow, open := b.Continuous("flow", 0, math.Inf(1), 0), b.Binary("open", 0)
	b.AtMost("link", 0, flow.Times(1), open.Times(-1e7))
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	d := New(m, m.Integer, 1e-6)
	d.Propagate()
	d.Decide(Bound{int32(flow), false, 1})
	if !d.Propagate() || d.Lower[open] != 1 {
		t.Errorf("a flow of 1 left open ≥ %v", d.Lower[open])
	}
	d.Backtrack(0)
	if d.Lower[open] != 0 || math.Abs(d.Upper[flow]-1e7) > 1e-3 {
		t.Errorf("at depth 0, open ≥ %v and flow ≤ %v", d.Lower[open], d.Upper[flow])
	}
}

func TestCreepingBoundsStop(t *testing.T) {
	var b mip.Builder
	x, y := b.Integer("x", 0, math.Inf(1), 0), b.Integer("y", 0, math.Inf(1), 0)
	b.AtLeast("", 1, x.Times(1), y.Times(-1))
	b.AtLeast("", 1, y.Times(1), x.Times(-1))
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	d := New(m, m.Integer, 1e-6)
	if d.Propagate(); d.Work > 10000 {
		t.Errorf("propagation took %d steps", d.Work)
	}
}

func TestRowOfRoundOffBoundsNothing(t *testing.T) {
	var b mip.Builder
	x := b.Continuous("x", 0, 1, 0)
	b.AtLeast("", 7e-9, x.Times(7e-9))
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	if d := New(m, m.Integer, 1e-6); !d.Propagate() || d.Lower[x] != 0 {
		t.Errorf("x ≥ %v", d.Lower[x])
	}
}

func TestAClauseImposesAndExplainsAContinuousBound(t *testing.T) {
	var b mip.Builder
	on, x, y := int32(b.Binary("", 0)), b.Continuous("", 0, 9, 0), b.Continuous("", 0, 9, 0)
	b.AtLeast("", 5, mip.Sum(x, y)...)
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	d := New(m, m.Integer, 1e-6)
	d.AddClause([]Bound{{Col: on, Upper: true}, {Col: int32(x), Upper: true, Value: 0.1}}, true)
	d.Propagate()
	d.ForgetNogoods(0)
	if d.Decide(Bound{Col: on, Value: 1}); !d.Propagate() || d.Upper[x] != 0.1 {
		t.Fatalf("x is at most %v", d.Upper[x])
	}
	d.Backtrack(0)
	// A bound that is missed within the tolerance still counts as met.
	if d.Decide(Bound{Col: int32(x), Value: 0.1 + 1e-9}); !d.Propagate() || d.Fixed(on) {
		t.Error("round-off decided the binary")
	}
	if d.Decide(Bound{Col: int32(x), Value: 0.2}); !d.Propagate() || d.Upper[on] != 0 {
		t.Error("the binary is not off")
	}
	d.Backtrack(0)
	d.AddClause([]Bound{{Col: on, Upper: true}, {Col: int32(y), Upper: true, Value: 1}}, false)
	d.Decide(Bound{Col: on, Value: 1})
	var learnt []Bound
	if !d.Propagate() {
		d.LearnFailure(9, func(bounds []Bound) { learnt = slices.Clone(bounds) })
	}
	if !slices.Equal(learnt, []Bound{{Col: on, Value: 1}}) {
		t.Errorf("learnt %v", learnt)
	}
}

func TestLongKnapsackFixesJustWhatCannotFit(t *testing.T) {
	for _, unit := range []float64{1, 0.25} { // only integer coefficients have an exact running sum
		random := rand.New(rand.NewPCG(5, 6))
		var b mip.Builder
		var terms []mip.Term
		for range longRow {
			terms = append(terms, b.Integer("", 0, 1, 0).Times(unit*float64(1+random.IntN(100))))
		}
		b.Between("", math.Inf(-1), 400*unit, terms...)
		m, err := b.Model()
		if err != nil {
			t.Fatal(err)
		}
		d := New(m, m.Integer, 1e-6)
		for range 300 {
			if j := int32(random.IntN(longRow)); d.Fixed(j) {
				d.Backtrack(random.IntN(d.Depth() + 1))
			} else {
				d.Decide(Bound{j, false, 1})
			}
			d.Propagate()
			slack := 400 * unit
			for _, term := range terms {
				slack -= term.Coef * d.Lower[term.Var]
			}
			for _, term := range terms {
				if d.Lower[term.Var] == 0 && (d.Upper[term.Var] == 0) != (term.Coef > slack) {
					t.Fatalf("with the slack %v, the column of weight %v has the upper bound %v", slack, term.Coef, d.Upper[term.Var])
				}
			}
		}
	}
}

func TestDomainsOfOneModelKeepTheirOwnRows(t *testing.T) {
	var b mip.Builder
	x, y, z := b.Integer("", 0, 1, 0), b.Integer("", 0, 1, 0), b.Integer("", 0, 1, 0)
	b.Between("", math.Inf(-1), 2, x.Times(1), y.Times(1), z.Times(1))
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	shared := Load(t.Context(), m, m.Integer)
	first, second := shared.NewDomain(1e-6), shared.NewDomain(1e-6)
	first.AddRow([]int32{0, 1}, []float64{1, 1}, 1)
	second.AddRow([]int32{0, 2}, []float64{1, 1}, 1)
	for d, want := range map[*Domain][]float64{first: {1, 0, 1}, second: {1, 1, 0}} {
		d.Propagate()
		d.Decide(Bound{0, false, 1})
		if !d.Propagate() || !slices.Equal(d.Upper, want) {
			t.Errorf("the upper bounds are %v, want %v", d.Upper, want)
		}
	}
}

func TestLearningCountsTheChangesThatItWalksThrough(t *testing.T) {
	const changes = 1000
	var b mip.Builder
	x, y := b.Integer("", 0, 1e6, 0), b.Integer("", 0, 1e6, 0)
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	d := New(m, m.Integer, 1e-6)
	for k := range changes {
		d.Decide(Bound{Col: int32(x), Value: float64(k + 1)})
	}
	before := d.Work
	d.LearnProof([]int32{int32(x), int32(y)}, []float64{1, 1}, 0.5, 10, func([]Bound) {})
	if d.Work-before < changes {
		t.Errorf("it counted %d", d.Work-before)
	}
}
