package lanes

import "math"

// vectorized returns how many of n elements the assembly takes.
func vectorized(n int) int {
	if hasAVX2 {
		return n &^ 3
	}
	return 0
}

// AddScaled adds factor times y to the start of x.
func AddScaled(x []float64, factor float64, y []float64) {
	x = x[:len(y)]
	n := vectorized(len(y))
	if n > 0 {
		addScaledAVX2(&x[0], factor, &y[0], n)
	}
	for i := n; i < len(y); i++ {
		x[i] += factor * y[i]
	}
}

// Dot returns the product of x with the start of y.
func Dot(x, y []float64) float64 {
	y = y[:len(x)]
	sum, n := 0.0, vectorized(len(x))
	if n > 0 {
		sum = dotAVX2(&x[0], &y[0], n)
	}
	for i := n; i < len(x); i++ {
		sum += x[i] * y[i]
	}
	return sum
}

// ArgMax returns the first place of the greatest entry of x, or -1 if none is positive.
func ArgMax(x []float64) int {
	at, greatest, n := -1, 0.0, vectorized(len(x))
	if n > 0 {
		if at = argMaxAVX2(&x[0], n); at >= 0 {
			greatest = x[at]
		}
	}
	for i := n; i < len(x); i++ {
		if x[i] > greatest {
			at, greatest = i, x[i]
		}
	}
	return at
}

// Nonzeros lists the places where x exceeds tiny in magnitude, in the storage
// of index, which must have room for all of x.
func Nonzeros(index []int32, x []float64, tiny float64) []int32 {
	index = index[:len(x)]
	count, n := 0, vectorized(len(x))
	if n > 0 {
		count = nonzerosAVX2(&index[0], &x[0], tiny, n)
	}
	for i := n; i < len(x); i++ {
		index[count] = int32(i)
		if math.Abs(x[i]) > tiny {
			count++
		}
	}
	return index[:count]
}

// Gather sets out[i] to x[from[i]]·scale[i], or to zero if that is at most tiny
// in magnitude, and lists the nonzeros as Nonzeros does. The caller guarantees
// that from holds places of x.
func Gather(index []int32, out, x []float64, from []int32, scale []float64, tiny float64) []int32 {
	index, out, scale = index[:len(from)], out[:len(from)], scale[:len(from)]
	count, n := 0, vectorized(len(from))
	if n > 0 {
		count = gatherAVX2(&index[0], &out[0], &x[0], &from[0], &scale[0], tiny, n)
	}
	for i := n; i < len(from); i++ {
		index[count], out[i] = int32(i), 0
		if v := x[from[i]] * scale[i]; math.Abs(v) > tiny {
			out[i] = v
			count++
		}
	}
	return index[:count]
}
