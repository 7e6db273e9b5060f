package cholesky

import "github.com/whittle/whittle/internal/kernel"

// Panels up to this wide are solved column by column, without a gathered copy.
const directWidth = 2

// Solve overwrites x with (L·D·Lᵀ)⁻¹x.
func (f *Factor) Solve(x []float64) {
	for s := range f.panels {
		f.forward(&f.panels[s], x)
	}
	for j, d := range f.diagonal {
		x[j] /= d
	}
	for s := len(f.panels) - 1; s >= 0; s-- {
		f.backward(&f.panels[s], x)
	}
}

func (f *Factor) forward(p *panel, x []float64) {
	rows, block := f.rowsOf(p), f.block(p)
	if p.width <= directWidth {
		for j := range p.width {
			below, pivot := rows[j+1:], x[p.first+j]
			column := block.Data[j*p.height+j+1:][:len(below)]
			for k, i := range below {
				x[i] -= column[k] * pivot
			}
		}
		return
	}
	local := f.gather(rows, x)
	for first := 0; first < p.width; first += stripWidth {
		end := min(first+stripWidth, p.width)
		for j := first; j < end; j++ {
			for i, pivot := j+1, local[j]; i < end; i++ {
				local[i] -= block.Data[i+j*p.height] * pivot
			}
		}
		kernel.SubtractProduct(local[end:], block.From(end, first), local[first:end])
	}
	for k, i := range rows {
		x[i] = local[k]
	}
}

func (f *Factor) backward(p *panel, x []float64) {
	rows, block := f.rowsOf(p), f.block(p)
	if p.width <= directWidth {
		for j := p.width - 1; j >= 0; j-- {
			below, sum := rows[j+1:], 0.0
			column := block.Data[j*p.height+j+1:][:len(below)]
			for k, i := range below {
				sum += column[k] * x[i]
			}
			x[p.first+j] -= sum
		}
		return
	}
	local := f.gather(rows, x)
	for end := p.width; end > 0; end -= stripWidth {
		first := max(end-stripWidth, 0)
		kernel.SubtractTransposed(local[first:end], block.From(end, first), local[end:])
		for j := end - 2; j >= first; j-- {
			sum := 0.0
			for i := j + 1; i < end; i++ {
				sum += block.Data[i+j*p.height] * local[i]
			}
			local[j] -= sum
		}
	}
	copy(x[p.first:], local[:p.width])
}

func (f *Factor) gather(rows []int32, x []float64) []float64 {
	local := f.gathered[:len(rows)]
	for k, i := range rows {
		local[k] = x[i]
	}
	return local
}
