package command

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

// Go lets garbage grow as large as the live heap. But a solver's heap is mostly numbers, and a collection
// costs only what holds pointers. So garbage may reach the size of that part, or leastGarbage, within these percentages.
const leastGarbage, leastPercent, mostPercent = 16 << 20, 12, 100

var garbageOnce sync.Once

// limitGarbage sets the collector's pace after each collection from now on, unless GOGC does.
func limitGarbage() {
	if os.Getenv("GOGC") == "" {
		garbageOnce.Do(paceCollector)
	}
}

func paceCollector() {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}}
	metrics.Read(samples)
	debug.SetGCPercent(garbagePercent(samples[0].Value.Uint64(), samples[1].Value.Uint64()))
	// The next collection finds this object dead.
	runtime.AddCleanup(new(*byte), func(again func()) { again() }, paceCollector)
}

func garbagePercent(live, scanned uint64) int {
	return int(min(max(100*max(scanned, leastGarbage)/max(live, 1), leastPercent), mostPercent))
}
