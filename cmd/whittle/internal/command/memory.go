package command

import (
	"math"
	"runtime/debug"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/internal/memory"
)

// megabytes returns the value of a flag in megabytes, in bytes.
func megabytes(c *cli.Context, flag string) int64 {
	return int64(math.Ceil(min(c.Float64(flag)*(1<<20), math.MaxInt64/4)))
}

// maxMemory returns --max-memory in bytes, or else what the machine and its cgroup allow, or 0 if neither is known.
func maxMemory(c *cli.Context) (limit int64) {
	if c.IsSet("max-memory") {
		return megabytes(c, "max-memory")
	}
	for _, source := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup} {
		if bytes, err := source(); err == nil && bytes > 0 && bytes < math.MaxInt64/4 && (limit == 0 || int64(bytes) < limit) {
			limit = int64(bytes)
		}
	}
	return limit
}

// limitHeap has the collector keep garbage within the limit, unless GOMEMLIMIT is lower.
func limitHeap(limit int64) {
	if limit > 0 {
		debug.SetMemoryLimit(min(memory.HeapLimit(limit), debug.SetMemoryLimit(-1)))
	}
}
