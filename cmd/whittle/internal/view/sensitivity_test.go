package view

import (
	"fmt"
	"strings"
	"testing"

	"github.com/whittle/whittle/iis"
	"github.com/whittle/whittle/mip"
)

func TestLongTablesShowTheLargestAndSumUpAll(t *testing.T) {
	const size = 1000
	m, solution, repair := randomModel(1, size, size, 2), &mip.Solution{Values: make([]float64, size)}, &iis.Repaired{Status: mip.Optimal}
	m.RowNames, repair.Model = nil, m
	for i := range size {
		m.RowNames = append(m.RowNames, fmt.Sprintf("%s_%d", []string{"supply", "demand"}[i%2], i))
		solution.Duals = append(solution.Duals, -float64(i))
		repair.Changes = append(repair.Changes, iis.Change{Member: iis.Member{Kind: iis.RowUpper, Index: i}, To: float64(i + 1)})
	}
	for _, test := range []struct {
		section Section
		rows    int
		stems   string
	}{
		{Duals(m, solution, nil), shownPrices, "demand_* (500), supply_* (499)"},
		{Repair(m, repair), shownLines, "demand_* (500), supply_* (500)"},
	} {
		rows := test.section.Tables[0].Rows
		if len(rows) != test.rows || rows[0][0].Text != "demand_999" || !strings.Contains(test.section.Note, test.stems) {
			t.Errorf("%s has %d rows from %s, and the note %q", test.section.Title, len(rows), rows[0][0].Text, test.section.Note)
		}
	}
}

func TestHeadsStayTextInTheStyle(t *testing.T) {
	html := page(t, Section{Tables: []Table{{Heads: []string{"Model", `a';color:red;"<`, "Status", "Nodes"}}}})
	if want := `--head1:&#39;a\27 \3b color\3a red\3b \22 \3c &#39;;`; !strings.Contains(html, want) {
		t.Errorf("%s is not in %s", want, html)
	}
}
