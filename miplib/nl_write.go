package miplib

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/whittle/whittle/internal/atomicfile"
	"github.com/whittle/whittle/internal/compression"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// The kinds of columns, in the order in which a .nl file must have them.
const (
	nlContinuous = iota
	nlBinary
	nlInteger
)

type nlWriter struct {
	*printer
	m *mip.Model
	// order lists the columns as the file has them, and place is its inverse.
	order, place []int
	kinds        [3]int
}

// writeNLFiles writes a .nl file, and its names to STUB.row and STUB.col.
func writeNLFiles(ctx context.Context, path string, m *mip.Model, options WriteOptions) error {
	if atomicfile.IsStream(path) {
		return compression.Write(path, func(w io.Writer) error { return EncodeModel(ctx, w, m, options) })
	}
	if options.Warn == nil {
		options.Warn = func(error) {}
	}
	if err := m.Validate(); err != nil {
		return err
	}
	if err := checkFitsNL(m, options.Warn); err != nil {
		return &Error{File: path, Err: err}
	}
	withoutSets := *m // whose names need no fitting
	withoutSets.SOS = nil
	named := renamed(&withoutSets, options)
	named.SOS = m.SOS
	w := newNLWriter(named)
	for _, file := range [...]struct {
		path  string
		write func()
	}{{nlStub(path) + ".col", w.columnNames}, {nlStub(path) + ".row", w.rowNames}, {path, w.model}} {
		err := compression.Write(file.path, func(out io.Writer) error {
			w.printer = &printer{ctx: ctx, out: out}
			file.write()
			return w.flush()
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// encodeNL writes the .nl file alone.
func encodeNL(p *printer, m *mip.Model, options WriteOptions) error {
	if err := checkFitsNL(m, options.Warn); err != nil {
		return err
	}
	if len(m.ColNames)+len(m.RowNames) > 0 {
		options.Warn(errors.New("the names are lost: a .nl file keeps them in STUB.row and STUB.col, which a stream lacks"))
	}
	nameless := *m
	nameless.Name, nameless.ObjectiveName, nameless.RowNames, nameless.ColNames = "", "", nil, nil
	w := newNLWriter(&nameless)
	w.printer = p
	w.model()
	return p.flush()
}

func checkFitsNL(m *mip.Model, warn func(error)) error {
	const advice = "; write MPS or LP"
	switch {
	case len(m.Indicators) > 0:
		return fmt.Errorf("indicator constraints, such as %s, are not written to .nl"+advice, m.IndicatorName(0))
	case len(m.Semicontinuous) > 0:
		return fmt.Errorf(".nl cannot hold semicontinuous columns, such as %s"+advice, m.ColName(int(m.Semicontinuous[0].Var)))
	}
	taken := make([]bool, m.NumCols())
	for _, set := range m.SOS {
		for _, v := range set.Members {
			if taken[v] {
				return fmt.Errorf(".nl cannot hold a column in two special ordered sets, as %s is"+advice, m.ColName(int(v)))
			}
			taken[v] = true
		}
	}
	if slices.ContainsFunc(m.SOS, func(set mip.SOS) bool { return set.Name != "" }) {
		warn(errors.New("the names of the special ordered sets are lost: .nl only numbers them"))
	}
	return nil
}

func newNLWriter(m *mip.Model) *nlWriter {
	w := &nlWriter{m: m, order: make([]int, m.NumCols()), place: make([]int, m.NumCols())}
	for j := range w.order {
		w.order[j] = j
		w.kinds[w.kind(j)]++
	}
	slices.SortStableFunc(w.order, func(a, b int) int { return cmp.Compare(w.kind(a), w.kind(b)) })
	for k, j := range w.order {
		w.place[j] = k
	}
	return w
}

func (w *nlWriter) kind(j int) int {
	switch {
	case !w.m.Integer[j]:
		return nlContinuous
	case w.m.ColLower[j] == 0 && w.m.ColUpper[j] == 1:
		return nlBinary
	}
	return nlInteger
}

func (w *nlWriter) columnNames() {
	for _, j := range w.order {
		w.line(w.m.ColNames[j])
	}
}

func (w *nlWriter) rowNames() {
	for _, name := range w.m.RowNames {
		w.line(name)
	}
	w.line(w.m.ObjectiveName)
}

// counts writes a line of whole numbers, the first of them right after start.
func (w *nlWriter) counts(start string, numbers ...int) {
	for _, n := range numbers {
		w.text(start)
		w.buffer, start = strconv.AppendInt(w.buffer, int64(n), 10), " "
	}
	w.line()
}

func (w *nlWriter) pair(index int, value float64) {
	w.buffer = append(strconv.AppendInt(w.buffer, int64(index), 10), ' ')
	w.number(value)
	w.line()
}

func (w *nlWriter) model() {
	m := w.m
	costs := slices.DeleteFunc(slices.Clone(w.order), func(j int) bool { return m.Cost[j] == 0 })
	w.header(len(costs))
	w.sets()
	for i := range m.RowLower {
		w.counts("C", i)
		w.line("n0")
	}
	w.counts("O", 0, int(m.Sense))
	w.text("n")
	w.number(m.Offset)
	w.line()
	if m.NumRows() > 0 {
		w.line("r")
	}
	for i := range m.RowLower {
		w.limits(m.RowLower[i], m.RowUpper[i])
	}
	w.line("b")
	for _, j := range w.order {
		w.limits(m.ColLower[j], m.ColUpper[j])
	}
	w.matrix()
	if len(costs) > 0 {
		w.counts("G", 0, len(costs))
	}
	for _, j := range costs {
		w.pair(w.place[j], m.Cost[j])
	}
}

func (w *nlWriter) header(costs int) {
	m, ranges, equations := w.m, 0, 0
	for i := range m.RowLower {
		if hasTwoSides(m.RowLower[i], m.RowUpper[i]) {
			ranges++
		} else if m.RowLower[i] == m.RowUpper[i] {
			equations++
		}
	}
	if w.text("g3 1 1 0"); m.Name != "" {
		w.text("\t# problem ", m.Name)
	}
	w.line()
	w.counts(" ", m.NumCols(), m.NumRows(), 1, ranges, equations)
	w.counts(" ", 0, 0)
	w.counts(" ", 0, 0)
	w.counts(" ", 0, 0, 0)
	w.counts(" ", 0, 0, 0, 1) // the last asks for the result code in the .sol file
	w.counts(" ", w.kinds[nlBinary], w.kinds[nlInteger], 0, 0, 0)
	w.counts(" ", m.NumNonzeros(), costs)
	w.counts(" ", max(longest(m.RowNames), len(m.ObjectiveName)), longest(m.ColNames))
	w.counts(" ", 0, 0, 0, 0, 0)
}

func longest(names []string) (length int) {
	for _, name := range names {
		length = max(length, len(name))
	}
	return length
}

// sets writes the suffixes sosno and ref.
func (w *nlWriter) sets() {
	var members []nlMember
	for k, set := range w.m.SOS {
		// Only the weights carry the order, so ties give way to ranks.
		distinct := len(slices.Compact(slices.Clone(set.Weights))) == len(set.Members)
		for rank, v := range set.Members {
			member := nlMember{set: k + 1, column: mip.Var(w.place[v]), weight: float64(rank + 1)}
			if set.Order == 2 {
				member.set *= -1
			}
			if distinct {
				member.weight = set.Weights[rank]
			}
			members = append(members, member)
		}
	}
	if len(members) == 0 {
		return
	}
	slices.SortFunc(members, func(a, b nlMember) int { return cmp.Compare(a.column, b.column) })
	w.line("S0 ", strconv.Itoa(len(members)), " sosno")
	for _, member := range members {
		w.counts("", int(member.column), member.set)
	}
	w.line("S4 ", strconv.Itoa(len(members)), " ref")
	for _, member := range members {
		w.pair(int(member.column), member.weight)
	}
}

func (w *nlWriter) limits(lower, upper float64) {
	noLower, noUpper := math.IsInf(lower, -1), math.IsInf(upper, 1)
	switch {
	case noLower && noUpper:
		w.line("3")
	case noLower:
		w.pair(1, upper)
	case noUpper:
		w.pair(2, lower)
	case lower == upper:
		w.pair(4, lower)
	default:
		w.text("0 ")
		w.number(lower)
		w.text(" ")
		w.number(upper)
		w.line()
	}
}

// matrix writes where each column but the last ends, and then the rows.
func (w *nlWriter) matrix() {
	if len(w.order) == 0 {
		return
	}
	var byColumn sparse.Matrix
	for _, j := range w.order {
		byColumn.Append(w.m.Column(j))
	}
	w.counts("k", len(w.order)-1)
	for _, end := range byColumn.Start[1:len(w.order)] {
		w.counts("", int(end))
	}
	byRow := byColumn.Transpose(w.m.NumRows())
	for i := range byRow.Lines() {
		columns, values := byRow.Line(i)
		if len(columns) > 0 {
			w.counts("J", i, len(columns))
		}
		for p, j := range columns {
			w.pair(int(j), values[p])
		}
	}
}
