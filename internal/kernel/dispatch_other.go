//go:build !amd64 || purego

package kernel

func supported() instructions { return portable }

func tile(_ instructions, depth int, a Block, b []float64, c Block, accumulate bool) {
	tileGo(depth, a, b, c, accumulate)
}

func packStrip(_ instructions, depth int, a Block, to []float64) { copyStrip(tileRows, depth, a, to) }

// SubtractProduct takes A·x from y, where A is len(y)×len(x).
func SubtractProduct(y []float64, a Block, x []float64) { subtractProductGo(y, a, x) }

// SubtractTransposed takes Aᵀ·x from y, where A is len(x)×len(y).
func SubtractTransposed(y []float64, a Block, x []float64) { subtractTransposedGo(y, a, x) }
