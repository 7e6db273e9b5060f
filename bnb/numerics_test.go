package bnb_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

// numericsNodes is far more than any of these models needs.
const numericsNodes = 200_000

// known is a model with its true status and optimum.
type known struct {
	model   *mip.Model
	status  mip.Status
	optimum float64
}

// A disguise changes a model in place, and its optimum with it.
type disguise func(k *known, random *rand.Rand)

func oneOf(random *rand.Rand, values ...float64) float64 { return values[random.IntN(len(values))] }

func scaleRows(k *known, random *rand.Rand) {
	m := k.model
	factors := make([]float64, m.NumRows())
	for i := range factors {
		factors[i] = oneOf(random, 1, 1e-2, 0.1, 10, 1e3, 1e5, 1.0/64, 4096)
		m.RowLower[i] *= factors[i]
		m.RowUpper[i] *= factors[i]
	}
	for p, i := range m.Matrix.Index {
		m.Matrix.Value[p] *= factors[i]
	}
}

func scaleContinuousColumns(k *known, random *rand.Rand) {
	m := k.model
	for j, integer := range m.Integer {
		if integer {
			continue
		}
		factor := oneOf(random, 1e-4, 1e-3, 0.1, 10, 100, 1.0/1024, 64)
		m.Cost[j] *= factor
		m.ColLower[j] /= factor
		m.ColUpper[j] /= factor
		_, values := m.Column(j)
		for p := range values {
			values[p] *= factor
		}
	}
}

func scaleCosts(k *known, random *rand.Rand) {
	factor := oneOf(random, 1e-4, 1e-2, 0.1, 1.0/3, math.Pi, 1e4, 1e7)
	for j := range k.model.Cost {
		k.model.Cost[j] *= factor
	}
	k.model.Offset *= factor
	k.optimum *= factor
}

// addOffset makes the optimum large, so that the gap hides much, or else zero, so that it hides nothing.
func addOffset(k *known, random *rand.Rand) {
	if k.status != mip.Optimal {
		return
	}
	offset := oneOf(random, 1e4+0.3, -1e5, 1e6, -k.optimum)
	k.model.Offset += offset
	k.optimum += offset
}

// shiftIntegers moves the integer columns far from zero.
func shiftIntegers(k *known, random *rand.Rand) {
	m := k.model
	for j, integer := range m.Integer {
		if !integer {
			continue
		}
		shift := oneOf(random, 0, -1, 1000, -30_000)
		m.ColLower[j] += shift
		m.ColUpper[j] += shift
		m.Offset -= m.Cost[j] * shift
		rows, values := m.Column(j)
		for p, i := range rows {
			m.RowLower[i] += values[p] * shift
			m.RowUpper[i] += values[p] * shift
		}
	}
}

var disguises = []struct {
	name  string
	steps []disguise
}{
	{"plain", nil},
	{"rows", []disguise{scaleRows}},
	{"columns", []disguise{scaleContinuousColumns}},
	{"costs", []disguise{scaleCosts}},
	{"offset", []disguise{addOffset}},
	{"shift", []disguise{shiftIntegers}},
	{"costs and columns", []disguise{scaleCosts, scaleContinuousColumns}},
	{"rows and columns", []disguise{scaleRows, scaleContinuousColumns}},
	{"rows and costs", []disguise{scaleRows, scaleCosts}},
}

// judge returns an error if a result claims anything false. The one status that may stand for the true one is excuse.
func (k known) judge(result *bnb.Result, tolerances mip.Tolerances, excuse mip.Status) error {
	if result.Status != k.status && result.Status != excuse {
		return fmt.Errorf("the status is %v, want %v", result.Status, k.status)
	}
	if k.status != mip.Optimal {
		return nil
	}
	sign, noise := k.model.Sense.Sign(), 1e-5+2e-6*math.Abs(k.optimum)
	if !(sign*(result.Bound-k.optimum) <= noise) {
		return fmt.Errorf("the bound %v is past the optimum %v", result.Bound, k.optimum)
	}
	if result.Status != mip.Optimal {
		return nil
	}
	gap := max(tolerances.OrDefaults().RelativeGap, 0) * math.Abs(k.optimum)
	if sign*(result.Solution.Objective-k.optimum) > gap+noise {
		return fmt.Errorf("the objective is %v and the optimum %v", result.Solution.Objective, k.optimum)
	}
	return mip.Check(k.model, result.Solution.Values, tolerances)
}

