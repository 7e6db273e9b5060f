package iis

import (
	"math"
	"slices"
	"testing"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

func keepOf(seed uint64) Keep {
	keep := Keep{Bounds: seed&1 > 0, Integrality: seed&2 > 0}
	if seed&4 > 0 {
		keep.Rows = func(row int) bool { return row%3 == 0 }
	}
	return keep
}

func TestSetsAreMinimalBesideWhatIsKept(t *testing.T) {
	sets := uint64(0)
	for seed := range 2 * *models {
		m, keep := squeezed(seed, testmodel.Kind(seed/8%3)), keepOf(seed)
		result, err := Find(t.Context(), m, Options{Keep: keep})
		if want := exactly(m, everything(m)); err != nil || result.Status != want {
			t.Fatalf("seed %d: got %+v and %v, want %v", seed, result, err, want)
		}
		if result.Status != mip.Infeasible || result.Undecided > 0 {
			continue
		}
		sets++
		kept := newKept(m, keep)
		if slices.ContainsFunc(result.Set, kept.has) || exactly(result.Model, everything(result.Model)) == mip.Optimal {
			t.Fatalf("seed %d: %v has a kept member, or is feasible\n%s", seed, result.Set, testmodel.Text(m))
		}
		for _, member := range result.Set {
			if exactly(m, kept.addTo(result.Set.without(Set{member}))) == mip.Infeasible {
				t.Fatalf("seed %d: %v is not needed in %v\n%s", seed, member, result.Set, testmodel.Text(m))
			}
		}
	}
	if sets < *models/4 {
		t.Errorf("only %d models had a set", sets)
	}
}

// leastViolation asks the oracle. Each integer may leave its bounds by two, so it can only be too high.
func leastViolation(t *testing.T, m *mip.Model, keep Keep) float64 {
	t.Helper()
	const reach = 2
	var b mip.Builder
	rows := make([][]mip.Term, m.NumRows())
	give := func(kept bool, lower, upper float64, terms ...mip.Term) {
		most := math.Inf(1)
		if kept {
			most = 0
		}
		b.Between("", lower, upper, append(terms, b.Continuous("", 0, most, 1).Times(1), b.Continuous("", 0, most, 1).Times(-1))...)
	}
	for j := range m.Cost {
		v := b.Continuous("", math.Inf(-1), math.Inf(1), 0)
		if m.Integer[j] {
			v = b.Integer("", m.ColLower[j]-reach, m.ColUpper[j]+reach, 0)
		}
		give(keep.Bounds, m.ColLower[j], m.ColUpper[j], v.Times(1))
		index, values := m.Column(j)
		for p, i := range index {
			rows[i] = append(rows[i], v.Times(values[p]))
		}
	}
	for i, terms := range rows {
		give(keep.Rows != nil && keep.Rows(i), m.RowLower[i], m.RowUpper[i], terms...)
	}
	elastic, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	if answer := testmodel.Solve(elastic); answer.Status == mip.Optimal {
		return answer.Objective
	}
	return math.Inf(1)
}

func TestRepairsAgreeWithTheOracle(t *testing.T) {
	kinds := map[Kind]int{}
	for seed := range *models {
		m, keep := squeezed(seed, testmodel.Kind(seed/8%2)), keepOf(seed)
		repair, err := Repair(t.Context(), m, Options{Keep: keep})
		want := leastViolation(t, m, keep)
		if err != nil || repair.Violation > want+1e-6 || (repair.Status == mip.Optimal) != (repair.Model != nil) {
			t.Fatalf("seed %d: got %+v and %v, want %v\n%s", seed, repair, err, want, testmodel.Text(m))
		}
		if repair.Model == nil {
			continue
		}
		total, kept := 0.0, newKept(m, keep)
		for _, change := range repair.Changes {
			total += math.Abs(change.To - change.From)
			if kinds[change.Kind]++; kept.has(change.Member) {
				t.Errorf("seed %d: %+v is kept", seed, change)
			}
		}
		if err := mip.Check(repair.Model, repair.Values, mip.Tolerances{}); err != nil || total != repair.Violation || !testmodel.Near(repair.Bound, total) {
			t.Fatalf("seed %d: %+v has changes of %v: %v", seed, repair, total, err)
		}
	}
	if len(kinds) != 4 {
		t.Errorf("the changes were %v", kinds)
	}
}

func TestRepairOfEndsThatContradictThemselves(t *testing.T) {
	for want, build := range map[float64]func(b *mip.Builder){
		1:          func(b *mip.Builder) { b.Integer("x", 2, 1, 0) },
		0.125:      func(b *mip.Builder) { b.Integer("x", 0.25, 0.875, 0) },
		3:          func(b *mip.Builder) { b.Between("r", 4, 1, b.Continuous("x", 0, 9, 0).Times(1)) },
		0.5:        func(b *mip.Builder) { b.Equal("r", 1.5, b.Semicontinuous("x", 2, 9, 0).Times(1)) },
		1.0 / 1024: func(b *mip.Builder) { b.AtLeast("r", 1025, b.Continuous("x", 0, 1, 0).Times(1024)) },
	} {
		var b mip.Builder
		build(&b)
		m, _ := b.Model()
		if repair, err := Repair(t.Context(), m, Options{}); err != nil || repair.Status != mip.Optimal || !testmodel.Near(repair.Violation, want) {
			t.Errorf("got %+v and %v, want %v", repair, err, want)
		}
	}
}

func TestOneNursesRowsAreFoundInARoster(t *testing.T) {
	m, err := miplib.ReadModel(t.Context(), "testdata/roster-contract.lp.gz", miplib.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	const nurses = 50
	tester := &integerTester{model: m}
	status, set := tester.firstSet(t.Context())
	if status != mip.Infeasible || len(set) > len(everything(m))/nurses {
		t.Errorf("got %v, with %d members", status, len(set))
	}
}

func TestPresolvesRowsStartTheSet(t *testing.T) {
	m, err := miplib.ReadModel(t.Context(), "testdata/roster-request.lp.gz", miplib.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if result := mustFind(t, m); result.Undecided > 0 || result.Model.NumRows() > 10 || result.Tests > 200 {
		t.Errorf("got %+v", result)
	}
}

func TestConflictsNarrowALargeSet(t *testing.T) {
	// Five pigeons do not fit four holes of size 3 at size 2 each. Many loose rows link them to the rest.
	const pigeons, holes, loose = 5, 4, 300
	var b mip.Builder
	var all []mip.Var
	in := make([][]mip.Term, holes)
	for range pigeons {
		places := b.Binaries("", make([]float64, holes))
		b.AtLeast("", 1, mip.Sum(places...)...)
		for hole, v := range places {
			in[hole], all = append(in[hole], v.Times(2)), append(all, v)
		}
	}
	for _, terms := range in {
		b.AtMost("", 3, terms...)
	}
	for k := range loose {
		b.AtMost("", 5, all[k%len(all)].Times(1), b.Integer("", 0, 3, 0).Times(1))
	}
	m, _ := b.Model()
	tester := &integerTester{model: m, nodes: firstNodes}
	if rows := tester.conflict(t.Context(), everything(m)).model(m).NumRows(); rows != pigeons+holes {
		t.Errorf("%d rows are left", rows)
	}
}
