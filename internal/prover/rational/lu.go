package rational

import (
	"context"
	"math"
	"math/big"
)

// pivot is one step of Gaussian elimination.
type pivot struct {
	row, position int32
	value         *big.Rat
	// rest is the pivot row at the later positions, and multiples says how much of it each later row has lost.
	rest, multiples []Entry
}

// factor is a basis after elimination.
type factor struct{ pivots []pivot }

// elimination is the part of a basis that has no pivot yet.
type elimination struct {
	rows    []map[int32]*big.Rat // nil once eliminated
	columns []map[int32]bool     // likewise
}

// factorize eliminates a square matrix, given by columns. If that is singular, the factor has fewer pivots than rows.
func factorize(ctx context.Context, columns [][]Entry) (*factor, error) {
	e := elimination{make([]map[int32]*big.Rat, len(columns)), make([]map[int32]bool, len(columns))}
	for k := range columns {
		e.rows[k], e.columns[k] = map[int32]*big.Rat{}, map[int32]bool{}
	}
	for position, column := range columns {
		for _, entry := range column {
			e.rows[entry.Index][int32(position)], e.columns[position][entry.Index] = entry.Value, true
		}
	}
	f := &factor{}
	for position, column := range e.columns {
		if len(column) == 1 { // most are logicals, and need no search
			f.pivots = append(f.pivots, e.eliminate(ctx, e.shortestRow(int32(position)), int32(position)))
		}
	}
	for ctx.Err() == nil {
		row, position := e.choose()
		if row < 0 {
			return f, nil
		}
		f.pivots = append(f.pivots, e.eliminate(ctx, row, position))
	}
	return nil, ctx.Err()
}

// choose returns the pivot of the shortest column or the shortest row that makes less fill, or -1. No size matters, as nothing is rounded.
func (e *elimination) choose() (row, position int32) {
	position, row = shortest(e.columns), shortest(e.rows)
	if position < 0 {
		return -1, -1
	}
	inColumn, inRow := e.shortestRow(position), int32(-1)
	for k := range e.rows[row] {
		if inRow < 0 || len(e.columns[k]) < len(e.columns[inRow]) || len(e.columns[k]) == len(e.columns[inRow]) && k < inRow {
			inRow = k
		}
	}
	if (len(e.rows[row])-1)*(len(e.columns[inRow])-1) < (len(e.rows[inColumn])-1)*(len(e.columns[position])-1) {
		return row, inRow
	}
	return inColumn, position
}

func shortest[V any](lines []map[int32]V) int32 {
	best, least := int32(-1), math.MaxInt
	for k := 0; k < len(lines) && least > 1; k++ {
		if length := len(lines[k]); length > 0 && length < least {
			best, least = int32(k), length
		}
	}
	return best
}

func (e *elimination) shortestRow(position int32) int32 {
	best := int32(-1)
	for i := range e.columns[position] {
		if best < 0 || len(e.rows[i]) < len(e.rows[best]) || len(e.rows[i]) == len(e.rows[best]) && i < best {
			best = i
		}
	}
	return best
}

// eliminate leaves the work half done if ctx ends.
func (e *elimination) eliminate(ctx context.Context, row, position int32) pivot {
	p := pivot{row: row, position: position, value: e.rows[row][position]}
	for k, value := range e.rows[row] {
		delete(e.columns[k], row)
		if k != position {
			p.rest = append(p.rest, Entry{k, value})
		}
	}
	for i := range e.columns[position] {
		if ctx.Err() != nil {
			break
		}
		multiple := new(big.Rat).Quo(e.rows[i][position], p.value)
		p.multiples = append(p.multiples, Entry{i, multiple})
		delete(e.rows[i], position)
		for _, entry := range p.rest {
			if value := minusProduct(e.rows[i][entry.Index], multiple, entry.Value); value != nil {
				e.rows[i][entry.Index], e.columns[entry.Index][i] = value, true
			} else {
				delete(e.rows[i], entry.Index)
				delete(e.columns[entry.Index], i)
			}
		}
	}
	e.rows[row], e.columns[position] = nil, nil
	return p
}

// minusProduct returns a − b·c. Here and in the vectors below, nil stands for 0, and no number is changed in place.
func minusProduct(a, b, c *big.Rat) *big.Rat {
	if b == nil || c == nil {
		return a
	}
	result := new(big.Rat).Mul(b, c)
	if a == nil {
		result.Neg(result)
	} else {
		result.Sub(a, result)
	}
	if result.Sign() == 0 {
		return nil
	}
	return result
}

func quotient(a, b *big.Rat) *big.Rat {
	if a == nil {
		return nil
	}
	return new(big.Rat).Quo(a, b)
}

// solve returns x with Bx = b, by position. It uses b up, and gives no true result if ctx ends.
func (f *factor) solve(ctx context.Context, b []*big.Rat) []*big.Rat {
	for k := 0; k < len(f.pivots) && ctx.Err() == nil; k++ {
		for _, entry := range f.pivots[k].multiples {
			b[entry.Index] = minusProduct(b[entry.Index], entry.Value, b[f.pivots[k].row])
		}
	}
	x := make([]*big.Rat, len(b))
	for k := len(f.pivots) - 1; k >= 0 && ctx.Err() == nil; k-- {
		p := &f.pivots[k]
		for _, entry := range p.rest {
			b[p.row] = minusProduct(b[p.row], entry.Value, x[entry.Index])
		}
		x[p.position] = quotient(b[p.row], p.value)
	}
	return x
}

// solveTransposed is solve for yᵀB = c, with y by row.
func (f *factor) solveTransposed(ctx context.Context, c []*big.Rat) []*big.Rat {
	y := make([]*big.Rat, len(c))
	for k := 0; k < len(f.pivots) && ctx.Err() == nil; k++ {
		p := &f.pivots[k]
		y[p.row] = quotient(c[p.position], p.value)
		for _, entry := range p.rest {
			c[entry.Index] = minusProduct(c[entry.Index], entry.Value, y[p.row])
		}
	}
	for k := len(f.pivots) - 1; k >= 0 && ctx.Err() == nil; k-- {
		p := &f.pivots[k]
		for _, entry := range p.multiples {
			y[p.row] = minusProduct(y[p.row], entry.Value, y[entry.Index])
		}
	}
	return y
}
