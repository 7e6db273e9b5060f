package tree

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/mip"
)

func atLeast(j int32, v float64) domain.Bound { return domain.Bound{Col: j, Value: v} }
func atMost(j int32, v float64) domain.Bound  { return domain.Bound{Col: j, Upper: true, Value: v} }

func boundsOf(nodes []*Node) []float64 {
	return seq.Map(nodes, func(n *Node) float64 { return n.Bound })
}

func TestQueueKeepsBothOrders(t *testing.T) {
	low, promising, older, newer := &Node{Bound: 1, Estimate: 20}, &Node{Bound: 2, Estimate: 2}, &Node{Bound: 3, Estimate: 3}, &Node{Bound: 3, Estimate: 3}
	q := NewQueue()
	q.Add(older, low, newer, promising)
	if got := q.Leading(ByBound, 9); !slices.Equal(got, []*Node{low, promising, newer, older}) {
		t.Errorf("by bound: got %v", boundsOf(got))
	}
	if got := q.Leading(ByEstimate, 3); !slices.Equal(got, []*Node{promising, newer, older}) {
		t.Errorf("by estimate: got %v", boundsOf(got))
	}
	q.Take(promising)
	if q.First(ByEstimate) != newer || slices.Contains(q.All(), promising) {
		t.Error("a node that was taken is still ranked")
	}
}

func TestPruneSparesTheCutoffAndTheDeepPlunge(t *testing.T) {
	q := NewQueue()
	q.Add(&Node{Bound: 5}, &Node{Bound: 6})
	for _, bound := range []float64{8, 4, 7} {
		q.Push(&Node{Bound: bound})
	}
	var pruned []*Node
	q.Prune(5, func(n *Node) { pruned = append(pruned, n) })
	if !slices.Equal(boundsOf(pruned), []float64{7, 6}) || q.Size() != 3 || q.Bound() != 4 {
		t.Errorf("pruned %v, and kept %v", boundsOf(pruned), boundsOf(q.All()))
	}
	q.EndPlunge()
	q.Prune(0, func(*Node) {})
	if q.Size() != 0 || q.Bytes() != 0 || !math.IsInf(q.Bound(), 1) {
		t.Errorf("%d nodes of %d bytes are left", q.Size(), q.Bytes())
	}
}

func TestShortenPlungeShelvesTheOlderHalf(t *testing.T) {
	q := NewQueue()
	for bound := range 4 {
		q.Push(&Node{Bound: float64(bound)})
	}
	q.ShortenPlunge()
	if got := boundsOf(q.Leading(ByBound, 9)); !slices.Equal(got, []float64{0, 1}) || len(q.Drain()) != 4 || q.Size() != 0 {
		t.Errorf("%v were waiting, and %d nodes are left after Drain", got, q.Size())
	}
}

func TestSelectStartsSomePlungesAtTheBestBound(t *testing.T) {
	p := params.Default()
	p.Tree.BestBoundEvery = 2
	tree := New(p, 0)
	tree.Add(&Node{Bound: 1, Estimate: 50}, &Node{Bound: 2, Estimate: 2}, &Node{Bound: 3, Estimate: 3})
	for _, want := range []struct {
		bound float64
		why   Selection
	}{{2, BestEstimate}, {1, BestBound}, {3, BestEstimate}} {
		if n, why := tree.Select(1, 100); n.Bound != want.bound || why != want.why || !tree.StartsPlunge() {
			t.Errorf("got the bound %v by %v, want %+v", n.Bound, why, want)
		}
	}
}

func TestSelectPlungesWhileItPays(t *testing.T) {
	parent := &Node{}
	for name, c := range map[string]struct {
		bound       float64
		solved      *Node
		memoryLimit int64
		plunges     bool
	}{
		"near the bound":         {bound: 10, plunges: true},
		"near the cutoff":        {bound: 90},
		"child of the last node": {bound: 90, solved: parent, plunges: true},
		"short of memory":        {bound: 90, memoryLimit: 1, plunges: true},
	} {
		tree := New(params.Default(), c.memoryLimit)
		tree.Add(&Node{}, &Node{})
		tree.Select(0, 100)
		tree.Solved = c.solved
		next := &Node{Parent: parent, Bound: c.bound}
		tree.Push(next)
		if n, why := tree.Select(0, 100); (n == next) != c.plunges || (why == Plunge) != c.plunges || tree.Size() != 1 {
			t.Errorf("%s: got the bound %v by %v", name, n.Bound, why)
		}
	}
}

