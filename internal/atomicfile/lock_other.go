//go:build !(linux || darwin || freebsd || netbsd || openbsd || dragonfly)

package atomicfile

import (
	"os"
	"time"
)

// abandonedAfter is how long a file must have gone unwritten where no lock says whether it is in use.
const abandonedAfter = time.Minute

func lock(*os.File) (release func()) { return func() {} }

func removeUnlocked(path string) {
	if info, err := os.Stat(path); err == nil && time.Since(info.ModTime()) > abandonedAfter {
		_ = os.Remove(path)
	}
}
