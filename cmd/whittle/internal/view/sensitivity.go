package view

import (
	"cmp"
	"math"
	"slices"

	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
)

// shownPrices is how many rows, and how many columns, are listed with their duals or reduced costs.
const shownPrices = 100

// Duals shows each row's activity, slack and dual, and the range of its side unless sides is nil.
func Duals(m *mip.Model, solution *mip.Solution, sides []lp.Range) Section {
	section := Section{Title: "Duals", Text: "A row's dual is the rate at which the objective changes with its side."}
	table := Table{Heads: []string{"Row", "Activity", "Slack", "Dual"}}
	if sides != nil {
		section.Text += " It holds while that side alone moves within its range."
		table.Heads = append(table.Heads, "Side", "Side from", "Side to")
	}
	activities := m.Activities(solution.Values)
	for _, i := range largestPrices(solution.Duals) {
		table.add(append([]Cell{
			{Text: shortened(m.RowName(i))}, {Text: number(activities[i])},
			{Text: limit(Slack(m, i, activities[i]))}, priceCell(solution.Duals[i]),
		}, rangeCells(sides, i)...)...)
	}
	return withPrices(section, table, solution.Duals, "duals", m.RowName)
}

// ReducedCosts shows each column's value and reduced cost, and the range of its cost unless costs is nil.
func ReducedCosts(m *mip.Model, solution *mip.Solution, costs []lp.Range) Section {
	section := Section{Title: "Reduced costs", Text: "A column's reduced cost is the rate at which the objective changes with its value."}
	table := Table{Heads: []string{"Column", "Value", "Reduced cost"}}
	if costs != nil {
		section.Text += " The solution stays optimal while one cost alone moves within its range."
		table.Heads = append(table.Heads, "Cost", "Cost from", "Cost to")
	}
	for _, j := range largestPrices(solution.ReducedCosts) {
		table.add(append([]Cell{
			{Text: shortened(m.ColName(j))}, {Text: number(solution.Values[j])}, priceCell(solution.ReducedCosts[j]),
		}, rangeCells(costs, j)...)...)
	}
	return withPrices(section, table, solution.ReducedCosts, "reduced costs", m.ColName)
}

// largestPrices returns all indices in order, or if they are too many, those of the largest magnitudes.
func largestPrices(prices []float64) []int {
	order := make([]int, len(prices))
	for k := range order {
		order[k] = k
	}
	if len(order) > shownPrices {
		slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(math.Abs(prices[b]), math.Abs(prices[a])), a-b) })
	}
	return order[:min(len(order), shownPrices)]
}

func priceCell(price float64) Cell {
	if math.Abs(price) < tiny {
		return Cell{Text: number(price), Tone: faint}
	}
	return Cell{Text: number(price)}
}

func rangeCells(ranges []lp.Range, k int) []Cell {
	if ranges == nil {
		return nil
	}
	return []Cell{{Text: limit(ranges[k].Value), Tone: faint}, {Text: limit(ranges[k].Lower)}, {Text: limit(ranges[k].Upper)}}
}

// withPrices adds the table to the section, and sums up the prices if it lacks some.
func withPrices(section Section, table Table, prices []float64, noun string, name func(int) string) Section {
	if len(prices) == 0 {
		return Section{Title: section.Title, Text: "The model has no " + noun + "."}
	}
	section.Tables = []Table{table}
	if len(prices) <= shownPrices {
		return section
	}
	section.Note = "These are the largest " + count(shownPrices) + " of " + count(len(prices)) + " " + noun + ". The CSV files hold all."
	var priced []string
	for k, price := range prices {
		if math.Abs(price) >= tiny {
			priced = append(priced, name(k))
		}
	}
	if len(priced) > 0 {
		section.Note += " Those that are not 0, by name: " + byStem(priced)
	}
	return section
}