// checkDisguised solves each disguise of a model, under options that the seed picks.
func checkDisguised(t *testing.T, seed uint64, plain known) {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 1))
	for _, d := range disguises {
		k := known{plain.model.Clone(), plain.status, plain.optimum}
		for _, step := range d.steps {
			step(&k, random)
		}
		options := bnb.Options{Seed: seed, NodeLimit: numericsNodes, NoPresolve: random.IntN(3) == 0, NodeLP: bnb.NodeLP(random.IntN(3))}
		if random.IntN(2) == 0 {
			options.Tolerances = exact()
		}
		bare := random.IntN(2) == 0
		if bare {
			options.Skip = withoutHeuristics()
		}
		result, err := bnb.Solve(context.Background(), k.model, options)
		if err == nil {
			err = k.judge(result, options.Tolerances, mip.NumericalTrouble)
		}
		if err != nil {
			t.Errorf("seed %d, %s, NoPresolve %v, NodeLP %d, gap %v, heuristics %v: %v\n%s",
				seed, d.name, options.NoPresolve, options.NodeLP, options.Tolerances.RelativeGap, !bare, err, testmodel.Text(k.model))
		}
	}
}

func checkAgainstOracle(t *testing.T, seed uint64, m *mip.Model) {
	t.Helper()
	if answer := testmodel.Solve(m); answer.Status != mip.Unknown {
		checkDisguised(t, seed, known{m, answer.Status, answer.Objective})
	}
}

// byPlainBranching finds the optimum of a well-scaled model with every technique off.
func byPlainBranching(t *testing.T, m *mip.Model) (known, bool) {
	t.Helper()
	result := mustSolve(t, m, bnb.Options{Tolerances: exact(), NoPresolve: true, Skip: bnb.Techniques(), NodeLimit: 5000})
	if result.Status != mip.Optimal {
		return known{}, false
	}
	return known{m, mip.Optimal, result.Solution.Objective}, true
}

func TestDisguisedSmallModels(t *testing.T) {
	for seed := range *models / 5 {
		checkAgainstOracle(t, seed, testmodel.Random(seed, testmodel.Options{}))
	}
}

func TestDisguisedMediumModels(t *testing.T) {
	for seed := range *models / 250 {
		if k, ok := byPlainBranching(t, testmodel.Medium(seed)); ok {
			checkDisguised(t, seed, k)
		}
	}
}

