//go:build !unix

package bench

import "os"

// peakBytes is 0, for unknown: only Unix reports the peak of a process that has ended.
func peakBytes(*os.ProcessState) int64 { return 0 }
