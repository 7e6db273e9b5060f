package stage

import (
	"errors"
	"reflect"
	"slices"
	"testing"

	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/saved"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// presolved returns a model whose first column is fixed at 2, with a cut and a known optimum, before and after presolve.
func presolved(t *testing.T) (first, next *Stage) {
	t.Helper()
	var b mip.Builder
	fixed, x := b.Integer("fixed", 2, 2, 1), b.Integers("x", 0, 5, []float64{-5, -4, -3})
	b.AtMost("", 19, fixed.Times(1), x[0].Times(5), x[1].Times(3), x[2].Times(2))
	b.AtMost("", 17, x[0].Times(2), x[1].Times(3), x[2].Times(5))
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	first = First(m)
	first.Columns, first.DebugSolution = ColumnsThrough(4, nil), testmodel.Solve(m).Values
	first.Guide = first.DebugSolution
	first.Cuts = []*relax.Cut{{Index: []int32{0, 1}, Value: []float64{1, 1}, Side: 5}, {Index: []int32{0}, Value: []float64{1}, Side: 2}}
	result, err := presolve.Run(t.Context(), m, presolve.Options{})
	if err != nil || result.Status != presolve.Reduced || result.Model.NumCols() != 3 {
		t.Fatalf("presolve gave %+v, %v", result, err)
	}
	return first, first.Advance(result, mip.Tolerances{}.OrDefaults())
}

func TestAdvanceCarriesPointsAndCuts(t *testing.T) {
	first, next := presolved(t)
	x := next.Presolved(first.Guide)
	if back, err := next.Postsolve(x); err != nil || !slices.Equal(back, first.Guide) {
		t.Errorf("%v came back as %v, %v", first.Guide, back, err)
	}
	if !slices.Equal(next.Guide, x) || !slices.Equal(next.DebugSolution, x) {
		t.Errorf("the guide is %v and the debug solution %v, want %v", next.Guide, next.DebugSolution, x)
	}
	if len(next.Cuts) != 1 || !slices.Equal(next.Cuts[0].Index, []int32{0}) || next.Cuts[0].Side != 3 {
		t.Errorf("the cuts are %+v", next.Cuts)
	}
	for j, want := range first.Guide {
		if index, value, shift := next.Columns.Of(j); sparse.Dot(index, value, x)+shift != want {
			t.Errorf("column %d is %v·x%v + %v, want %v", j, value, index, shift, want)
		}
	}
}

func TestDeclaredLeavesTheModelAlone(t *testing.T) {
	s := &Stage{Model: &mip.Model{Integer: []bool{true, false, false}}, Implied: []bool{false, true, false}}
	if got := s.Declared().Integer; !slices.Equal(got, []bool{true, true, false}) || s.Model.Integer[1] {
		t.Errorf("got %v from %v", got, s.Model.Integer)
	}
}

func TestLoadUndoesSave(t *testing.T) {
	first, s := presolved(t)
	branch := domain.Bound{Col: 1, Value: 1}
	root := &Root{Bounds: []domain.Bound{{Col: 2, Upper: true, Value: 2}}, Cuts: s.Cuts, CutsAreFutile: true}
	data, err := s.Save(&Tree{Root: root, Done: 0.5})
	if err != nil {
		t.Fatal(err)
	}
	data.Tree.Nodes = tree.Save([]*tree.Node{new(tree.Node).Child(branch)})
	loaded, err := Load(data, 4)
	if err != nil {
		t.Fatal(err)
	}
	got := loaded.Tree
	if got.Done != 0.5 || len(got.Nodes) != 1 || got.Nodes[0].Branch != branch || !reflect.DeepEqual(got.Root, root) {
		t.Errorf("got %+v with the root %+v", got, got.Root)
	}
	if back, err := loaded.Postsolve(s.Guide); err != nil || !slices.Equal(back, first.Guide) {
		t.Errorf("%v came back as %v, %v", first.Guide, back, err)
	}
	if _, err := Load(data, 5); !errors.Is(err, saved.ErrInconsistent) {
		t.Errorf("for another original: got %v", err)
	}
}
