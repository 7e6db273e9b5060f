//go:build linux || darwin || freebsd || netbsd || openbsd || dragonfly

package atomicfile

import (
	"os"
	"syscall"
)

// lock takes the file's lock through a second descriptor, so that it outlasts
// Close. On a file system without locks it takes none, and nor can removeUnlocked.
func lock(file *os.File) (release func()) {
	again, err := os.Open(file.Name())
	if err != nil {
		return func() {}
	}
	_ = syscall.Flock(int(again.Fd()), syscall.LOCK_SH)
	return func() { _ = again.Close() }
}

func removeUnlocked(path string) {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return
	}
	if syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB) == nil {
		_ = os.Remove(path)
	}
	_ = file.Close()
}