func mustBuild(t *testing.T, b *mip.Builder) *mip.Model {
	t.Helper()
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// TestBigMRows has switches that would pass an integral demand while within the tolerance of 0.
func TestBigMRows(t *testing.T) {
	for seed := range *models / 30 {
		random := rand.New(rand.NewPCG(seed, 2))
		var b mip.Builder
		demands := make([][]mip.Term, 3)
		for range 5 {
			flow := b.Continuous("", 0, math.Inf(1), float64(1+random.IntN(5)))
			open := b.Binary("", float64(5+random.IntN(40)))
			b.AtMost("", 0, flow.Times(1), open.Times(-oneOf(random, 1e4, 1e6, 1e7, 1e8)))
			for i := range demands {
				demands[i] = append(demands[i], flow.Times(oneOf(random, 0, 0, 1, 2, 3, -1)))
			}
		}
		for _, terms := range demands {
			b.AtLeast("", float64(1+random.IntN(9)), terms...)
		}
		checkAgainstOracle(t, seed, mustBuild(t, &b))
	}
}

func TestWideIntegerRanges(t *testing.T) {
	for seed := range *models / 30 {
		random := rand.New(rand.NewPCG(seed, 3))
		var b mip.Builder
		rows := make([][]mip.Term, 3)
		for range 4 {
			x := b.Integer("", 0, oneOf(random, 1e3, 1e5, 1e7), -float64(1+random.IntN(50)))
			for i := range rows {
				rows[i] = append(rows[i], x.Times(float64(random.IntN(40)-3)))
			}
		}
		for _, terms := range rows {
			b.AtMost("", float64(10_000+random.IntN(1_000_000)), terms...)
		}
		checkAgainstOracle(t, seed, mustBuild(t, &b))
	}
}

// sideBySide returns the minimisation made of independent parts. If linked, a slack row joins them.
func sideBySide(t *testing.T, parts []known, linked bool) known {
	t.Helper()
	var b mip.Builder
	var link []mip.Term
	optimum, most := 0.0, 0.0
	for _, part := range parts {
		m, sign := part.model, part.model.Sense.Sign()
		optimum += sign * (part.optimum - m.Offset)
		rows := make([][]mip.Term, m.NumRows())
		for j, cost := range m.Cost {
			var x mip.Var
			if m.Integer[j] {
				x = b.Integer("", m.ColLower[j], m.ColUpper[j], sign*cost)
				link, most = append(link, x.Times(1)), most+m.ColUpper[j]
			} else {
				x = b.Continuous("", m.ColLower[j], m.ColUpper[j], sign*cost)
			}
			index, values := m.Column(j)
			for p, i := range index {
				rows[i] = append(rows[i], x.Times(values[p]))
			}
		}
		for i, terms := range rows {
			b.Between("", m.RowLower[i], m.RowUpper[i], terms...)
		}
	}
	if linked {
		b.AtMost("", most, link...)
	}
	return known{mustBuild(t, &b), mip.Optimal, optimum}
}

// TestComponentsAndCopies solves several models as one. Copies make it symmetric as well.
func TestComponentsAndCopies(t *testing.T) {
	for seed := range *models / 30 {
		var parts []known
		for k := range uint64(3) {
			m := testmodel.Random(3*seed+k, testmodel.Options{Kind: testmodel.Kind(seed % 4), Feasible: true})
			if answer := testmodel.Solve(m); answer.Status == mip.Optimal {
				parts = append(parts, known{m, mip.Optimal, answer.Objective})
			}
		}
		if len(parts) > 0 {
			checkDisguised(t, seed, sideBySide(t, slices.Repeat(parts, 1+int(seed%3)), seed%5 < 2))
		}
	}
}

func TestMediumComponents(t *testing.T) {
	for seed := range *models / 750 {
		first, firstKnown := byPlainBranching(t, testmodel.FixedChargeFlow(seed))
		second, secondKnown := byPlainBranching(t, testmodel.Medium(seed))
		if firstKnown && secondKnown {
			checkDisguised(t, seed, sideBySide(t, []known{first, second}, false))
		}
	}
}

// countdown is a context that ends once it has been asked so many times, so that interruptions repeat.
type countdown struct {
	context.Context //nolint:containedctx // It is a context itself.
	cancel          context.CancelFunc
	left            atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		c.cancel()
	}
	return c.Context.Err()
}

func TestBoundsHoldAtAnyInterruptionAndGap(t *testing.T) {
	for seed := range *models / 125 {
		k, ok := byPlainBranching(t, testmodel.Medium(seed))
		random := rand.New(rand.NewPCG(seed, 4))
		for polls := int64(1); ok && polls < 3000; polls = 2*polls + random.Int64N(polls+1) {
			ctx := &countdown{}
			ctx.Context, ctx.cancel = context.WithCancel(context.Background())
			ctx.left.Store(polls)
			options := bnb.Options{Seed: seed, NoPresolve: random.IntN(3) == 0, NodeLP: bnb.NodeLP(random.IntN(3))}
			options.Tolerances.RelativeGap = oneOf(random, 0, 0.02, 0.2)
			result, err := bnb.Solve(ctx, k.model, options)
			ctx.cancel()
			if err == nil {
				err = k.judge(result, options.Tolerances, mip.Interrupted)
			}
			if err != nil {
				t.Errorf("seed %d, after %d polls, with %+v: %v", seed, polls, options, err)
			}
		}
	}
}
