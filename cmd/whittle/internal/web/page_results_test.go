package web

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
)

// shortage needs 10 and can make 7. The repair is cheapest on the row whose coefficient is 1.
const shortage = `Minimize
 x + y
Subject To
 demand: x + y >= 10
 line_1: 2 x <= 8
 line_2: 2 y <= 6
 idle: x - y <= 50
End
`

// workshop has the optimum 36 at (2, 6), with the duals 0, 1.5 and 1.
const workshop = `Maximize
 3 doors + 5 windows
Subject To
 cutting: doors <= 4
 glazing: 2 windows <= 12
 assembly: 3 doors + 2 windows <= 18
End
`

// doubtful draws a warning from the reader.
const doubtful = "Minimize\n x\nSubject To\n c: x >= 1\nGeneral\n x typo\nEnd\n"

// chain is infeasible, and only with all its rows: start, end and so many steps.
func chain(steps int) string {
	var rows, bounds strings.Builder
	for k := range steps {
		fmt.Fprintf(&rows, " step_%d: x%d - x%d >= 1\n", k, k+1, k)
		fmt.Fprintf(&bounds, " x%d free\n", k+1)
	}
	return fmt.Sprintf("Minimize\n x0\nSubject To\n start: x0 >= 1\n%s end: x%d <= 0\nBounds\n x0 free\n%sEnd\n", &rows, steps, &bounds)
}

// loose has a constant in its objective, so that a wide gap ends its search at once.
func loose() string { return strings.Replace(endless(), "Minimize\n", "Minimize\n 1000", 1) }

// undecidable is a market split problem without slack, which no search settles soon.
func undecidable() string {
	text := regexp.MustCompile(` [-+] (over|under)\d`).ReplaceAllString(endless(), "")
	return strings.Replace(text, "Minimize\n", "Minimize\n x0", 1)
}

// TestPageExplainsResults checks what is shown beside a status and a solution.
func TestPageExplainsResults(t *testing.T) {
	runScenarios(t, []scenario{
		{"why", askWhy}, {"stop why", stopWhy}, {"duals", showDuals}, {"ray", showRay}, {"gap", typeGap},
		{"warnings", showWarnings}, {"long numbers", showLongNumbers}, {"unchanged", presolveNothing},
	})
}

func askWhy(s site) {
	s.load("shortage.lp", shortage)
	s.until(`document.querySelector("#tab-why").hidden`)
	s.click("#tab-solve", "#solve .primary")
	s.sees("#solve .why", "Why")
	s.fits("why-offer")
	s.click("#solve .why")
	s.sees("#why .status", "Done")
	s.sees("#why .lines", `^Rows \(3\)\s+demand: x \+ y >= 10\s+line_1: 2 x <= 8\s+line_2: 2 y <= 6$`)
	s.sees("#why tr", `demand\s+lower side\s+10\s+7\s+3`)
	s.fits("why")
	mustHold(s.T, s.saved("why", "-repair.csv", "shortage-repair.csv"), "row,demand,lower,10,7,3")
	mustLack(s.T, s.saved("why", "-set.lp", "shortage-set.lp"), "idle")
	s.do(chromedp.Reload())
	s.sees("#why .result", "The set is minimal")

	s.load("chain.lp", chain(100))
	s.until(`document.querySelector("#tab-why").hidden`)
	s.click("#tab-relax", "#relax .primary", "#relax .why")
	s.sees("#why .lines", `Rows \(102\)\s+By name: step_\* \(100\)[^]*And 62 more`)
}

func stopWhy(s site) {
	s.load("split.lp", undecidable())
	s.script("askWhy()")
	s.sees("#why .result", `running[^]*time limit 60 s`)
	s.click("#why .stop")
	s.sees("#why .result", `interrupted[^]*No infeasible set`)
	s.fill("#why [name=time-limit]", "0.05")
	s.click("#why .primary")
	s.sees("#why .facts", "time limit")
	s.sees("#why .status", "Done")
}

func showDuals(s site) {
	s.load("workshop.lp", workshop)
	for task, prefix := range map[string]string{"relax": "-relaxed", "solve": ""} {
		s.click("#tab-"+task, "#"+task+" .primary")
		s.sees("#"+task+" tr", `glazing\s+12\s+0\s+1.5\s+12\s+6\s+18`)
		s.sees("#"+task+" tr", `windows\s+6\s+0\s+5\s+2\s+∞`)
		mustHold(s.T, s.saved(task, prefix+"-duals.csv", "workshop"+prefix+"-duals.csv"), "row,glazing,,,12,0,1.5")
		mustHold(s.T, s.saved(task, prefix+"-ranges.csv", "workshop"+prefix+"-ranges.csv"), "column,windows,5,2,inf")
	}
	s.fits("duals")
}

func showRay(s site) {
	s.load("open.lp", "Maximize\n x + z\nSubject To\n tie: x - 2 y = 0\n cap: z <= 1\nEnd\n")
	for _, task := range []string{"relax", "solve"} {
		s.click("#tab-"+task, "#"+task+" .primary")
		s.sees("#"+task+" .lines", `ray \(2\)\s+x \+1\s+y \+0.5$`)
	}
	s.until(`document.querySelector("#solve .why").hidden`)
	s.fits("ray")
}

func typeGap(s site) {
	s.click("#example", "#tab-solve")
	s.sees("#solve label", "Gap, percent")
	s.fill("#solve [name=gap-percent]", "1")
	s.click("#solve .primary")
	s.sees("#solve .facts", `optimal[^]*GAP\s+0\.\d\d%`)
	s.do(chromedp.Reload())
	s.sees("#solve .settings", "gap 1%; no time limit; presolve first")

	s.load("loose.lp", loose())
	s.click("#tab-solve")
	s.fill("#solve [name=gap-percent]", "90")
	s.click("#solve .primary")
	s.sees("#solve .facts .caution", "optimal within the gap")
	s.fits("loose")
}

func showWarnings(s site) {
	const warning = "doubtful.lp:6: column typo is in no row"
	s.load("doubtful.lp", doubtful)
	for _, task := range []string{"presolve", "solve"} {
		s.click("#tab-"+task, "#"+task+" .primary")
		s.sees("#"+task+" .warnings", warning)
		mustHold(s.T, s.saved(task, "-"+task+".html", "doubtful-"+task+".html"), warning)
	}
}

func showLongNumbers(s site) {
	s.load("long.lp", `Minimize
 1234567.891 shipment_from_the_northern_depot_to_the_harbour + 0.00001234567891 y
Subject To
 a_row_with_a_name_that_is_as_long_as_a_line: 0.0007 shipment_from_the_northern_depot_to_the_harbour - 3e-7 y >= 98765.4321
 other: 7 y >= 0.000012345678
End
`)
	s.fits("long-statistics")
	s.click("#tab-solve", "#solve .primary")
	s.sees("#solve h2", "Reduced costs")
	s.fits("long")
}

func presolveNothing(s site) {
	s.load("workshop.lp", workshop)
	s.click("#tab-presolve", "#presolve summary", "[data-rules=none]", "[value=empty-row]", "#presolve .primary")
	s.sees("#presolve .facts", `STATUS\s+unchanged`)
	s.sees("#presolve .settings", "the rules empty-row")
}
