package cholesky

import (
	"context"
	"errors"
	"testing"

	"github.com/whittle/whittle/internal/halt/halttest"
	"github.com/whittle/whittle/internal/work"
)

func TestEveryPhaseStopsAtAnyPoll(t *testing.T) {
	s := randomSystem(1, 500, 1500, 30, 2)
	stops := map[string]int{}
	for polls, phase := 0, ""; phase != "done"; polls += 1 + polls/32 {
		ctx := halttest.After(polls)
		var err error
		phase, err = s.factorUntil(ctx)
		if stops[phase]++; phase != "done" && !errors.Is(err, context.Canceled) || ctx.Late() > 3 {
			t.Fatalf("after %d polls, in %s: %v, and %d polls more", polls, phase, err, ctx.Late())
		}
	}
	for _, phase := range []string{"ordering", "symbolic", "numeric"} {
		if stops[phase] < 2 {
			t.Errorf("the %s phase stopped at %d polls", phase, stops[phase])
		}
	}
}

// factorUntil returns the phase in which ctx ended.
func (s *system) factorUntil(ctx context.Context) (string, error) {
	plan, err := Analyze(ctx, &s.a, len(s.rhs), new(work.Meter))
	if err != nil {
		return "ordering", err
	}
	n, err := NewNormal(ctx, plan, 1)
	if err != nil {
		return "symbolic", err
	}
	if err := n.Compute(ctx, s.weight, s.diagonal); err != nil {
		return "numeric", err
	}
	return "done", nil
}
