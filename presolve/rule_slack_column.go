package presolve

// With x in no other row and l ≤ x ≤ u, the equation a·x + r = b becomes
// r ∈ b - a·[l, u]. An integer x leaves only if the equation keeps it integral. The undo
// is eliminate's. This is the part of singleton-column that runs last, because
// other rules make more of the equation than of the inequality that it leaves.
func slackColumnRule() rule {
	return rule{
		name: "slack-column", summary: "turns an equation with a column of its own into an inequality",
		givesDuals: true, cutsFeasible: true, class: exhaustive, paysInPassing: true,
		sweep: func(p *problem) { sweepSingletonColumns(p, true) },
	}
}
