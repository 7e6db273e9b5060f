//go:build !linux

package main

// preferHugePages has something to ask for only on Linux.
func preferHugePages(string, func() int64) {}
