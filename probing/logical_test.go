package probing_test

import (
	"reflect"
	"testing"

	"github.com/whittle/whittle/internal/claims"
	"github.com/whittle/whittle/probing"
)

// What holds at every point of the rows holds at those that logical constraints leave.
func TestLogicalConstraintsChangeNoFinding(t *testing.T) {
	for seed := range uint64(100) {
		c, err := claims.Generate(seed, "logical")
		if err != nil {
			t.Fatal(err)
		}
		rows := c.Model.Relaxation()
		rows.Integer = c.Model.Integer
		if got, want := run(t, c.Model, probing.Options{}), run(t, rows, probing.Options{}); !reflect.DeepEqual(got, want) {
			t.Errorf("seed %d: got %+v, want %+v", seed, got, want)
		}
	}
}
