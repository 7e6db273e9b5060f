package main

import (
	"os"
	"runtime/debug"
	"sync"

	"golang.org/x/sys/unix"
)

const (
	// A smaller file gains less from huge pages than asking for them costs.
	hugePagesFrom = 200 << 10
	// The work on a packed model takes up to this many times its size.
	heapPerFileByte = 256
	minAdvisedHeap  = 128 << 20
	maxAdvisedHeap  = 1 << 30
)

var adviseOnce sync.Once

// preferHugePages asks the kernel to back the heap with huge pages if the model
// at path is large. That spares most page faults and TLB misses, a fifth of the
// time to read and presolve. Many systems give huge pages only on request, and
// Go makes none; so this marks a block, untouched, and hands it back for reuse.
func preferHugePages(path string) {
	info, err := os.Stat(path)
	if err != nil || info.Size() < hugePagesFrom {
		return
	}
	size := min(max(info.Size()*heapPerFileByte, minAdvisedHeap), maxAdvisedHeap)
	if !hasRoomFor(uint64(size)) {
		return
	}
	adviseOnce.Do(func() {
		_ = unix.Madvise(make([]byte, size), unix.MADV_HUGEPAGE) // only advice
		debug.FreeOSMemory()
	})
}

// hasRoomFor reports whether a block of address space is sure to be granted.
func hasRoomFor(size uint64) bool {
	for _, resource := range [...]int{unix.RLIMIT_AS, unix.RLIMIT_DATA} {
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) != nil || limit.Cur != unix.RLIM_INFINITY {
			return false
		}
	}
	var system unix.Sysinfo_t
	return unix.Sysinfo(&system) == nil && uint64(system.Totalram)*uint64(system.Unit) >= 4*size //nolint:unconvert // 32 bits on some systems
}
