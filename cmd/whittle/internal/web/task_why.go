package web

import (
	"context"
	"io"
	"sync"
	"time"

	"github.com/whittle/whittle/cmd/whittle/internal/view"
	"github.com/whittle/whittle/iis"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

// whyLimit is the time limit unless one is given: with integers, each test of a set is a search that may not end.
const whyLimit = time.Minute

// whyTask finds an infeasible set in up to half of the time, and a repair in the rest.
func whyTask(m *mip.Model, f *form) work {
	limit, progress := f.timeLimit(whyLimit), new(whyProgress)
	options := iis.Options{Threads: f.threads, Progress: progress.follow}
	return work{limit: limit, live: progress.sections, run: func(ctx context.Context, started time.Time) (outcome, error) {
		firstHalf, cancel := context.WithTimeout(ctx, limit/2)
		defer cancel()
		found, err := iis.Find(firstHalf, m, options)
		if err != nil {
			return outcome{}, err
		}
		set := view.InfeasibleSet(m, found, time.Since(started))
		done := outcome{sections: []view.Section{set}}
		if found.Status == mip.Optimal {
			return done, nil
		}
		if found.Model != nil {
			done.files = []file{modelFile("Set as LP", "-set.lp", found.Model, miplib.LP)}
		}
		progress.foundSet(set)
		repair, err := iis.Repair(ctx, m, options)
		if err != nil {
			return outcome{}, err
		}
		done.sections = append(done.sections, view.Repair(m, repair))
		if len(repair.Changes) > 0 {
			done.files = append(done.files,
				file{"Repair CSV", "-repair.csv", func(_ context.Context, w io.Writer) error { return view.WriteRepairCSV(w, m, repair) }},
				modelFile("Repaired MPS", "-repaired.mps", repair.Model, miplib.FreeMPS))
		}
		return done, nil
	}}
}

// whyProgress is how far whyTask has come. The set is nil while it is being narrowed.
type whyProgress struct {
	mutex        sync.Mutex
	size, needed int
	set          *view.Section
}

func (p *whyProgress) follow(size, needed int) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.size, p.needed = size, needed
}

func (p *whyProgress) foundSet(set view.Section) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.set = &set
}

func (p *whyProgress) sections(elapsed time.Duration) []view.Section {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.set == nil {
		return []view.Section{view.Narrowing(p.size, p.needed, elapsed)}
	}
	return []view.Section{*p.set, view.Repairing()}
}
