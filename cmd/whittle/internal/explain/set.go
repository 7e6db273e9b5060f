// Package explain puts infeasible sets, repairs and rays into words, for the command and the page.
package explain

import (
	"fmt"
	"math"
	"strings"

	"github.com/whittle/whittle/iis"
	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// termsShown is the most terms of a row, or members of an ordered set, that are written out.
const termsShown = 10

// Ends is a row, a column or an indicator's row, with those of its sides or bounds that are in a set. The others are infinite.
type Ends struct {
	Index        int
	Name         string
	Lower, Upper float64
}

// Members is an infeasible set by kind. Sets and Semicontinuous are places in the model's lists.
type Members struct {
	model                    *mip.Model
	Rows, Indicators, Bounds []Ends
	Sets, Semicontinuous     []int
	Integers                 []string
}

// Group sorts the members of a set of m by kind.
func Group(m *mip.Model, set iis.Set) *Members {
	g := &Members{model: m}
	for _, member := range set {
		switch k := member.Index; member.Kind {
		case iis.RowLower:
			endsOf(&g.Rows, k, m.RowName(k)).Lower = m.RowLower[k]
		case iis.RowUpper:
			endsOf(&g.Rows, k, m.RowName(k)).Upper = m.RowUpper[k]
		case iis.IndicatorLower:
			endsOf(&g.Indicators, k, m.IndicatorName(k)).Lower = m.Indicators[k].Then.Lower
		case iis.IndicatorUpper:
			endsOf(&g.Indicators, k, m.IndicatorName(k)).Upper = m.Indicators[k].Then.Upper
		case iis.ColLower:
			endsOf(&g.Bounds, k, m.ColName(k)).Lower = m.ColLower[k]
		case iis.ColUpper:
			endsOf(&g.Bounds, k, m.ColName(k)).Upper = m.ColUpper[k]
		case iis.OrderedSet:
			g.Sets = append(g.Sets, k)
		case iis.Semicontinuity:
			g.Semicontinuous = append(g.Semicontinuous, k)
		case iis.Integrality:
			g.Integers = append(g.Integers, m.ColName(k))
		}
	}
	return g
}

// endsOf returns the last entry of a list if it has this index, and otherwise a new one.
func endsOf(list *[]Ends, index int, name string) *Ends {
	if len(*list) == 0 || (*list)[len(*list)-1].Index != index {
		*list = append(*list, Ends{index, name, math.Inf(-1), math.Inf(1)})
	}
	return &(*list)[len(*list)-1]
}

// Section is the members of one kind, a line each.
type Section struct {
	Title string
	Lines []string
	// Names has the name of each line's member.
	Names []string
}

// Sections returns the kinds that have members.
func (g *Members) Sections() (sections []Section) {
	m, byRow := g.model, (*sparse.Matrix)(&g.model.Matrix).Transpose(g.model.NumRows())
	add := func(title, name, line string) {
		if len(sections) == 0 || sections[len(sections)-1].Title != title {
			sections = append(sections, Section{Title: title})
		}
		last := &sections[len(sections)-1]
		last.Lines, last.Names = append(last.Lines, line), append(last.Names, name)
	}
	for _, row := range g.Rows {
		var terms []mip.Term
		for p := byRow.Start[row.Index]; p < byRow.Start[row.Index+1]; p++ {
			if byRow.Value[p] != 0 {
				terms = append(terms, mip.Var(byRow.Index[p]).Times(byRow.Value[p]))
			}
		}
		add("rows", row.Name, row.Name+": "+row.around(sum(m, terms)))
	}
	for _, k := range g.Sets {
		columns := seq.Map(m.SOS[k].Members, func(v mip.Var) string { return m.ColName(int(v)) })
		add("sets", m.SOSName(k), fmt.Sprintf("%s: SOS%d of %s", m.SOSName(k), m.SOS[k].Order, List(columns, termsShown)))
	}
	for _, row := range g.Indicators {
		c := m.Indicators[row.Index]
		add("indicators", row.Name, fmt.Sprintf("%s: %s = %d -> %s", row.Name, m.ColName(int(c.If)), c.Value, row.around(sum(m, c.Then.Terms))))
	}
	for _, k := range g.Semicontinuous {
		c := m.Semicontinuous[k]
		name := m.ColName(int(c.Var))
		add("semicontinuous", name, name+" = 0 or "+Ends{Lower: c.Lower, Upper: c.Upper}.around(name))
	}
	for _, column := range g.Bounds {
		add("bounds", column.Name, column.around(column.Name))
	}
	for _, name := range g.Integers {
		add("integers", name, name)
	}
	return sections
}

// around puts an expression between the ends.
func (e Ends) around(expression string) string {
	switch lower, upper := e.Lower+0, e.Upper+0; {
	case lower == upper:
		return fmt.Sprintf("%s = %v", expression, lower)
	case math.IsInf(upper, 1):
		return fmt.Sprintf("%s >= %v", expression, lower)
	case math.IsInf(lower, -1):
		return fmt.Sprintf("%s <= %v", expression, upper)
	default:
		return fmt.Sprintf("%v <= %s <= %v", lower, expression, upper)
	}
}

func sum(m *mip.Model, terms []mip.Term) string {
	if len(terms) == 0 {
		return "0"
	}
	var text strings.Builder
	for _, term := range terms[:min(len(terms), termsShown)] {
		if term.Coef < 0 {
			text.WriteString(" - ")
		} else {
			text.WriteString(" + ")
		}
		if size := math.Abs(term.Coef); size != 1 {
			fmt.Fprintf(&text, "%v ", size)
		}
		text.WriteString(m.ColName(int(term.Var)))
	}
	if more := len(terms) - termsShown; more > 0 {
		fmt.Fprintf(&text, " + ... (%d more)", more)
	}
	return strings.TrimPrefix(text.String()[1:], "+ ")
}

// Verdict says whether a result's set is minimal.
func Verdict(r *iis.Result) string {
	switch {
	case len(r.Set) == 0:
		return "What is kept cannot hold by itself, so the set is empty."
	case r.Undecided == 0:
		return "The set is minimal: without any one of its members, the rest can hold."
	case r.Stopped != mip.Unknown:
		return fmt.Sprintf("The set may not be minimal: %d of its %d members were undecided at the end (%v).", r.Undecided, len(r.Set), r.Stopped)
	}
	return fmt.Sprintf("The set may not be minimal: %d of its %d members were too hard to decide.", r.Undecided, len(r.Set))
}
