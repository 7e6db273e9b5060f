package bench

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/whittle/whittle/miplib"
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
	// Flags go to whittle as they are.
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

// Run runs the benchmark. It returns the results so far even with an error.
func (b *Bench) Run(ctx context.Context) (*Results, error) {
	results := &Results{Version: formatVersion, Settings: b.Settings, Solvers: []string{whittle}, Runs: []Run{}}
	for _, peer := range b.Peers {
		results.Solvers = append(results.Solvers, peer.Name)
	}
	var mutex sync.Mutex
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(b.Jobs)
	for _, instance := range b.Instances {
		for _, seed := range b.Seeds {
			group.Go(func() error {
				runs, err := b.runInstance(groupCtx, instance, seed)
				if err != nil {
					return fmt.Errorf("%s: %w", instance.Name, err)
				}
				mutex.Lock()
				defer mutex.Unlock()
				if results.Runs = append(results.Runs, runs...); b.Progress == nil {
					return nil
				}
				return b.Progress(results, runs)
			})
		}
	}
	err := group.Wait()
	if ctx.Err() != nil {
		err = ctx.Err()
	}
	return results, err
}

// task is one instance with one seed.
type task struct {
	*Settings
	Instance
	seed    uint64
	scratch string // a folder of its own

	maximize, hasIntegers bool
}

func (t *task) seedText() string { return strconv.FormatUint(t.seed, 10) }

func (t *task) limitText() string { return strconv.FormatFloat(t.TimeLimit, 'f', -1, 64) }

// runInstance runs every solver on an instance, one after the other.
func (b *Bench) runInstance(ctx context.Context, instance Instance, seed uint64) ([]Run, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	scratch, err := os.MkdirTemp("", "whittle-bench-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	t := &task{Settings: &b.Settings, Instance: instance, seed: seed, scratch: scratch}
	if err := b.prepare(ctx, t); err != nil {
		return nil, err
	}
	runs := []Run{b.runWhittle(ctx, t)}
	for _, peer := range b.Peers {
		runs = append(runs, peer.run(ctx, t))
	}
	return runs, ctx.Err()
}

// prepare learns what judging needs to know of the model, and makes the shuffled copy.
func (b *Bench) prepare(ctx context.Context, t *task) error {
	var stats struct {
		Sense    string `json:"sense"`
		Integers int    `json:"integers"`
	}
	if err := execute(ctx, command{path: b.Judge, args: []string{"stats", "--json", "--quiet", t.Path}}).decode(&stats); err != nil {
		return err
	}
	t.maximize, t.hasIntegers = stats.Sense == "maximize", stats.Integers > 0 && t.Mode != Relax
	if t.Mode == Relax && stats.Integers > 0 && !t.ofRelaxation {
		t.Reference = miplib.Reference{Objective: math.NaN()} // it is the answer to another question
	}
	if !t.Shuffle {
		return nil
	}
	original := t.Path
	t.Path = filepath.Join(t.scratch, "shuffled.mps.gz")
	return execute(ctx, command{path: b.Judge, args: []string{"convert", "--quiet", "--shuffle", t.seedText(), original, t.Path}}).failure()
}
