package bench

import (
	"context"
	"iter"
	"path/filepath"
	"strconv"
	"sync"
)

// group is the runs of all solvers on one instance with one seed.
type group struct {
	task
	// prepare is called by each run within its job, so that the work takes no core from a timed run.
	prepare func() error
	runs    []Run // by solver
	pending int
}

// schedule yields each group with the index of each solver, in the order in which
// the runs start. A group's runs follow one another, so that they meet the same load.
// Each group starts with the next solver, so that all get each place equally often.
func (b *Bench) schedule(ctx context.Context, scratch string) iter.Seq2[*group, int] {
	return func(yield func(*group, int) bool) {
		solvers := 1 + len(b.Peers)
		for number := range len(b.Instances) * len(b.Seeds) {
			g := &group{runs: make([]Run, solvers), pending: solvers, task: task{
				Settings: &b.Settings, Instance: b.Instances[number/len(b.Seeds)], seed: b.Seeds[number%len(b.Seeds)],
				scratch: filepath.Join(scratch, strconv.Itoa(number)),
			}}
			g.prepare = sync.OnceValue(func() error { return b.prepare(ctx, &g.task) })
			for place := range solvers {
				if ctx.Err() != nil || !yield(g, (number+place)%solvers) {
					return
				}
			}
		}
	}
}
