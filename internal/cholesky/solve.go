package cholesky

import (
	"github.com/whittle/whittle/internal/kernel"
	"github.com/whittle/whittle/internal/unchecked"
)

// Panels up to this wide, or with up to this many entries, are solved column by column without a gathered copy.
const directWidth, directEntries = 2, 96

func (p *panel) direct() bool { return p.width <= directWidth || p.width*p.height <= directEntries }

// Solve overwrites x with (L·D·Lᵀ)⁻¹x.
func (f *Factor) Solve(x []float64) {
	x = x[:len(f.diagonal)]
	f.forward(x)
	for j, d := range f.diagonal {
		x[j] /= d
	}
	f.backward(x)
}

func (f *Factor) forward(x []float64) {
	for s := range f.panels {
		p := &f.panels[s]
		if !p.direct() {
			f.forwardGathered(p, x)
			continue
		}
		rows := f.rowsOf(p)
		for j := range p.width {
			column, pivot := p.values[j*p.height:][:len(rows)], x[p.first+j]
			for k := j + 1; k < len(rows); k++ {
				*unchecked.At(x, rows[k]) -= column[k] * pivot
			}
		}
	}
}

func (f *Factor) backward(x []float64) {
	for s := len(f.panels) - 1; s >= 0; s-- {
		p := &f.panels[s]
		if !p.direct() {
			f.backwardGathered(p, x)
			continue
		}
		rows := f.rowsOf(p)
		for j := p.width - 1; j >= 0; j-- {
			// The nearest rows were solved last, so they are read last.
			column, sum := p.values[j*p.height:][:len(rows)], x[p.first+j]
			for k := len(rows) - 1; k > j; k-- {
				sum -= column[k] * *unchecked.At(x, rows[k])
			}
			x[p.first+j] = sum
		}
	}
}

func (f *Factor) forwardGathered(p *panel, x []float64) {
	rows, block := f.rowsOf(p), f.block(p)
	local := f.gather(rows, x)
	for first := 0; first < p.width; first += stripWidth {
		end := min(first+stripWidth, p.width)
		for j := first; j < end; j++ {
			column, pivot := block.Data[j*p.height:][:end], local[j]
			for i := j + 1; i < len(column); i++ {
				*unchecked.At(local, i) -= column[i] * pivot
			}
		}
		kernel.SubtractProduct(local[end:], block.From(end, first), local[first:end])
	}
	for k, i := range rows {
		*unchecked.At(x, i) = local[k]
	}
}

func (f *Factor) backwardGathered(p *panel, x []float64) {
	block := f.block(p)
	local := f.gather(f.rowsOf(p), x)
	for end := p.width; end > 0; end -= stripWidth {
		first := max(end-stripWidth, 0)
		kernel.SubtractTransposed(local[first:end], block.From(end, first), local[end:])
		for j := end - 2; j >= first; j-- {
			column, sum := block.Data[j*p.height:][:end], local[j]
			for i := end - 1; i > j; i-- {
				sum -= column[i] * *unchecked.At(local, i)
			}
			local[j] = sum
		}
	}
	copy(x[p.first:], local[:p.width])
}

func (f *Factor) gather(rows []int32, x []float64) []float64 {
	local := f.gathered[:len(rows)]
	for k, i := range rows {
		local[k] = *unchecked.At(x, i)
	}
	return local
}
