package prover

import (
	"context"
	"io"
	"slices"

	"github.com/whittle/whittle/mip"
)

// ConflictRows marks the rows that a proof of a model's infeasibility rests on. It returns nil if it finds none within the limits.
func ConflictRows(ctx context.Context, m *mip.Model, options Options) []bool {
	s := newSearch(ctx, m, io.Discard, options)
	s.certificate.tracesSupport = true
	root, err := s.run(ctx)
	if err != nil || !root.absurd {
		return nil
	}
	cited := make([]bool, m.NumRows())
	for i, r := range s.domain.problem.rows {
		cited[i] = slices.ContainsFunc(r.sides[:], func(s *side) bool { return s != nil && root.support.Bit(s.id) == 1 })
	}
	return cited
}
