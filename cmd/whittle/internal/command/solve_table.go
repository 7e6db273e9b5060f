package command

import (
	"fmt"
	"math"
	"strings"
	"sync"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/mip"
)

const (
	// With nothing to report, a row follows the last after a quarter of the time so far, within these limits.
	// The longest is below maxSilence, so that a tree's rows come from the search itself, with fresh figures.
	minRowInterval, maxRowInterval, verboseRowInterval = 500 * time.Millisecond, 3500 * time.Millisecond, time.Second
	rowsPerHeading                                     = 40
	rowLayout                                          = "%9v %8v %15s %15s %7s %10v %7s  %s"
)

// progressTable prints a row for each incumbent and event, and now and then another.
type progressTable struct {
	log         *runLog
	started     time.Time
	maxInterval time.Duration

	// mu is there for the heartbeat, which prints from its own goroutine.
	mu     sync.Mutex
	latest bnb.Progress
	next   time.Time
	rows   int
}

func newProgressTable(c *cli.Context, m *mip.Model, started time.Time) *progressTable {
	t := &progressTable{
		log: logOf(c), started: started, maxInterval: maxRowInterval,
		latest: bnb.Progress{Bound: math.NaN(), Objective: math.NaN(), Gap: math.NaN()},
	}
	if c.Bool("verbose") {
		t.maxInterval = verboseRowInterval
	}
	fmt.Fprintln(t.log, sizeOfModel(m))
	t.log.setBeat(t.beat)
	return t
}

func (t *progressTable) show(p bnb.Progress) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.latest = p
	switch {
	case p.Found != nil:
		t.printRow("solution: " + p.Source)
	case p.Event != "" || !time.Now().Before(t.next):
		t.printRow(p.Event)
	}
}

// beat ends a silence with the last figures that the search gave.
func (t *progressTable) beat(running string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.printRow("running " + running)
}

func (t *progressTable) printRow(note string) {
	p, elapsed := &t.latest, time.Since(t.started)
	t.next = time.Now().Add(min(max(elapsed/4, minRowInterval), t.maxInterval))
	if t.rows%rowsPerHeading == 0 {
		fmt.Fprintf(t.log, "\n"+rowLayout+"\n", "nodes", "open", "bound", "incumbent", "gap", "iterations", "time", "event")
	}
	t.rows++
	row := fmt.Sprintf(rowLayout, p.Nodes, p.Open, finite(p.Bound, "%.10g"), finite(p.Objective, "%.10g"), percent(p.Gap),
		p.LPIterations+p.IPMIterations, fmt.Sprintf("%.1fs", elapsed.Seconds()), note)
	fmt.Fprintln(t.log, strings.TrimRight(row, " "))
}
