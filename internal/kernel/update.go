package kernel

import (
	"gonum.org/v1/gonum/floats"

	"github.com/whittle/whittle/internal/unchecked"
)

const (
	// MaxDepth and maxCols bound the packed copy of the right factor, which
	// stays in the second-level cache while a strip of the left stays in the first.
	MaxDepth = 128
	maxCols  = 512
	// A strip of the left factor is packed if more columns than this reuse it.
	packAbove = 4 * tileCols
)

// Product describes A·D·Bᵀ, where A is Rows×Depth, B is Cols×Depth and D is diagonal.
type Product struct {
	Rows, Cols int
	A, B       Block
	D          []float64 // its length is the depth
	// Lower says that entries above the diagonal are not wanted: the places
	// they would go to may or may not be changed.
	Lower bool
}

// Updater subtracts products from matrices. It owns the packing buffers, so
// each goroutine needs its own.
type Updater struct {
	set   instructions
	right []float64
	left  [tileRows * MaxDepth]float64
	tile  [tileRows * tileCols]float64
}

// NewUpdater returns an Updater that uses the best kernels of this processor.
func NewUpdater() *Updater { return &Updater{set: supported()} }

// Reserve allocates now all that products of up to this size need.
func (u *Updater) Reserve(cols, depth int) {
	if size := (min(cols, maxCols) + tileCols) * min(depth, MaxDepth); size > len(u.right) {
		u.right = make([]float64, size)
	}
}

// Subtract takes the product from c. If rows and cols are not nil, entry (i, j)
// of the product goes to entry (rows[i], cols[j]) of c; both must ascend.
func (u *Updater) Subtract(c Block, rows, cols []int32, p *Product) {
	u.Reserve(p.Cols, len(p.D))
	for k := 0; k < len(p.D); k += MaxDepth {
		d := p.D[k:min(k+MaxDepth, len(p.D))]
		for first := 0; first < p.Cols; first += maxCols {
			end := min(first+maxCols, p.Cols)
			u.packRight(p.B.From(first, k), end-first, d)
			for i := 0; i < p.Rows; i += tileRows {
				height, last := min(tileRows, p.Rows-i), end
				if p.Lower {
					last = min(end, i+height)
				}
				a := u.strip(p.A.From(i, k), height, len(d), last-first)
				for j := first; j < last; j += tileCols {
					b := u.right[(j-first)*len(d):][:tileCols*len(d)]
					u.subtractTile(c, rows, cols, span{i, height}, span{j, min(tileCols, end-j)}, a, b)
				}
			}
		}
	}
}

type span struct{ first, count int }

// place returns where a span starts under an index list, and whether it stays in one piece.
func (s span) place(index []int32) (first int, contiguous bool) {
	if index == nil {
		return s.first, true
	}
	return int(index[s.first]), int(index[s.first+s.count-1]-index[s.first]) == s.count-1
}

func (u *Updater) subtractTile(c Block, rows, cols []int32, i, j span, a Block, b []float64) {
	depth := len(b) / tileCols
	top, rowsTogether := i.place(rows)
	left, colsTogether := j.place(cols)
	if rowsTogether && colsTogether && i.count == tileRows && j.count == tileCols {
		tile(u.set, depth, a, b, c.From(top, left), true)
		return
	}
	tile(u.set, depth, a, b, Block{u.tile[:], tileRows}, false)
	var offsets [tileRows]int32
	if rows != nil {
		copy(offsets[:], rows[i.first:][:i.count])
	}
	for t := range j.count {
		col := left + t
		if cols != nil {
			col = int(cols[j.first+t])
		}
		to, from := c.Data[col*c.Stride:], u.tile[t*tileRows:][:i.count]
		if rowsTogether {
			floats.Add(to[top:][:len(from)], from)
			continue
		}
		_ = to[offsets[i.count-1]] // the rows ascend
		for r, x := range from {
			*unchecked.At(to, offsets[r]) += x
		}
	}
}

// packRight stores B·D in groups of tileCols rows, the last padded with zeros.
func (u *Updater) packRight(b Block, count int, d []float64) {
	to := u.right
	for j := 0; j < count; j += tileCols {
		for k, scale := range d {
			group, from := (*[tileCols]float64)(to), b.Data[j+k*b.Stride:]
			to = to[tileCols:]
			if count-j >= tileCols {
				x := (*[tileCols]float64)(from)
				group[0], group[1], group[2], group[3] = scale*x[0], scale*x[1], scale*x[2], scale*x[3]
				group[4], group[5], group[6], group[7] = scale*x[4], scale*x[5], scale*x[6], scale*x[7]
				continue
			}
			*group = [tileCols]float64{}
			for t, x := range from[:count-j] {
				group[t] = scale * x
			}
		}
	}
}

// strip returns tileRows rows that start with the first height rows of a. The
// others hold any numbers: their results are thrown away.
func (u *Updater) strip(a Block, height, depth, cols int) Block {
	whole := (depth-1)*a.Stride+tileRows <= len(a.Data)
	switch {
	case whole && cols <= packAbove:
		return a
	case whole:
		packStrip(u.set, depth, a, u.left[:])
	default:
		copyStrip(height, depth, a, u.left[:])
	}
	return Block{u.left[:], tileRows}
}

func copyStrip(height, depth int, a Block, to []float64) {
	for k := range depth {
		copy(to[k*tileRows:], a.Data[k*a.Stride:][:height])
	}
}
