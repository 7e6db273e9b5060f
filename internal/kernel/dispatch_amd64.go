//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

func supported() instructions {
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasFMA:
		return portable
	case cpu.X86.HasAVX512F:
		return avx512
	default:
		return avx2
	}
}

// The assembly checks no bounds, so each caller first touches the last entry.

func tile(set instructions, depth int, a Block, b []float64, c Block, accumulate bool) {
	_, _, _ = a.Data[(depth-1)*a.Stride+tileRows-1], b[depth*tileCols-1], c.Data[(tileCols-1)*c.Stride+tileRows-1]
	switch set {
	case avx512:
		tileAVX512(depth, &a.Data[0], a.Stride, &b[0], &c.Data[0], c.Stride, accumulate)
	case avx2:
		for i := 0; i < tileRows; i += tileRows / 2 {
			for j := 0; j < tileCols; j += tileCols / 2 {
				quarterTileAVX2(depth, &a.Data[i], a.Stride, &b[j], &c.Data[i+j*c.Stride], c.Stride, accumulate)
			}
		}
	default:
		tileGo(depth, a, b, c, accumulate)
	}
}

func packStrip(set instructions, depth int, a Block, to []float64) {
	if set == portable {
		copyStrip(tileRows, depth, a, to)
		return
	}
	_, _ = a.Data[(depth-1)*a.Stride+tileRows-1], to[depth*tileRows-1]
	packStripAVX2(depth, &a.Data[0], a.Stride, &to[0])
}

// SubtractProduct takes A·x from y, where A is len(y)×len(x).
func SubtractProduct(y []float64, a Block, x []float64) {
	if len(y) == 0 || len(x) == 0 || supported() == portable {
		subtractProductGo(y, a, x)
		return
	}
	_ = a.Data[(len(x)-1)*a.Stride+len(y)-1]
	subtractProductAVX2(len(y), len(x), &a.Data[0], a.Stride, &x[0], &y[0])
}

// SubtractTransposed takes Aᵀ·x from y, where A is len(x)×len(y).
func SubtractTransposed(y []float64, a Block, x []float64) {
	if len(y) == 0 || len(x) == 0 {
		return
	}
	if supported() == portable {
		subtractTransposedGo(y, a, x)
		return
	}
	_ = a.Data[(len(y)-1)*a.Stride+len(x)-1]
	subtractTransposedAVX2(len(x), len(y), &a.Data[0], a.Stride, &x[0], &y[0])
}

//go:noescape
func tileAVX512(depth int, a *float64, aStride int, b, c *float64, cStride int, accumulate bool)

//go:noescape
func quarterTileAVX2(depth int, a *float64, aStride int, b, c *float64, cStride int, accumulate bool)

//go:noescape
func packStripAVX2(depth int, a *float64, stride int, to *float64)

//go:noescape
func subtractProductAVX2(rows, cols int, a *float64, stride int, x, y *float64)

//go:noescape
func subtractTransposedAVX2(rows, cols int, a *float64, stride int, x, y *float64)
