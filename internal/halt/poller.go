package halt

import "context"

// pollWork is the work between two looks at a context: a few milliseconds, at about one unit for each nonzero.
const pollWork = 1 << 20

// Poller looks at a context once in so much counted work, for loops whose steps differ widely in cost.
type Poller struct{ work int64 }

// After adds work to the count and returns the context's error, if it is time to look.
func (p *Poller) After(ctx context.Context, work int) error {
	if p.work += int64(work); p.work < pollWork {
		return nil
	}
	p.work = 0
	return ctx.Err()
}

// Steps runs the steps in order, and returns the context's error as soon as it finds one before a step.
func Steps(ctx context.Context, steps ...func()) error {
	for _, step := range steps {
		if err := ctx.Err(); err != nil {
			return err
		}
		step()
	}
	return nil
}
