package symmetry

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

const ample = 1 << 40

func build(t *testing.T, b *mip.Builder) *mip.Model {
	t.Helper()
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// plantedPermutations returns symmetries of a grid of columns: swaps and turns of its slots or lines.
func plantedPermutations(random *rand.Rand, lines, slots int) [][]int {
	moves := []func(p, s int) (int, int){
		func(p, s int) (int, int) { return p, (s + 1) % slots },
		func(p, s int) (int, int) { return p, []int{1, 0, 2, 3, 4}[s] },
		func(p, s int) (int, int) { return p, slots - 1 - s },
		func(p, s int) (int, int) { return (p + 1) % lines, s },
		func(p, s int) (int, int) { return lines - 1 - p, (s + 1) % slots },
		func(p, s int) (int, int) { return p, (s + max(1-p, 0)) % slots },
	}
	var all [][]int
	for k, move := range moves {
		if random.IntN(k/2*2+2) > 0 {
			continue
		}
		image := make([]int, lines*slots)
		for j := range image {
			p, s := move(j/slots, j%slots)
			image[j] = p*slots + s
		}
		all = append(all, image)
	}
	return all
}

// images returns the orbit of a vector.
func images(vector []float64, permutations [][]int) [][]float64 {
	orbit, seen := [][]float64{vector}, map[string]bool{fmt.Sprint(vector): true}
	for next := 0; next < len(orbit); next++ {
		for _, image := range permutations {
			moved := make([]float64, len(vector))
			for j, a := range orbit[next] {
				moved[image[j]] = a
			}
			if key := fmt.Sprint(moved); !seen[key] {
				seen[key], orbit = true, append(orbit, moved)
			}
		}
	}
	return orbit
}

// symmetricModel closes a few random rows under planted symmetries, and at times spoils one.
func symmetricModel(t *testing.T, seed uint64, continuous bool) *mip.Model {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 1))
	slots := 2 + random.IntN(4)
	lines := 1 + random.IntN(10/slots)
	n, permutations := lines*slots, plantedPermutations(random, lines, slots)
	var b mip.Builder
	orbits, style := newDisjointSets(n), random.Perm(n*8)
	for _, image := range permutations {
		for j := range image {
			orbits.join(int32(j), int32(image[j]))
		}
	}
	for j := range int32(n) {
		switch k := style[orbits.find(j)]; {
		case k%8 == 0 && n < 9:
			b.Integer("", -1, 1, float64(k%5-3))
		case k%8 < 3 && continuous:
			b.Continuous("", 0, 1.5, float64(k%5-3))
		default:
			b.Binary("", float64(k%5-3))
		}
	}
	for range 1 + random.IntN(3) {
		row, lower, upper := make([]float64, n), float64(-random.IntN(8)), float64(1+random.IntN(2))
		if line := random.IntN(lines); random.IntN(3) == 0 {
			copy(row[line*slots:], slices.Repeat([]float64{1}, slots))
			lower, upper = float64(random.IntN(2)), 1
		} else {
			for range 2 + random.IntN(2) {
				row[random.IntN(n)] = []float64{1, 1, 1, 2, -1}[random.IntN(5)]
			}
		}
		for _, image := range images(row, permutations) {
			var terms []mip.Term
			for j, a := range image {
				terms = append(terms, mip.Var(j).Times(a))
			}
			b.Between("", lower, upper, terms...)
		}
	}
	m := build(t, &b)
	if random.IntN(8) == 0 {
		m.Matrix.Value[random.IntN(m.NumNonzeros())] *= 2
	}
	return m
}

func allowed(g *Group, x []float64) bool {
	rows, lower, upper := g.Rows(true)
	for i := range rows.Lines() {
		if activity := rows.Dot(i, x); activity < lower[i] || activity > upper[i] {
			return false
		}
	}
	return true
}

// withRows returns m with the static rows of g.
func withRows(m *mip.Model, g *Group) *mip.Model {
	rows, lower, upper := g.Rows(true)
	all := newGraph(m).edges
	all.Start = all.Start[m.NumCols():]
	byRow := rows.Clone()
	for i := range m.NumRows() {
		byRow.Append(all.Line(i))
	}
	extended := m.Clone()
	extended.RowNames, extended.Matrix = nil, mip.Matrix(byRow.Transpose(m.NumCols()))
	extended.RowLower, extended.RowUpper = append(lower, m.RowLower...), append(upper, m.RowUpper...)
	return extended
}

// tree is a search with random branching and orbital fixing. It also makes, at
// random and so with no regard for symmetry, deductions that hold for all
// points as good as the cutoff.
type tree struct {
	model  *mip.Model
	fixer  *Fixer
	random *rand.Rand
	cutoff float64
	leaves [][]float64
	fixed  int
}

