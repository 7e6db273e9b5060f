package observer

import (
	"strings"
	"testing"

	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/mip"
)

func TestDebugSolutionCatchesEachExclusion(t *testing.T) {
	var b mip.Builder
	b.Binary("x", 1)
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	zero, one, root := domain.Bound{Upper: true}, domain.Bound{Value: 1}, &tree.Node{}
	// Each step removes the points that meet a bound.
	steps := map[string]func(s *DebugSolution, removed domain.Bound){
		"a cut from gomory": func(s *DebugSolution, removed domain.Bound) {
			cut := &relax.Cut{Index: []int32{0}, Value: []float64{1}}
			if removed == zero {
				cut.Value[0], cut.Side = -1, -1
			}
			s.Cut(cut, "gomory")
		},
		"a conflict": func(s *DebugSolution, removed domain.Bound) { s.Nogood([]domain.Bound{removed}) },
		"propagation, on column x": func(s *DebugSolution, removed domain.Bound) {
			s.Domain.Tighten(s.Domain.Opposite(removed))
			s.Tightened(nil, "propagation")
		},
		"a failure": func(s *DebugSolution, removed domain.Bound) {
			s.Domain.Decide(one)
			s.Domain.Tighten(zero)
			s.Tightened(root.Child(removed), "a failure")
		},
		"strong branching": func(s *DebugSolution, removed domain.Bound) { s.Excluded(root, removed, 9) },
		"a branching": func(s *DebugSolution, removed domain.Bound) {
			s.Branched(root, []*tree.Node{root.Child(s.Domain.Opposite(removed))})
		},
		"closing a node": func(s *DebugSolution, removed domain.Bound) { s.Pruned(root.Child(removed)) },
	}
	for name, step := range steps {
		report := func(removed domain.Bound, wanted bool) (lost string) {
			step(&DebugSolution{
				Point: []float64{1}, Model: m, Domain: domain.New(m, m.Integer, 1e-6),
				Wanted: func(float64) bool { return wanted }, Lost: func(step string) { lost += step },
			}, removed)
			return lost
		}
		if got := report(one, true); !strings.HasPrefix(got, name) {
			t.Errorf("%s excluded the point, and the report is %q", name, got)
		}
		if got := report(zero, true) + report(one, false); got != "" {
			t.Errorf("%s excluded no point that is wanted, and the report is %q", name, got)
		}
	}
}
