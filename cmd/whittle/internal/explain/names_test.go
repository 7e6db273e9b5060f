package explain

import (
	"fmt"
	"testing"
)

func TestStems(t *testing.T) {
	names := []string{"budget", "cover_1_N", "cover_22_E", "co2_cap", "flow[a,b]", "flow(c)", "R12", "R7", "R30", "12"}
	if got, want := fmt.Sprint(Stems(names)), "[R* (3) cover_* (2) flow* (2) budget (1) co2_cap (1) * (1)]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
