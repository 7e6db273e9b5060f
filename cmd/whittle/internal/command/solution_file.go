package command

import (
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/atomicfile"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

const (
	// After a write, a solutionFile rests restFactor times as long, and at most longestRest.
	restFactor  = 20
	longestRest = time.Second
)

// solutionFile brings --solution up to date as the incumbent improves, so that a
// killed run leaves its best solution. It writes beside the search, which thus
// neither waits for the disk nor, in a long step, keeps a solution from it.
type solutionFile struct {
	path          string
	model         *mip.Model
	latest        chan *mip.Solution // holds the one solution that waits
	unwritten     *mip.Solution      // the last one taken from latest, if its write failed
	stop, stopped chan struct{}
}

// followSolution returns the file of --solution, if any. Its caller must call finish.
func followSolution(path string, model *mip.Model) *solutionFile {
	f := &solutionFile{
		path: path, model: model,
		latest: make(chan *mip.Solution, 1), stop: make(chan struct{}), stopped: make(chan struct{}),
	}
	go func() {
		defer close(f.stopped)
		// A stream cannot take back what it was given, so it gets only the last solution.
		if f.path != "" && !atomicfile.IsStream(f.path) {
			f.keep()
		}
	}()
	return f
}

func (f *solutionFile) keep() {
	for {
		var rest time.Duration
		select {
		case <-f.stop:
			return
		case solution := <-f.latest:
			started := time.Now()
			f.unwritten = nil
			if miplib.WriteSolution(f.path, f.model, solution) != nil {
				f.unwritten = solution // finish tries again, and reports a lasting fault
			}
			rest = min(restFactor*time.Since(started), longestRest)
		}
		select {
		case <-f.stop:
			return
		case <-time.After(rest):
		}
	}
}

// follow takes a new incumbent, or nil. It never blocks.
func (f *solutionFile) follow(found *mip.Solution) {
	if found == nil || f.path == "" {
		return
	}
	select {
	case <-f.latest:
	default:
	}
	f.latest <- &mip.Solution{Objective: found.Objective, Values: slices.Clone(found.Values)}
}

// finish writes the result. If the search failed and there is none, it writes the last incumbent, unless that is done.
func (f *solutionFile) finish(c *cli.Context, result *bnb.Result) error {
	close(f.stop)
	<-f.stopped
	switch {
	case f.path == "":
		return nil
	case result == nil && len(f.latest) > 0:
		return miplib.WriteSolution(f.path, f.model, <-f.latest)
	case result == nil && f.unwritten != nil:
		return miplib.WriteSolution(f.path, f.model, f.unwritten)
	case result == nil:
		return nil
	case result.Solution == nil && result.Status != mip.Infeasible:
		warnf(c, "%s holds no result: the status is %v, with no solution", f.path, result.Status)
		return nil
	}
	return miplib.WriteSolution(f.path, f.model, result.Solution)
}
