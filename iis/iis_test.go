package iis

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/whittle/whittle/internal/halt/halttest"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

var models = flag.Uint64("models", 200, "the number of random models of each kind")

func mustFind(t *testing.T, m *mip.Model) *Result {
	t.Helper()
	result, err := Find(t.Context(), m, Options{})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// squeezed returns a random model with some rows made into equations or moved, so that many are infeasible.
func squeezed(seed uint64, kind testmodel.Kind) *mip.Model {
	m, random := testmodel.Random(seed, testmodel.Options{Kind: kind}), rand.New(rand.NewPCG(seed, 5))
	for i := range m.RowLower {
		switch shift := float64(random.IntN(9)-4) / 4; random.IntN(6) {
		case 0:
			m.RowLower[i], m.RowUpper[i] = m.RowLower[i]+shift, m.RowUpper[i]+shift
		case 1:
			if !math.IsInf(m.RowUpper[i], 1) {
				m.RowUpper[i] += shift
				m.RowLower[i] = m.RowUpper[i]
			}
		}
	}
	return m
}

// exactly returns the oracle's status for a set, or Unknown. The oracle's search
// does not end on integer columns without bounds, so they get a box: a point
// inside it is still a point, and one outside it would be far for these models.
func exactly(m *mip.Model, set Set) mip.Status {
	const box = 12
	part, boxed := set.model(m), false
	for j, integer := range part.Integer {
		if integer && math.IsInf(part.ColUpper[j]-part.ColLower[j], 1) {
			part.ColLower[j], part.ColUpper[j], boxed = max(part.ColLower[j], -box), min(part.ColUpper[j], box), true
		}
	}
	status := testmodel.Solve(part).Status
	if boxed && status == mip.Infeasible {
		return mip.Unknown
	}
	return status
}

// checkResult compares a result with the oracle.
func checkResult(m *mip.Model, result *Result) error {
	if whole := everything(m); result.Status != exactly(m, whole) {
		return fmt.Errorf("the status is %v", result.Status)
	} else if len(result.Set.within(whole)) != len(result.Set) {
		return errors.New("the set has members that the model lacks")
	}
	if result.Status == mip.Infeasible && exactly(m, result.Set) == mip.Optimal {
		return errors.New("the set is feasible")
	}
	spare := 0
	for _, member := range result.Set {
		if exactly(m, result.Set.without(Set{member})) == mip.Infeasible {
			spare++
		}
	}
	if spare > result.Undecided {
		return fmt.Errorf("%d members can be dropped, and %d are called undecided", spare, result.Undecided)
	}
	return nil
}

func TestSetsAgreeWithTheOracle(t *testing.T) {
	for _, kind := range []testmodel.Kind{testmodel.LP, testmodel.Mixed, testmodel.Integer, testmodel.Binary} {
		var infeasible, integral, undecided uint64
		for seed := range *models {
			m := squeezed(seed, kind)
			result := mustFind(t, m)
			if err := checkResult(m, result); err != nil {
				t.Fatalf("kind %d, seed %d: %v\n%+v\n%s", kind, seed, err, result, testmodel.Text(m))
			}
			if result.Status == mip.Infeasible {
				infeasible++
			}
			if slices.ContainsFunc(result.Set, func(member Member) bool { return member.Kind == Integrality }) {
				integral++
			}
			undecided += uint64(min(result.Undecided, 1))
		}
		if infeasible < *models/10 || kind != testmodel.LP && integral < *models/100 || undecided > *models/50 {
			t.Errorf("kind %d: %d models are infeasible, %d by integrality, %d with undecided members", kind, infeasible, integral, undecided)
		}
	}
}

func TestAnInterruptedSearchKeepsAnInfeasibleSet(t *testing.T) {
	partial := 0
	for seed := range *models / 10 {
		m := squeezed(seed, testmodel.Kind(seed%2))
		for polls := 0; ; polls += 1 + polls/3 {
			ctx := halttest.After(polls)
			result, err := Find(ctx, m, Options{})
			if err != nil {
				t.Fatal(err)
			}
			if ctx.Late() == 0 {
				break
			}
			if result.Status == mip.Interrupted && result.Set == nil {
				continue
			}
			if err := checkResult(m, result); err != nil || (result.Undecided > 0) != (result.Stopped == mip.Interrupted) {
				t.Fatalf("seed %d, %d polls: %v\n%+v\n%s", seed, polls, err, result, testmodel.Text(m))
			}
			partial += min(result.Undecided, 1)
		}
	}
	if partial == 0 {
		t.Error("no search ended with undecided members")
	}
}

func TestSmallConflicts(t *testing.T) {
	inf := math.Inf(1)
	for _, test := range []struct {
		name  string
		build func(b *mip.Builder)
		want  Set
	}{
		{"crossed bounds", func(b *mip.Builder) { b.Integer("x", 2, 1, 0) }, Set{{ColLower, 0}, {ColUpper, 0}}},
		{"no whole number", func(b *mip.Builder) { b.Integer("x", 0.2, 0.8, 0) }, Set{{Integrality, 0}, {ColLower, 0}, {ColUpper, 0}}},
		{"crossed sides", func(b *mip.Builder) { b.Between("r", 2, 1, b.Binary("x", 0).Times(1)) }, Set{{RowLower, 0}, {RowUpper, 0}}},
		{"empty row", func(b *mip.Builder) { b.Between("r", 2, 1) }, Set{{RowLower, 0}}},
		{"one side of an equation", func(b *mip.Builder) { b.Equal("r", 3, b.Binary("x", 0).Times(1)) }, Set{{RowLower, 0}, {ColUpper, 0}}},
		{"parity", func(b *mip.Builder) {
			b.Equal("r", 1, b.Integer("x", 0, 9, 0).Times(2), b.Integer("y", 0, 9, 0).Times(-2))
		}, Set{{RowLower, 0}, {RowUpper, 0}, {Integrality, 0}, {Integrality, 1}}},
		{"unbounded", func(b *mip.Builder) { b.Continuous("x", 0, inf, -1) }, nil},
		{"empty model", func(*mip.Builder) {}, nil},
	} {
		var b mip.Builder
		test.build(&b)
		m, err := b.Model()
		if err != nil {
			t.Fatal(err)
		}
		if got := mustFind(t, m); !slices.Equal(got.Set, test.want) || got.Undecided > 0 || (got.Status == mip.Optimal) != (test.want == nil) {
			t.Errorf("%s: got %+v, want %v", test.name, got, test.want)
		}
	}
}

func TestAnInvalidModelIsAnError(t *testing.T) {
	if _, err := Find(t.Context(), &mip.Model{Cost: []float64{1}}, Options{}); err == nil {
		t.Error("no error")
	}
}
