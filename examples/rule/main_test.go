package main

import (
	"testing"

	"github.com/whittle/whittle/audit"
	"github.com/whittle/whittle/presolve"
)

func TestSaturationIsSound(t *testing.T) {
	report, err := audit.Random(t.Context(), 3000, audit.Options{Extra: []presolve.Rule{saturation}})
	if err != nil {
		t.Fatal(err)
	}
	if err := report.Err(); err != nil {
		t.Fatal(err)
	}
}

func Example() {
	main()
	// Output:
	// [1000 1] becomes [30 1]
	// optimal 90
}
