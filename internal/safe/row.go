package safe

import "math"

// Row is an inequality Σ Coef(j)·x[j] ≤ Side, built as a sum of others.
type Row struct {
	// Index lists the columns that have had a term since the last Clear. Some may have cancelled.
	Index []int32
	Side  Sum
	coefs []Sum
}

// NewRow returns 0 ≤ 0 over so many columns.
func NewRow(columns int) *Row { return &Row{coefs: make([]Sum, columns)} }

// Coef returns the coefficient of column j.
func (r *Row) Coef(j int32) Sum { return r.coefs[j] }

// Add adds a·b to the coefficient of column j.
func (r *Row) Add(j int32, a, b float64) {
	if product, lost := twoProduct(a, b); product != 0 {
		r.list(j).addPair(product, lost)
	}
}

// AddScaled adds factor·t to the coefficient of column j.
func (r *Row) AddScaled(j int32, t Sum, factor float64) {
	if size := t.size * math.Abs(factor); size != 0 {
		if factor == 1 && r.coefs[j].size == 0 {
			r.Index, r.coefs[j] = append(r.Index, j), t
			return
		}
		coef := r.list(j)
		size += coef.size
		coef.AddScaled(t, factor)
		coef.size = size
	}
}

// AddLine adds a multiple of a sparse vector to the coefficients.
func (r *Row) AddLine(index []int32, value []float64, factor float64) {
	value = value[:len(index)]
	for p, j := range index {
		product, lost := twoProduct(value[p], factor)
		switch coef := &r.coefs[j]; {
		case coef.size != 0:
			coef.addPair(product, lost)
		case product != 0:
			r.Index = append(r.Index, j)
			*coef = Sum{product, lost, math.Abs(lost), math.Abs(product)}
		}
	}
}

// list returns the coefficient of column j, to which the caller must add a term that is not zero.
func (r *Row) list(j int32) *Sum {
	if r.coefs[j].size == 0 {
		r.Index = append(r.Index, j)
	}
	return &r.coefs[j]
}

// Clear makes the row 0 ≤ 0.
func (r *Row) Clear() {
	for _, j := range r.Index {
		r.coefs[j] = Sum{}
	}
	r.Index, r.Side = r.Index[:0], Sum{}
}
