package lanes

import "github.com/whittle/whittle/internal/reuse"

const (
	// Width is the number of neighbouring places in a chunk.
	Width = 8
	// ChunkWork is the cost of a chunk in units of one indexed entry.
	ChunkWork = 2
	// minFill is the mean number of entries in a chunk that repays building it and the memory it takes.
	minFill = 3
	// minChunked is the length below which a line cannot repay a call.
	minChunked = 8
)

// Padded rounds n up to whole chunks. The dense vectors that Chunks work on need that capacity.
func Padded(n int) int { return (n + Width - 1) &^ (Width - 1) }

// Chunks stores sparse lines as aligned runs of Width values, zeros included,
// which suits lines whose entries cluster. The zero Chunks is empty.
type Chunks struct {
	at    []int32 // the first place of each chunk
	value []float64
	owner []int32 // by run of places, one more than its chunk in the line being added; else zero
}

// Span is the chunks of one line. It is empty for a line not worth storing.
type Span struct{ from, to int32 }

// Len returns the number of chunks.
func (s Span) Len() int { return int(s.to - s.from) }

// Len returns the number of chunks of all lines.
func (c *Chunks) Len() int { return len(c.at) }

// Truncate removes the lines added since Len was n.
func (c *Chunks) Truncate(n int) { c.at, c.value = c.at[:n], c.value[:n*Width] }

// Add stores a line, whose places are below limit, if its entries cluster enough.
func (c *Chunks) Add(index []int32, value []float64, limit int) Span {
	first := len(c.at)
	if len(index) < minChunked {
		return Span{int32(first), int32(first)}
	}
	if runs := limit/Width + 1; len(c.owner) < runs {
		c.owner = make([]int32, 2*runs)
	}
	at, owner, count := reuse.Resized(c.at, first+len(index)), c.owner, int32(first)
	for _, i := range index {
		if run := uint32(i) / Width; owner[run] == 0 {
			at[count] = int32(run * Width)
			count++
			owner[run] = count
		}
	}
	c.at = at[:first]
	if added := int(count) - first; added*minFill <= len(index) {
		c.at, c.value = at[:count], reuse.Resized(c.value, int(count)*Width)
		clear(c.value[first*Width:])
		for p, i := range index {
			c.value[uint32(owner[uint32(i)/Width]-1)*Width+uint32(i)%Width] = value[p]
		}
	}
	for _, place := range at[first:count] {
		owner[place/Width] = 0
	}
	return Span{int32(first), int32(len(c.at))}
}

// AddTo adds factor times a line that is not empty to x.
func (c *Chunks) AddTo(x []float64, factor float64, line Span) {
	if hasAVX2 {
		addChunksAVX2(&x[0], factor, &c.at[line.from], &c.value[line.from*Width], line.Len())
		return
	}
	for k := line.from; k < line.to; k++ {
		to, v := (*[Width]float64)(x[c.at[k]:cap(x)]), (*[Width]float64)(c.value[k*Width:])
		to[0], to[1], to[2], to[3] = to[0]+factor*v[0], to[1]+factor*v[1], to[2]+factor*v[2], to[3]+factor*v[3]
		to[4], to[5], to[6], to[7] = to[4]+factor*v[4], to[5]+factor*v[5], to[6]+factor*v[6], to[7]+factor*v[7]
	}
}

// Dot returns the product of x with a line that is not empty.
func (c *Chunks) Dot(x []float64, line Span) float64 {
	if hasAVX2 {
		return dotChunksAVX2(&x[0], &c.at[line.from], &c.value[line.from*Width], line.Len())
	}
	sum := 0.0
	for k := line.from; k < line.to; k++ {
		u, v := (*[Width]float64)(x[c.at[k]:cap(x)]), (*[Width]float64)(c.value[k*Width:])
		sum += (u[0]*v[0] + u[1]*v[1] + u[2]*v[2] + u[3]*v[3]) + (u[4]*v[4] + u[5]*v[5] + u[6]*v[6] + u[7]*v[7])
	}
	return sum
}
