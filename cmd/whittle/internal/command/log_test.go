package command

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/heartbeat"
)

func TestTheHeartbeatEndsEachSilence(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var screen bytes.Buffer
		log := newRunLog(&screen, nil)
		stop := log.startHeartbeat()
		log.tracker.SetPhase("reading")
		time.Sleep(5 * time.Second)
		fmt.Fprintln(log, "a line")
		log.tracker.SetPhase("root")
		log.tracker.SetStep(heartbeat.Step{Name: "simplex", Iterations: 7, Objective: 1.5})
		time.Sleep(5 * time.Second)
		stop()
		if want := "4.0s  reading\na line\n9.0s  root: simplex, 7 iterations, objective 1.5\n"; screen.String() != want {
			t.Errorf("the log is %q", &screen)
		}
	})
}

func TestUsageAddsUpAndLeavesOutWhatDidNothing(t *testing.T) {
	var table bytes.Buffer
	printUsage(&table, wholeUsage([]bnb.Usage{
		{Name: "root", Calls: 1, Time: time.Second}, {Name: "idle", Calls: 3, Time: 400 * time.Microsecond}, {Name: "quick", Calls: 1, Found: 2},
	}, time.Second, 3*time.Second))
	const want = "calls found seconds reading 1 0 1.000 root 1 0 1.000 quick 1 2 0.000 other 1.000 total 3.000"
	if got := strings.Join(strings.Fields(table.String()), " "); got != want {
		t.Errorf("the table is %s", got)
	}
}
