package iis

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

// withLogical returns a random model with logical constraints that take no care to leave it a point.
func withLogical(t *testing.T, seed uint64) *mip.Model {
	t.Helper()
	m, random := testmodel.Random(seed, testmodel.Options{Kind: testmodel.Kind(seed % 2)}), rand.New(rand.NewPCG(seed, 6))
	columns := func(n int) []mip.Var {
		return seq.Map(random.Perm(m.NumCols())[:min(n, m.NumCols())], func(j int) mip.Var { return mip.Var(j) })
	}
	for range random.IntN(3) {
		m.SOS = append(m.SOS, mip.SOS{Order: 1 + random.IntN(2), Members: columns(2 + random.IntN(3))})
	}
	for _, v := range columns(random.IntN(3)) {
		m.Semicontinuous = append(m.Semicontinuous, mip.Semicontinuous{Var: v, Lower: float64(2 + random.IntN(3)), Upper: math.Inf(1)})
	}
	b := m.Builder()
	binary := b.Integer("", float64(random.IntN(4)/3), 1, 0)
	for value := range random.IntN(4) {
		side := float64(random.IntN(13) - 6)
		b.Indicator("", binary, value%2, mip.Between(side, side+float64(random.IntN(3)), mip.Sum(columns(2)...)...))
	}
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// throughFile returns m as it reads back from an LP file, with all its members.
func throughFile(t *testing.T, m *mip.Model) (*mip.Model, Set) {
	t.Helper()
	var file bytes.Buffer
	if err := miplib.EncodeModel(t.Context(), &file, m, miplib.WriteOptions{Format: miplib.LP}); err != nil {
		t.Fatal(err)
	}
	m, err := miplib.DecodeModel(t.Context(), &file, "set.lp", miplib.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return m, everything(m)
}

func TestSetsWithLogicalMembersAgreeWithTheOracle(t *testing.T) {
	seen, undecided := map[Kind]uint64{}, uint64(0)
	for seed := range *models {
		m := withLogical(t, seed)
		result := mustFind(t, m)
		if err := checkResult(m, result); err != nil {
			t.Fatalf("seed %d: %v\n%+v\n%s", seed, err, result, testmodel.Text(m))
		}
		if result.Status == mip.Infeasible && exactly(throughFile(t, result.Set.model(m))) == mip.Optimal {
			t.Fatalf("seed %d: the set's file is feasible", seed)
		}
		for _, member := range result.Set {
			seen[member.Kind]++
		}
		undecided += uint64(min(result.Undecided, 1))
	}
	if min(seen[OrderedSet], seen[IndicatorLower], seen[IndicatorUpper], seen[Semicontinuity]) < *models/50 || undecided > *models/50 {
		t.Errorf("members by kind: %v; %d models with undecided members", seen, undecided)
	}
}

func TestSmallLogicalConflicts(t *testing.T) {
	for _, test := range []struct {
		name  string
		build func(b *mip.Builder)
		want  Set
	}{
		{"a set without rows or integers", func(b *mip.Builder) {
			b.SOS1("", b.Continuous("x", 1, 2, 0), b.Continuous("y", 1, 2, 0))
		}, Set{{OrderedSet, 0}, {ColLower, 0}, {ColLower, 1}}},
		{"a gap", func(b *mip.Builder) {
			b.Between("r", 1, 2, b.Semicontinuous("x", 3, 9, 0).Times(1))
		}, Set{{RowLower, 0}, {RowUpper, 0}, {Semicontinuity, 0}}},
		{"indicators make their column binary", func(b *mip.Builder) {
			on, x := b.Binary("on", 0), b.Continuous("x", 0, 5, 0)
			b.Indicator("", on, 0, mip.Equal(-1, x.Times(1)))
			b.Indicator("", on, 1, mip.Equal(6, x.Times(1)))
		}, Set{{IndicatorUpper, 0}, {IndicatorLower, 1}, {ColLower, 1}, {ColUpper, 1}}},
	} {
		var b mip.Builder
		test.build(&b)
		m, err := b.Model()
		if err != nil {
			t.Fatal(err)
		}
		if got := mustFind(t, m); !slices.Equal(got.Set, test.want) || got.Undecided > 0 {
			t.Errorf("%s: got %+v, want %v", test.name, got, test.want)
		}
	}
}
