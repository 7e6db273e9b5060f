package zerohalf

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

const ample = 1 << 40

func problemOf(m *mip.Model) Problem {
	byCol := sparse.Matrix(m.Matrix)
	rows := byCol.Transpose(m.NumRows())
	return Problem{&rows, m.RowLower, m.RowUpper, m.Integer, m.ColLower, m.ColUpper}
}

// separate returns the cuts, each of which must be violated, and the largest violation.
func separate(t *testing.T, s *Separator, p Problem, x []float64) (cuts sparse.Matrix, sides []float64, most float64) {
	t.Helper()
	s.Separate(p, x, ample, func(index []int32, value []float64, rhs float64) {
		violation := sparse.Dot(index, value, x) - rhs
		if violation <= 0 {
			t.Errorf("the cut %v %v <= %v holds at %v", index, value, rhs, x)
		}
		cuts.Append(index, value)
		sides, most = append(sides, rhs), max(most, violation)
	})
	return cuts, sides, most
}

// The oracle maximises each cut. Some bounds are hidden from the separator, and rows are rescaled.
func TestCutsAreValid(t *testing.T) {
	var s Separator
	count := 0
	for seed := range uint64(12000) {
		m := testmodel.Random(seed, testmodel.Options{Kind: []testmodel.Kind{testmodel.Integer, testmodel.Binary, testmodel.Mixed}[seed%3]})
		x := testmodel.Solve(m.Relaxation()).Values
		if x == nil {
			continue
		}
		p, factor := problemOf(m.Clone()), []float64{1, 0.1, 7, 1.0 / 3}[seed%4]
		for _, numbers := range [][]float64{p.Rows.Value, p.RowLower, p.RowUpper} {
			for k := range numbers {
				numbers[k] *= factor
			}
		}
		if seed%5 == 0 {
			p.ColLower[0], p.ColUpper[0], p.ColLower[len(x)-1] = math.Inf(-1), math.Inf(1), math.Inf(-1)
		}
		cuts, sides, _ := separate(t, &s, p, x)
		for k, side := range sides {
			m.Sense, m.Offset, m.Cost = mip.Maximize, 0, make([]float64, len(x))
			index, value := cuts.Line(k)
			for p, j := range index {
				m.Cost[j] = value[p]
			}
			if answer := testmodel.Solve(m); answer.Status != mip.Infeasible && answer.Objective > side {
				t.Fatalf("seed %d: %v exceeds the side %v\n%s", seed, answer.Values, side, testmodel.Text(m))
			}
		}
		count += len(sides)
	}
	if t.Logf("%d cuts", count); count < 1000 {
		t.Error("too few")
	}
}

// stableSets has a binary column for each vertex and a row for each edge.
func stableSets(t *testing.T, vertices int, edges [][2]int) *mip.Model {
	t.Helper()
	var b mip.Builder
	for range vertices {
		b.Binary("", -1)
	}
	for _, e := range edges {
		b.AtMost("", 1, mip.Var(e[0]).Times(1), mip.Var(e[1]).Times(1))
	}
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func cycle(t *testing.T, n int) Problem {
	t.Helper()
	edges := make([][2]int, n)
	for v := range edges {
		edges[v] = [2]int{v, (v + 1) % n}
	}
	return problemOf(stableSets(t, n, edges))
}

func TestFindsOddCycles(t *testing.T) {
	var s Separator
	for _, n := range []int{3, 4, 5, 64, 65, 301} {
		for _, slack := range []float64{0, 0.5 / float64(n)} {
			cuts, sides, _ := separate(t, &s, cycle(t, n), slices.Repeat([]float64{0.5 - slack/2}, n))
			if len(sides) != n%2 || n%2 == 1 && (sides[0] != float64(n/2) || !slices.Equal(cuts.Value, slices.Repeat([]float64{1}, n))) {
				t.Errorf("cycle of %d with slack %v: cuts %v <= %v", n, slack, cuts.Value, sides)
			}
		}
	}
}

// bestViolation tries every sum of the rows of a stable-set model.
func bestViolation(edges [][2]int, x []float64) float64 {
	best := 0.0
	for set := range 1 << len(edges) {
		degree, rhs, activity := make([]int, len(x)), 0, 0.0
		for k, e := range edges {
			in := set >> k & 1
			degree[e[0]] += in
			degree[e[1]] += in
			rhs += in
		}
		for v, d := range degree {
			if d%2 == 1 && x[v] > 0.5 {
				d, rhs = d+1, rhs+1
			}
			activity += float64(d/2) * x[v]
		}
		best = max(best, activity-float64(rhs/2))
	}
	return best
}

func TestRarelyMissesAViolatedCut(t *testing.T) {
	const vertices = 8
	var s Separator
	random := rand.New(rand.NewPCG(1, 1))
	exist, found := 0, 0
	for range 500 {
		edges, x := make([][2]int, 11), make([]float64, vertices)
		for k := range edges {
			edges[k] = [2]int(random.Perm(vertices))
		}
		for v := range x {
			x[v] = 0.5 - 0.35*random.Float64()*random.Float64()
		}
		if bestViolation(edges, x) > 0.05 {
			exist++
			if _, _, most := separate(t, &s, problemOf(stableSets(t, vertices, edges)), x); most > 0 {
				found++
			}
		}
	}
	if t.Logf("found %d of %d", found, exist); exist < 100 || found < exist*9/10 {
		t.Error("too few")
	}
}

func TestIntegralScale(t *testing.T) {
	for _, c := range []struct {
		values []float64
		want   float64
	}{
		{[]float64{1, -1}, 1}, {[]float64{6, -10, 4}, 0.5}, {[]float64{0.3, 0.7, 1.1}, 10}, {[]float64{1.0 / 3, 0.5}, 6},
		{[]float64{1234, 5677}, 1}, {[]float64{1, math.Pi}, 0}, {[]float64{1, 0.333333333}, 0}, {[]float64{1, 1e-12}, 0},
		{[]float64{1, 1e9}, 0}, {nil, 0},
	} {
		if got := integralScale(c.values); !testmodel.Near(got, c.want) {
			t.Errorf("%v: scale %v, want %v", c.values, got, c.want)
		}
	}
}

func TestKeepsToItsWorkAndBuffers(t *testing.T) {
	var s Separator
	p, x, cuts := cycle(t, 301), slices.Repeat([]float64{0.5}, 301), 0
	count := func([]int32, []float64, float64) { cuts++ }
	full := s.Separate(p, x, ample, count)
	if work := s.Separate(p, x, full/2, count); cuts != 1 || work > full*6/10 {
		t.Errorf("%d cuts; work %d under a limit of %d", cuts, work, full/2)
	}
	if n := testing.AllocsPerRun(5, func() { s.Separate(p, x, ample, count) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}