// propagator is a domain whose root may be stale.
type propagator struct {
	*domain.Domain
	waiting []domain.Bound
}

func (p *propagator) RootIsStale() bool { return len(p.waiting) > 0 }

func (p *propagator) RefreshRoot() bool {
	for _, b := range p.waiting {
		p.Tighten(b)
	}
	p.waiting = nil
	return p.Propagate()
}

func TestPathReplaysBranchingsAndDeductions(t *testing.T) {
	var b mip.Builder
	x := b.Binaries("x", make([]float64, 5))
	b.AtMost("", 1, x[0].Times(1), x[1].Times(1))
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	d := &propagator{Domain: domain.New(m, m.Integer, 1e-6)}
	path, root := NewPath(d.Domain, d), &Node{}
	up, down := root.Child(atLeast(0, 1)), root.Child(atMost(0, 0), atMost(2, 0))
	visit := func(n *Node, upper ...float64) {
		t.Helper()
		if _, feasible := path.MoveTo(n); !feasible || path.Last() != n || !slices.Equal(d.Upper, upper) {
			t.Fatalf("feasible is %v and the upper bounds %v, want %v", feasible, d.Upper, upper)
		}
	}
	if inferences, _ := path.MoveTo(up); inferences != 1 || !path.Replayed() {
		t.Errorf("got %d inferences", inferences)
	}
	path.Impose(atMost(3, 0))
	visit(down, 0, 1, 0, 1, 1)
	visit(up.Child(atMost(2, 0)), 1, 0, 0, 0, 1)
	visit(up, 1, 0, 1, 0, 1)
	if path.Replayed() {
		t.Error("an ancestor was replayed")
	}
	d.waiting = []domain.Bound{atMost(4, 0)}
	visit(up, 1, 0, 1, 0, 0)
	visit(down, 0, 1, 0, 1, 0)
	if _, feasible := path.MoveTo(up.Child(atLeast(1, 1))); feasible {
		t.Error("a node that violates the row is feasible")
	}
}

func TestEveryAncestorOfADeepReplayGetsItsDeductions(t *testing.T) {
	const depth = 3 * propagatedEvery
	var b mip.Builder
	x := b.Binaries("x", make([]float64, 2*depth))
	chain := []*Node{{}}
	for j := range int32(depth) {
		b.AtMost("", 1, x[j].Times(1), x[depth+j].Times(1))
		chain = append(chain, chain[j].Child(atLeast(j, 1)))
	}
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	for k := 1; k <= depth; k++ {
		d := &propagator{Domain: domain.New(m, m.Integer, 1e-6)}
		path := NewPath(d.Domain, d)
		path.MoveTo(chain[depth])
		if _, feasible := path.MoveTo(chain[k]); !feasible || slices.Max(d.Upper[depth:depth+k]) != 0 || slices.Contains(d.Upper[depth+k:], 0) {
			t.Errorf("at depth %d, feasible is %v and the upper bounds %v", k, feasible, d.Upper)
		}
	}
}

func TestAdmitsReadsOnlyTheBranchings(t *testing.T) {
	n := new(Node).Child(atMost(0, 0), atMost(1, 0))
	n.Bounds = append(n.Bounds, atMost(2, 0))
	n = n.Child(atMost(3, 0))
	for j, want := range []bool{false, false, true, false} {
		x := make([]float64, 4)
		x[j] = 1
		if n.Admits(x, 0) != want {
			t.Errorf("Admits(%v) must be %v", x, want)
		}
	}
}

func TestLoadUndoesSave(t *testing.T) {
	root := &Node{Bound: 1, Estimate: 2, Objective: 3}
	inner, aunt := root.Child(atMost(0, 0)), root.Child(atLeast(0, 1))
	inner.Bounds, aunt.Distance = []domain.Bound{atLeast(2, 1)}, 0.25
	open := []*Node{inner.Child(atMost(1, 0)), aunt, inner.Child(atLeast(1, 1))}
	list := Save(open)
	loaded := Load(list)
	if len(list) != 5 || len(loaded) != 3 || loaded[0].Parent != loaded[2].Parent || loaded[0].Depth != 2 {
		t.Fatalf("got %+v", list)
	}
	if loaded[1].Distance != 0.25 || loaded[1].Branch != aunt.Branch || !slices.Equal(loaded[0].Parent.Bounds, inner.Bounds) {
		t.Errorf("got %+v and %+v", loaded[1], loaded[0].Parent)
	}
	if again := Save(loaded); !reflect.DeepEqual(again, list) {
		t.Errorf("got %+v, want %+v", again, list)
	}
}
