package budget

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/whittle/whittle/mip"
)

func TestLimits(t *testing.T) {
	live := t.Context()
	cancelled, cancel := context.WithCancel(live)
	cancel()
	for name, c := range map[string]struct {
		budget            Budget
		limit             mip.Status
		mustStop, aborted bool
	}{
		"none":            {Budget{Context: live, Own: Effort{Work: 9, Nodes: 9}}, mip.Unknown, false, false},
		"within":          {Budget{Context: live, NodeLimit: 3, WorkLimit: 3, Own: Effort{Work: 2, Nodes: 2}}, mip.Unknown, false, false},
		"nodes elsewhere": {Budget{Context: live, NodeLimit: 3, Own: Effort{Nodes: 1}, Elsewhere: Effort{Nodes: 2}}, mip.NodeLimit, false, false},
		"work":            {Budget{Context: live, WorkLimit: 3, Own: Effort{Work: 3}}, mip.WorkLimit, true, false},
		"cancelled":       {Budget{Context: cancelled}, mip.Interrupted, true, true},
		"failed":          {Budget{Context: cancelled, err: errors.New("failed")}, mip.NumericalTrouble, true, true},
	} {
		b := c.budget
		if b.Limit() != c.limit || b.Exhausted() != (c.limit != mip.Unknown) || b.MustStop() != c.mustStop || b.Aborted() != c.aborted {
			t.Errorf("%s: the limit is %v, must stop %v, aborted %v", name, b.Limit(), b.MustStop(), b.Aborted())
		}
	}
}

func TestTotalCountsAllSpending(t *testing.T) {
	b := Budget{Own: Effort{1, 2, 3, 4}, Running: func() Effort { return Effort{10, 20, 30, 0} }, Elsewhere: Effort{100, 200, 300, 400}}
	if b.Work() != 11 || b.Total() != (Effort{111, 222, 333, 404}) || b.Total().Minus(b.Spent()) != b.Elsewhere {
		t.Errorf("the work is %d and the total %v", b.Work(), b.Total())
	}
}

func TestSubMIPSpendsFromTheOuterBudget(t *testing.T) {
	var clock int64
	b := Budget{Context: t.Context(), WorkLimit: 100, Own: Effort{Work: 70, Nodes: 1}, Pacer: func(now int64) { clock = now }}
	sub := b.Sub(5, 1000)
	sub.Own = Effort{Work: 30, LPIterations: 2, Nodes: 5}
	sub.Pace()
	b.Charge(sub)
	if sub.WorkLimit != 30 || sub.NodeLimit != 5 || clock != 100 || b.Own != (Effort{Work: 100, LPIterations: 2, Nodes: 1}) {
		t.Errorf("the sub-MIP has %+v at the clock %d, and the outer solve %+v", sub, clock, b.Own)
	}
	if b.Sub(5, 1000).WorkLimit == 0 {
		t.Error("a spent budget gave a sub-MIP no limit")
	}
}

func TestTheFirstErrorStays(t *testing.T) {
	var b Budget
	first := errors.New("first")
	for _, err := range []error{nil, first, errors.New("second"), nil} {
		b.Fail(err)
	}
	if !errors.Is(b.Err(), first) {
		t.Errorf("got %v", b.Err())
	}
}

func TestASubMIPsPanicReachesTheOuterSolve(t *testing.T) {
	var b, sub Budget
	if !sub.Guard(func() {}) || sub.Guard(func() { panic("broken") }) {
		t.Fatal("Guard must report whether the step ended without a panic")
	}
	if b.Guard(func() { b.Charge(&sub) }) || !strings.Contains(b.Err().Error(), "broken") {
		t.Errorf("got %v", b.Err())
	}
}
