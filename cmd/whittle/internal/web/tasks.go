package web

import (
	"context"
	"io"
	"net/http"
	"time"

	"github.com/whittle/whittle/cmd/whittle/internal/view"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

// work is a task with its settings, ready to run.
type work struct {
	// settings say in words what was chosen.
	settings []string
	// limit, unless 0, is the time that run gets.
	limit time.Duration
	run   func(ctx context.Context, started time.Time) (outcome, error)
	// live, unless nil, shows the progress while run runs.
	live func(elapsed time.Duration) []view.Section
}

type outcome struct {
	sections []view.Section
	files    []file
	// infeasible lets the page offer the task "why".
	infeasible bool
}

// prepare checks a task's settings.
func prepare(task string, m *mip.Model, f *form) (work, error) {
	prepareTask := map[string]func(*mip.Model, *form) work{
		"presolve": presolveTask, "ordering": orderingTask, "relax": relaxTask, "solve": solveTask, "why": whyTask, "convert": convertTask,
	}[task]
	if prepareTask == nil {
		return work{}, refusef(http.StatusNotFound, "there is no such task")
	}
	ready := prepareTask(m, f)
	if f.err != nil {
		return work{}, refusal{f.err, http.StatusBadRequest}
	}
	ready.settings = f.settings
	return ready, nil
}

func modelFile(label, key string, m *mip.Model, format miplib.Format) file {
	return file{label, key, func(ctx context.Context, w io.Writer) error {
		return miplib.EncodeModel(ctx, w, m, miplib.WriteOptions{Format: format})
	}}
}
