package miplib

import (
	"errors"

	"github.com/whittle/whittle/mip"
)

// finish puts the model together. By now a line of the text stands behind each row and column that the header counts.
func (r *nlReader) finish(path string) (*mip.Model, error) {
	r.model.Name = r.name
	logicalNames, err := r.addNames(path)
	if err != nil {
		return nil, err
	}
	for _, step := range [...]func() error{
		r.markIntegers, r.addMatrix, r.addConstants,
		func() error { return r.addIndicators(logicalNames) },
		func() error { return r.addSets("sosno", "ref", placeBySOSNo) },
		func() error { return r.addSets("sos", "sosref", r.placeBySOS) },
		r.model.Validate, // sums and products may have grown too large
	} {
		if err := step(); err != nil {
			if _, placed := errors.AsType[*Error](err); !placed {
				err = &Error{File: r.in.file, Err: err}
			}
			return nil, err
		}
	}
	m := r.model // a copy, so that the reader's lists can be freed
	for _, numbers := range [...]*[]float64{&m.ColLower, &m.ColUpper, &m.RowLower, &m.RowUpper} {
		*numbers = trimmed(*numbers)
	}
	return &m, nil
}

// groupEnds returns where the three groups of columns in expression trees end. AMPL's count for the objectives
// is the end of the third. JuMP's leaves out the second group, which shows in trees that reach further.
func (r *nlReader) groupEnds() [3]int {
	end := max(r.inRows, r.inObjectives)
	if r.treeColumns > end && r.treeColumns-r.inRows == r.inObjectives-r.inBoth {
		end = r.treeColumns
	}
	return [3]int{r.inBoth, r.inRows, end}
}

func (r *nlReader) markIntegers() error {
	m, ends := &r.model, r.groupEnds()
	m.Integer = make([]bool, r.columns)
	start, fit := 0, r.groupIntegers[2] == 0 || r.treeColumns <= ends[2]
	mark := func(end, count int) {
		fit = fit && count <= end-start
		for j := end - count; fit && j < end; j++ {
			m.Integer[j] = true
		}
	}
	for k, end := range ends {
		mark(end, r.groupIntegers[k])
		start = end
	}
	mark(r.columns, r.integers)
	mark(r.columns-r.integers, r.binaries)
	if !fit {
		return &Error{File: r.in.file, Line: r.integersLine, Err: errors.New("the counts of integer columns do not fit the columns")}
	}
	for j := r.columns - r.integers - r.binaries; j < r.columns-r.integers; j++ {
		m.ColLower[j], m.ColUpper[j] = max(m.ColLower[j], 0), min(m.ColUpper[j], 1)
	}
	return nil
}

// addMatrix sorts the entries into columns. It sums those that share a place, and leaves out zeros.
func (r *nlReader) addMatrix() error {
	if len(r.entries) > maxCount {
		return errTooManyNonzeros
	}
	next := make([]int32, r.columns+1)
	for _, entry := range r.entries {
		next[entry.column+1]++
	}
	for j := range r.columns {
		next[j+1] += next[j]
	}
	index, value := make([]int32, len(r.entries)), make([]float64, len(r.entries))
	for _, entry := range r.entries {
		index[next[entry.column]], value[next[entry.column]] = entry.row, entry.value
		next[entry.column]++
	}
	r.entries = nil
	a := mip.Matrix{Start: make([]int32, 1, r.columns+1), Index: index[:0], Value: value[:0]}
	sums, from := make([]float64, r.rows), int32(0)
	for _, end := range next[:r.columns] {
		for p := from; p < end; p++ {
			sums[index[p]] += value[p]
		}
		for _, i := range index[from:end] {
			if sums[i] != 0 {
				a.Index, a.Value, sums[i] = append(a.Index, i), append(a.Value, sums[i]), 0
			}
		}
		a.Start, from = append(a.Start, int32(len(a.Index))), end
	}
	r.model.Matrix = a
	return nil
}

// addConstants sums the costs, and moves the constants of the rows to their sides.
func (r *nlReader) addConstants() error {
	m := &r.model
	m.Cost = make([]float64, r.columns)
	for _, term := range r.costs {
		m.Cost[term.index] += term.value
	}
	for _, constant := range r.rowConstants {
		if !(constant.value > -mip.Infinity && constant.value < mip.Infinity) {
			return errors.New("the constant of row " + m.RowName(int(constant.index)) + " is not finite")
		}
		m.RowLower[constant.index] -= constant.value
		m.RowUpper[constant.index] -= constant.value
	}
	return nil
}
