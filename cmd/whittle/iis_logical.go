package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/mip"
)

// iisLogical lists the logical constraints of an infeasible set.
type iisLogical struct {
	Sets           []iisOrderedSet `json:"sets"`
	Indicators     []iisIndicator  `json:"indicators"`
	Semicontinuous []iisRange      `json:"semicontinuous"`
}

type iisOrderedSet struct {
	Name    string   `json:"name"`
	Order   int      `json:"order"`
	Columns []string `json:"columns"`
}

type iisIndicator struct {
	iisRange
	Binary string `json:"binary"`
	Value  int    `json:"value"`
}

func newIISLogical(conflict *mip.Model) iisLogical {
	name := func(v mip.Var) string { return conflict.ColName(int(v)) }
	return iisLogical{
		Sets: seq.Map(conflict.SOS, func(set mip.SOS) iisOrderedSet {
			return iisOrderedSet{set.Name, set.Order, seq.Map(set.Members, name)}
		}),
		Indicators: seq.Map(conflict.Indicators, func(c mip.Indicator) iisIndicator {
			return iisIndicator{iisRange{c.Then.Name, number(c.Then.Lower), number(c.Then.Upper)}, name(c.If), c.Value}
		}),
		Semicontinuous: seq.Map(conflict.Semicontinuous, func(c mip.Semicontinuous) iisRange {
			return iisRange{name(c.Var), number(c.Lower), number(c.Upper)}
		}),
	}
}

func printIISLogical(c *cli.Context, r *iisLogical, conflict *mip.Model) {
	printIISSection(c, "sets", len(r.Sets), func(k int) string { return r.Sets[k].String() })
	printIISSection(c, "indicators", len(r.Indicators), func(k int) string {
		indicator, terms := r.Indicators[k], conflict.Indicators[k].Then.Terms
		columns := seq.Map(terms, func(term mip.Term) int32 { return int32(term.Var) })
		row := iisTerms(conflict, columns, seq.Map(terms, func(term mip.Term) float64 { return term.Coef }))
		return fmt.Sprintf("%s: %s = %d -> %s", indicator.Name, indicator.Binary, indicator.Value, indicator.around(row))
	})
	printIISSection(c, "semicontinuous", len(r.Semicontinuous), func(k int) string {
		column := r.Semicontinuous[k]
		return column.Name + " = 0 or " + column.around(column.Name)
	})
}

func (s iisOrderedSet) String() string {
	text := fmt.Sprintf("%s: SOS%d of %s", s.Name, s.Order, strings.Join(s.Columns[:min(len(s.Columns), iisTermsShown)], ", "))
	if more := len(s.Columns) - iisTermsShown; more > 0 {
		text += fmt.Sprintf(", ... (%d more)", more)
	}
	return text
}
