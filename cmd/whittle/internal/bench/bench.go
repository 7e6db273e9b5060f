package bench

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"sync"

	"golang.org/x/sync/errgroup"
)

// Mode is the job that is measured. It is also the name of whittle's command for it.
type Mode string

// The modes.
const (
	Solve    Mode = "solve"
	Relax    Mode = "relax"
	Presolve Mode = "presolve"
)

// Settings says how each run is made. It is saved with the results.
type Settings struct {
	Mode      Mode     `json:"mode"`
	TimeLimit float64  `json:"time_limit"` // in seconds
	Threads   int      `json:"threads"`
	Jobs      int      `json:"jobs"` // runs at a time
	Seeds     []uint64 `json:"seeds"`
	// Shuffle gives each seed its own order of rows and columns.
	Shuffle bool `json:"shuffle"`
	// Flags go to the whittle under test as they are.
	Flags []string `json:"flags"`
}

// Bench is a benchmark that is ready to run.
type Bench struct {
	Settings
	Instances []Instance
	// Binary is the whittle that is measured, and Judge the one that reads, shuffles and checks.
	Binary, Judge string
	Peers         []Peer
	// Progress, if not nil, is called as each instance ends with one seed, with
	// the results so far and that instance's runs. Its error ends the benchmark.
	Progress func(results *Results, latest []Run) error
}

// solvers returns the one under test, and then the peers.
func (b *Bench) solvers() []Peer {
	return append([]Peer{{Name: whittle, program: b.Binary, isWhittle: true, flags: b.Flags}}, b.Peers...)
}

// Run runs the benchmark. It returns the results so far even with an error.
func (b *Bench) Run(ctx context.Context) (*Results, error) {
	results, solvers := &Results{Version: formatVersion, Settings: b.Settings, Runs: []Run{}}, b.solvers()
	for _, solver := range solvers {
		results.Solvers = append(results.Solvers, solver.Name)
	}
	scratch, err := os.MkdirTemp("", "whittle-bench-")
	if err != nil {
		return results, err
	}
	defer os.RemoveAll(scratch)

	var mutex sync.Mutex // guards results, and each group's runs
	jobs, jobsCtx := errgroup.WithContext(ctx)
	jobs.SetLimit(b.Jobs)
	for g, solver := range b.schedule(jobsCtx, scratch) {
		jobs.Go(func() error {
			run, err := b.runSolver(jobsCtx, g, &solvers[solver])
			if err != nil {
				return fmt.Errorf("%s: %w", g.Name, err)
			}
			mutex.Lock()
			defer mutex.Unlock()
			g.runs[solver] = run
			if g.pending--; g.pending > 0 {
				return nil
			}
			return b.finish(g, results)
		})
	}
	err = jobs.Wait()
	return results, cmp.Or(ctx.Err(), err)
}

// runSolver makes one run of a group, in a folder of its own.
func (b *Bench) runSolver(ctx context.Context, g *group, solver *Peer) (run Run, err error) {
	if err := g.prepare(); err != nil {
		return run, err
	}
	t := g.task
	t.flags = solver.flags
	if t.scratch, err = os.MkdirTemp(g.scratch, ""); err != nil {
		return run, err
	}
	var logged Trajectory
	if solver.isWhittle {
		run, logged = b.runWhittle(ctx, solver, &t)
	} else {
		run, logged = solver.run(ctx, &t)
	}
	if t.Mode == Solve {
		run.Reference = t.reference()
		run.setTrajectory(logged)
	}
	return run, ctx.Err()
}

// finish adds a group whose runs have all ended to the results.
func (b *Bench) finish(g *group, results *Results) error {
	_ = os.RemoveAll(g.scratch) // What is left goes when the benchmark ends.
	results.Runs = append(results.Runs, g.runs...)
	results.measureGaps()
	if b.Progress == nil {
		return nil
	}
	return b.Progress(results, results.Runs[len(results.Runs)-len(g.runs):])
}
