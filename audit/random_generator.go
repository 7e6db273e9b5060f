package audit

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/guard"
	"github.com/whittle/whittle/mip"
)

// generatedNodes limits each search on a model from the user's generator, so that
// one hard model does not hold up the rest. Unlike a time limit, it can be repeated.
const generatedNodes = 2000

// generatedSubject is the model that the user's generator makes of a seed.
func generatedSubject(ctx context.Context, seed uint64, options Options) (s *subject, err error) {
	m, err := generate(options.Generate, seed)
	if err != nil {
		return nil, err
	}
	if err := options.canRunOn(m); err != nil {
		return nil, err
	}
	if s = enumerated(ctx, m, false); s == nil {
		limits := bnb.Options{Seed: seed, NodeLimit: generatedNodes}
		within(ctx, referenceShare, func(ctx context.Context) { s = searched(ctx, m, nil, limits) })
	}
	return s, nil
}

// generate returns a valid model whose name ends in its seed, by which a fault can be repeated.
func generate(generator func(uint64) (*mip.Model, error), seed uint64) (m *mip.Model, err error) {
	caught := guard.Catch(func() { m, err = generator(seed) })
	switch {
	case caught != nil:
		return nil, fmt.Errorf("audit: the generator panics: %s", caught.Cause)
	case err != nil:
		return nil, fmt.Errorf("audit: the generator fails: %w", err)
	case m == nil:
		return nil, errors.New("audit: the generator gives no model")
	}
	if err := m.Validate(); err != nil {
		return nil, fmt.Errorf("audit: the generator gives an invalid model: %w", err)
	}
	m = m.Clone() // the generator may reuse its storage
	m.Name = fmt.Sprintf("%s-seed%d", cmp.Or(m.Name, "generated"), seed)
	return m, nil
}