func (s *tree) hopeless(m *mip.Model) bool {
	answer := testmodel.Solve(m)
	return answer.Status != mip.Optimal || answer.Objective > s.cutoff
}

func (s *tree) visit(m *mip.Model, ones []int32, path []Branching) {
	if j := s.random.IntN(m.NumCols()); m.Integer[j] && m.ColLower[j] < m.ColUpper[j] {
		probe, value := m.Clone(), m.ColLower[j]+float64(s.random.IntN(2))
		probe.ColLower[j], probe.ColUpper[j] = value, value
		if hopeless := s.hopeless(probe); hopeless && value == m.ColLower[j] {
			m.ColLower[j]++
		} else if hopeless && value == m.ColUpper[j] {
			m.ColUpper[j]--
		}
	}
	if s.fixer != nil {
		for _, j := range s.fixer.Fix(ones, m.ColLower, m.ColUpper) {
			m.ColUpper[j] = 0
			s.fixed++
		}
		for _, j := range s.fixer.Order(path, m.ColLower, m.ColUpper) {
			m.ColUpper[j] = 0
		}
	}
	if s.hopeless(m) {
		return
	}
	for _, j := range s.random.Perm(m.NumCols()) {
		if m.Integer[j] && m.ColLower[j] < m.ColUpper[j] {
			down, up := m.Clone(), m.Clone()
			down.ColUpper[j] = m.ColLower[j]
			up.ColLower[j]++
			if kindOf(s.model, int32(j)) != binary {
				s.visit(down, ones, path)
				s.visit(up, ones, path)
				return
			}
			s.visit(down, ones, append(slices.Clip(path), Branching{int32(j), false}))
			s.visit(up, append(slices.Clip(ones), int32(j)), append(slices.Clip(path), Branching{int32(j), true}))
			return
		}
	}
	s.leaves = append(s.leaves, testmodel.Solve(m).Values)
}

func (s *tree) run(m *mip.Model, g *Group, seed uint64) {
	s.model, s.fixer, s.random = m, g.NewFixer(), rand.New(rand.NewPCG(seed, 2))
	s.visit(withRows(m, g), nil, nil)
}

func TestAnOptimumSurvives(t *testing.T) {
	var total Stats
	fixed := 0
	for seed := range uint64(2500) {
		m := symmetricModel(t, seed, true)
		limit := int64(ample)
		if seed%4 == 0 {
			limit = int64(m.NumNonzeros()) * int64(8+seed%40)
		}
		g, answer := groupOf(t.Context(), m, limit), testmodel.Solve(m)
		if g == nil || answer.Status != mip.Optimal {
			continue
		}
		s := tree{cutoff: answer.Objective + 1e-9}
		if s.run(m, g, seed); len(s.leaves) == 0 {
			t.Fatalf("seed %d: the optimum is lost with %+v\n%s", seed, g.Stats, testmodel.Text(withRows(m, g)))
		}
		total.Orbitopes += g.Stats.Orbitopes
		total.OtherStatic += g.Stats.OtherStatic
		total.Orbital += g.Stats.Orbital
		fixed += s.fixed
	}
	if t.Logf("%+v, %d fixings", total, fixed); min(total.Orbitopes, total.OtherStatic, total.Orbital, fixed) < 50 {
		t.Error("some treatment is hardly tested")
	}
}

func permutationsOf(m *mip.Model) (all [][]int) {
	for _, g := range detectGenerators(m, &budget{ctx: context.Background(), limit: ample}) {
		image := make([]int, m.NumCols())
		for j := range image {
			image[j] = j
		}
		for k, j := range g.from {
			image[j] = int(g.to[k])
		}
		all = append(all, image)
	}
	return all
}

func TestEveryPointKeepsAnImage(t *testing.T) {
	for seed := range uint64(400) {
		m := symmetricModel(t, seed, false)
		g := groupOf(t.Context(), m, ample)
		if g == nil {
			continue
		}
		s := tree{cutoff: math.Inf(1)}
		s.run(m, g, seed)
		covered, permutations := map[string]bool{}, permutationsOf(m)
		for _, leaf := range s.leaves {
			if covered[fmt.Sprint(leaf)] {
				continue
			}
			for _, x := range images(leaf, permutations) {
				if mip.Check(m, x, mip.Tolerances{}) != nil || m.Objective(x) != m.Objective(leaf) {
					t.Fatalf("seed %d: %v is no image of %v", seed, x, leaf)
				}
				covered[fmt.Sprint(x)] = true
			}
		}
		testmodel.EachPoint(m, func(x []float64) {
			if !covered[fmt.Sprint(x)] {
				t.Fatalf("seed %d: all images of %v are lost\n%s", seed, x, testmodel.Text(withRows(m, g)))
			}
		})
	}
}

