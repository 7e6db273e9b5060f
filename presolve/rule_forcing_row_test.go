package presolve_test

import (
	"testing"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/presolve"
)

// The first row leaves x a sliver of room, which the second needs.
func TestForcingSparesRoomThatAnotherRowNeeds(t *testing.T) {
	for _, text := range []string{
		"x; st; - x >= 0; x >= 0; bounds; -1.94e-10 <= x <= 1",
		"x; st; 0.015625 x + 56 y <= 112; 57344 x + z >= 1; bounds; -1.94e-10 <= x <= 1; 2 <= y <= 3; z <= 1",
		"x; st; - 0.015625 x - 56 y >= -112; 57344 x + z >= 1; bounds; -1.94e-10 <= x <= 1; 2 <= y <= 3; z <= 1",
		"x; st; 0.015625 x + 65536 y <= 131072; 57344 x + z >= 1; bounds; -1e-10 <= x <= 1; 2 <= y <= 3; z <= 1",
	} {
		m := parse(t, text)
		result := run(t, m, presolve.Options{Only: []string{"forcing-row"}})
		if result.Model == nil || result.Model.NumCols() != m.NumCols() {
			t.Errorf("%s: a column is fixed\n%s", text, describe(m, result))
		}
	}
}

func TestForcingSeesThroughRoundOff(t *testing.T) {
	m := parse(t, "x + y; st; 0.1 x + 0.2 y >= 0.3; 100 x - y + z <= 200; bounds; x <= 1; y <= 1")
	if result := run(t, m, presolve.Options{Only: []string{"forcing-row"}}); result.Model.NumCols() != 1 {
		t.Errorf("x and y are not fixed\n%s", describe(m, result))
	}
}

// R1 bounds C4 by -1.94e-10, at which R4 all but forces it. R0 needs it at zero.
func TestNearlyForcingRowKeepsTheOptimum(t *testing.T) {
	m := parse(t, "4 C0 - C1 - C2 + 2 C3 - 5 C4 + C5; st;"+
		"R0: 1536 C0 - C1 - 0.0546875 C2 + 0.0029296875 C3 - 57344 C4 - 2.5 C5 <= 4600.896484375;"+
		"R1: -0.00390625 C3 + 65536 C4 - 512 C5 = -1024.0078125;"+
		"R2: -2560 C0 - 32 C4 - 0.0078125 C5 <= -7680.015625;"+
		"R3: -0.15625 C2 - 48 C3 = -96.3125;"+
		"R4: 56 C1 - 0.0234375 C2 - 0.015625 C4 + 6.103515625e-05 C5 = 111.9532470703125;"+
		"bounds; -1000 <= C0 <= 1000; 1 <= C1 <= 3; 2 <= C2 <= 3; C3 >= 1; -1 <= C4 <= 0; 2 <= C5 <= 5; general; C1 C5")
	if err := verifyBySearch(m, testmodel.Solve(m), run(t, m, presolve.Options{})); err != nil {
		t.Error(err)
	}
}
