package duals

import (
	"fmt"
	"strings"
	"testing"

	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

func TestPricedHasOnlyTheModelsRows(t *testing.T) {
	m, err := miplib.DecodeModel(t.Context(), strings.NewReader(
		"max\n 2 x + 3 y + b\nst\n r: x + y <= 4\n i: b = 1 -> y <= 1\nbin\n b\nend\n"), "m", miplib.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	got, _ := Priced(t.Context(), m, &mip.Solution{Objective: 1, Values: []float64{0, 0, 1}}, lp.Options{})
	if fmt.Sprint(got.Objective, got.Values, got.Duals) != "10 [3 1 1] [2]" {
		t.Errorf("got %+v", got)
	}
}
