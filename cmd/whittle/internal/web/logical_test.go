package web

import (
	"net/http"
	"testing"
)

// withLogical has the optimum 17.25, and its relaxation 26.5.
const withLogical = `Maximize
 gain: 1.5 x + y + z + 0.25 on
Subject To
 room: z <= 1.25
 calm: on = 1 -> x + y <= 3
Bounds
 x <= 11.5
 y <= 7.75
 2 <= z <= 9
Binaries
 on
Semi-Continuous
 z
SOS
 either: S1:: x:1 y:2
End
`

func TestEachTaskTakesLogicalConstraints(t *testing.T) {
	c := newClient(t, 1, Megabyte)
	model := c.load("logical.lp", withLogical)
	state := decode[modelState](c, c.call("GET", model, "", http.StatusOK))
	mustHold(t, state.Size, "3 logical constraints")
	mustHold(t, state.HTML, "1 SOS1, 1 indicator, 1 semicontinuous column")
	mustHold(t, c.run(model+"/solve", "presolve=on").HTML, "optimal", "17.25")
	mustHold(t, c.run(model+"/relax", "").HTML, "26.5", "leaves out integrality and the logical constraints: 1 SOS1")
	mustHold(t, c.run(model+"/presolve", "rule=empty-row").HTML, "Logical constraints")
	mustHold(t, c.call("GET", model+"/presolve/-reduced.lp", "", http.StatusOK).Body.String(), "either", "->")
	c.run(model+"/convert", "format=free-mps")
	mustHold(t, c.call("GET", model+"/convert/.mps", "", http.StatusOK).Body.String(), "SOS", "INDICATORS", " SC ")
}
