package kernel

// Block is a view of a dense matrix: entry (i, j) is Data[i+j*Stride].
type Block struct {
	Data   []float64
	Stride int
}

// From returns the view that starts at entry (i, j).
func (b Block) From(i, j int) Block { return Block{b.Data[i+j*b.Stride:], b.Stride} }

// instructions names a family of kernels. A processor that runs one runs all before it.
type instructions int

const (
	portable instructions = iota
	avx2
	avx512
)

// A tile is the block of a product that one call keeps in registers.
const (
	tileRows = 24
	tileCols = 8
)

// tileGo sets c to -a·bᵀ, or adds that if accumulate is set. Here a has depth
// columns of tileRows entries, and b is packed: depth groups of tileCols.
func tileGo(depth int, a Block, b []float64, c Block, accumulate bool) {
	if !accumulate {
		for j := range tileCols {
			clear(c.Data[j*c.Stride:][:tileRows])
		}
	}
	for j := 0; j < tileCols; j += 2 {
		for i := 0; i < tileRows; i += 4 {
			var s0, s1, s2, s3, t0, t1, t2, t3 float64
			for k := range depth {
				x, y := (*[4]float64)(a.Data[i+k*a.Stride:]), (*[2]float64)(b[j+k*tileCols:])
				s0, s1, s2, s3 = s0+x[0]*y[0], s1+x[1]*y[0], s2+x[2]*y[0], s3+x[3]*y[0]
				t0, t1, t2, t3 = t0+x[0]*y[1], t1+x[1]*y[1], t2+x[2]*y[1], t3+x[3]*y[1]
			}
			s, t := (*[4]float64)(c.Data[i+j*c.Stride:]), (*[4]float64)(c.Data[i+(j+1)*c.Stride:])
			s[0], s[1], s[2], s[3] = s[0]-s0, s[1]-s1, s[2]-s2, s[3]-s3
			t[0], t[1], t[2], t[3] = t[0]-t0, t[1]-t1, t[2]-t2, t[3]-t3
		}
	}
}

func subtractProductGo(y []float64, a Block, x []float64) {
	for j, factor := range x {
		for i, entry := range a.Data[j*a.Stride:][:len(y)] {
			y[i] -= factor * entry
		}
	}
}

func subtractTransposedGo(y []float64, a Block, x []float64) {
	for j := range y {
		sum := 0.0
		for i, entry := range a.Data[j*a.Stride:][:len(x)] {
			sum += entry * x[i]
		}
		y[j] -= sum
	}
}
