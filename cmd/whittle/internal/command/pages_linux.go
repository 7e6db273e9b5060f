package command

import (
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"sync"

	"golang.org/x/sys/unix"
)

const (
	// A smaller file gains less from huge pages than asking for them costs.
	hugePagesFromText, hugePagesFromPacked = 160 << 10, 20 << 10
	// The work on a packed model takes up to this many times its size.
	heapPerFileByte = 256
	minAdvisedHeap  = 128 << 20
	maxAdvisedHeap  = 1 << 30
	// headroomSize spares a middling model nearly all collections. It pays only with
	// huge pages: a fresh small page costs more than collecting an old one.
	headroomSize = 16 << 20
)

var (
	adviseOnce sync.Once
	// headroom counts as live, and so puts off each collection by its size. Nothing touches it.
	headroom []byte //nolint:unused // It is there to be kept.
)

// preferHugePages asks the kernel to back the heap with huge pages if the model
// at path is large. That spares most page faults and TLB misses, up to half the
// time to presolve. Many systems give huge pages only on request, and
// Go makes none; so this marks a block, untouched, and hands it back for reuse.
func preferHugePages(path string, memoryLimit func() int64) {
	info, err := os.Stat(path)
	if err != nil || info.Size() < hugePagesFrom(path) {
		return
	}
	size := min(max(info.Size()*heapPerFileByte, minAdvisedHeap), maxAdvisedHeap)
	// A huge page is resident as a whole, so the block must be well within the limit.
	if limit := memoryLimit(); limit > 0 && size > limit/4 || !canMap() {
		return
	}
	adviseOnce.Do(func() {
		percent := debug.SetGCPercent(-1) // or these blocks would start a collection of their own
		defer debug.SetGCPercent(percent)
		headroom = make([]byte, headroomSize)
		_ = unix.Madvise(make([]byte, size), unix.MADV_HUGEPAGE) // only advice
		debug.FreeOSMemory()
	})
}

func hugePagesFrom(path string) int64 {
	if kind := strings.ToLower(filepath.Ext(path)); kind == ".mps" || kind == ".lp" {
		return hugePagesFromText
	}
	return hugePagesFromPacked
}

// canMap reports whether a block of address space is sure to be granted.
func canMap() bool {
	for _, resource := range [...]int{unix.RLIMIT_AS, unix.RLIMIT_DATA} {
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) != nil || limit.Cur != unix.RLIM_INFINITY {
			return false
		}
	}
	return true
}
