//go:build !linux

package command

// preferHugePages has something to ask for only on Linux.
func preferHugePages(string, func() int64) {}
