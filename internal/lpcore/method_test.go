package lpcore

import (
	"testing"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

func TestInteriorPointIsMadeOnDemandAndFreed(t *testing.T) {
	s, err := New(t.Context(), testmodel.SetCover(1).Relaxation(), Options{Method: Dual})
	if err != nil {
		t.Fatal(err)
	}
	s.Solve(t.Context(), Limits{})
	s.Save()
	if s.interior != nil {
		t.Fatal("the simplex method made an interior-point method")
	}
	optimum := s.Objective()

	s.SetMethod(InteriorPoint, false)
	s.Solve(t.Context(), Limits{})
	if s.HasBasis() || s.interior.solver == nil {
		t.Fatal("the interior-point method did not keep its answer and its analysis")
	}
	s.Restore()
	if !s.HasBasis() || s.Objective() != optimum {
		t.Fatal("Restore did not return to the basis saved before the method was made")
	}

	s.RemoveRows([]bool{true})
	if s.interior.solver != nil || s.interior.problem != nil {
		t.Fatal("the factor of the old rows is still held")
	}
	if status := s.Solve(t.Context(), Limits{}); status != mip.Optimal {
		t.Fatalf("the solve after freeing ended with %v", status)
	}
}
