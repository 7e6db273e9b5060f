package presolve

// A bounded slack of an equation leaves last, because other rules make more of
// the equation than of the inequality that it leaves behind.
func slackColumnRule() rule {
	return rule{
		name: "slack-column", summary: "turns an equation with a column of its own into an inequality",
		givesDuals: true, cutsFeasible: true, class: exhaustive, paysInPassing: true,
		sweep: func(p *problem) { sweepSingletonColumns(p, true) },
	}
}