func TestDegenerateModelsKeepTheirAnswer(t *testing.T) {
	for seed := range uint64(5000) {
		m := testmodel.Random(seed, testmodel.Options{Kind: testmodel.Kind(seed % 4), MaxRows: 4})
		if g := groupOf(t.Context(), m, ample); g != nil {
			got := testmodel.Solve(withRows(m, g))
			if err := testmodel.Solve(m).Verify(m, got.Status, got.Values); err != nil {
				t.Fatalf("seed %d: %v\n%s", seed, err, testmodel.Text(withRows(m, g)))
			}
		}
	}
}

// stableSets has a column for each vertex of a graph and a row for each edge.
func stableSets(t *testing.T, vertices int, adjacent func(v, w int) bool) *mip.Model {
	t.Helper()
	var b mip.Builder
	for v := range vertices {
		b.Binary("", -1)
		for w := range v {
			if adjacent(v, w) {
				b.AtMost("", 1, mip.Var(v).Times(1), mip.Var(w).Times(1))
			}
		}
	}
	return build(t, &b)
}

func TestFindsWholeGroups(t *testing.T) {
	for name, c := range map[string]struct {
		vertices, order int
		adjacent        func(v, w int) bool
	}{
		"cube": {16, 384, func(v, w int) bool { return slices.Contains([]int{1, 2, 4, 8}, v^w) }},
		// Refinement alone cannot tell the vertices of these two cycles apart.
		"triangle and square": {7, 48, func(v, w int) bool { return v < 3 || w >= 3 && (v-w)%2 == 1 }},
		"Paley":               {13, 78, func(v, w int) bool { return slices.Contains([]int{1, 3, 4, 9, 10, 12}, v-w) }},
		"Shrikhande": {16, 192, func(v, w int) bool {
			return slices.Contains([]int{1, 3, 4, 12, 5, 15}, (v/4-w/4+4)%4*4+(v-w)%4)
		}},
	} {
		distinct := make([]float64, c.vertices)
		for v := range distinct {
			distinct[v] = float64(v)
		}
		if got := len(images(distinct, permutationsOf(stableSets(t, c.vertices, c.adjacent)))); got != c.order {
			t.Errorf("%s: order %d, want %d", name, got, c.order)
		}
	}
}

