//go:build !purego

package lanes

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasFMA && cpu.X86.HasPOPCNT

// In all of these n is positive, and but for chunks a multiple of four.

//go:noescape
func addScaledAVX2(x *float64, factor float64, y *float64, n int)

//go:noescape
func dotAVX2(x, y *float64, n int) float64

//go:noescape
func argMaxAVX2(x *float64, n int) int

//go:noescape
func nonzerosAVX2(index *int32, x *float64, tiny float64, n int) int

//go:noescape
func gatherAVX2(index *int32, out, x *float64, from *int32, scale *float64, tiny float64, n int) int

//go:noescape
func ratioMaskAVX2(f *RatioFilter, row, direction, reducedCost *float64, n int) uint64

//go:noescape
func rowStepAVX2(s *RowStep, n int)

//go:noescape
func addChunksAVX2(x *float64, factor float64, at *int32, value *float64, n int)

//go:noescape
func dotChunksAVX2(x *float64, at *int32, value *float64, n int) float64