func TestFixesOrbitsOfACycle(t *testing.T) {
	m := stableSets(t, 6, func(v, w int) bool { return v-w == 1 || v-w == 5 })
	f := groupOf(t.Context(), m, ample).NewFixer()
	lower, upper := slices.Clone(m.ColLower), slices.Clone(m.ColUpper)
	upper[2] = 0
	if got := f.Fix(nil, lower, upper); len(got) != 5 {
		t.Errorf("at the root: %v, want all other columns", got)
	}
	lower[0] = 1
	ones := []int32{0}
	if got := f.Fix(ones, lower, upper); !slices.Equal(got, []int32{4}) {
		t.Errorf("below a 1-branch: %v, want the mirror image", got)
	}
	if n := testing.AllocsPerRun(10, func() { f.Fix(ones, lower, upper) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

// Of a cycle's symmetries, one reflection keeps each vertex. No minimal set of generators holds all those.
func TestEveryVertexKeepsItsReflection(t *testing.T) {
	const n = 7
	m := stableSets(t, n, func(v, w int) bool { return (v+1)%n == w || (w+1)%n == v })
	fixer := groupOf(t.Context(), m, ample).NewFixer()
	for v := range int32(n) {
		lower, upper := slices.Clone(m.ColLower), slices.Clone(m.ColUpper)
		lower[v], upper[(v+2)%n] = 1, 0
		if got := fixer.Fix([]int32{v}, lower, upper); !slices.Equal(got, []int32{(v + n - 2) % n}) {
			t.Errorf("vertex %d fixes %v", v, got)
		}
	}
}

func TestMirrorSpreadsFixingsOverOrbits(t *testing.T) {
	// Two cycles, of five vertices and of four.
	next := []int{1, 2, 3, 4, 0, 6, 7, 8, 5}
	m := stableSets(t, len(next), func(v, w int) bool { return next[v] == w || next[w] == v })
	lower, upper := slices.Clone(m.ColLower), slices.Clone(m.ColUpper)
	upper[3], lower[6] = 0, 1
	groupOf(t.Context(), m, ample).NewFixer().Mirror(lower, upper)
	if want := []float64{0, 0, 0, 0, 0, 1, 1, 1, 1}; !slices.Equal(lower, want) || !slices.Equal(upper, want) {
		t.Errorf("bounds %v to %v", lower, upper)
	}
}

func TestLostSeesADifferenceThatSpreads(t *testing.T) {
	const n = 9
	m := stableSets(t, n, func(v, w int) bool { return (v+1)%n == w || (w+1)%n == v })
	spoilt := m.Clone()
	spoilt.RowUpper[0]++
	if Lost(m, m, identity(n)) || !Lost(m, spoilt, identity(n)) || Lost(spoilt, m, identity(n)) {
		t.Error("only the changed side loses symmetry")
	}
}

func TestBinsFormAnOrbitope(t *testing.T) {
	for seed := range uint64(20) {
		m := testmodel.BinPacking(seed)
		g := groupOf(t.Context(), m, ample)
		if g == nil || g.Stats.Orbitopes != 1 || g.NewFixer() != nil {
			t.Fatalf("seed %d: the bins are not found as one orbitope", seed)
		}
		got := testmodel.Solve(withRows(m, g))
		if err := testmodel.Solve(m).Verify(m, got.Status, got.Values); err != nil || !allowed(g, got.Values) {
			t.Fatalf("seed %d: %v at %v", seed, err, got.Values)
		}
	}
}

// Machines whose jobs may be shared have no packing line.
func TestLikeMachinesGoToOrbitalFixing(t *testing.T) {
	var b mip.Builder
	const jobs, machines = 5, 4
	loads := make([][]mip.Term, machines)
	for job := range jobs {
		var places []mip.Term
		for k := range loads {
			x := b.Binary("", 1)
			places, loads[k] = append(places, x.Times(1)), append(loads[k], x.Times(float64(job+2)))
		}
		b.AtLeast("", 2, places...)
	}
	for _, terms := range loads {
		b.AtMost("", 11, terms...)
	}
	g := groupOf(t.Context(), build(t, &b), ample)
	if rows, _, _ := g.Rows(true); rows.Lines() > 0 || g.NewFixer() == nil {
		t.Errorf("%d rows, with %+v", rows.Lines(), g.Stats)
	}
}

func TestStrongRowsAreThoseOfOrbitopes(t *testing.T) {
	weak := 0
	for seed := range uint64(1000) {
		g := groupOf(t.Context(), symmetricModel(t, seed, true), ample)
		if g == nil {
			continue
		}
		all, _, _ := g.Rows(true)
		strong, lower, _ := g.Rows(false)
		if n := strong.Lines(); len(lower) != n || (n > 0) != (g.Stats.Orbitopes > 0) || (n < all.Lines()) != (g.Stats.OtherStatic > 0) {
			t.Fatalf("seed %d: %d of %d rows are strong, with %+v", seed, n, all.Lines(), g.Stats)
		}
		if g.Stats.OtherStatic > 0 {
			weak++
		}
	}
	if weak == 0 {
		t.Error("no group had weak rows")
	}
}

func TestFindsNothing(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	bins := testmodel.BinPacking(0)
	if groupOf(t.Context(), testmodel.MultiKnapsack(0), ample) != nil || groupOf(t.Context(), &mip.Model{}, ample) != nil {
		t.Error("a group in a model without symmetry")
	}
	if groupOf(t.Context(), bins, 1) != nil || groupOf(ended, bins, ample) != nil {
		t.Error("a group with no work allowed")
	}
}

func groupOf(ctx context.Context, m *mip.Model, steps int64) *Group {
	g, _ := Detect(ctx, m, TicksPerStep*steps)
	return g
}

func TestOrderUsesAGeneratorThatALaterBranchingBreaks(t *testing.T) {
	// One generator swaps 0 with 1, 2 with 3, and 4 with 5. Column 1 was fixed at 1 only after the last branching.
	fixer := FixerOf(6, []int32{0, 0, 1, 1, 0, 0, 2, 0, 3, 3, 0, 2, 4, 0, 5, 5, 0, 4})
	lower, upper := []float64{1, 1, 0, 0, 1, 0}, []float64{1, 1, 0, 1, 1, 1}
	if got := fixer.Fix([]int32{0, 4}, lower, upper); len(got) > 0 {
		t.Fatalf("orbital fixing gives %v", got)
	}
	if got := fixer.Order([]Branching{{0, true}, {2, false}, {4, true}}, lower, upper); !slices.Equal(got, []int32{3}) {
		t.Errorf("got %v, want column 3", got)
	}
}
