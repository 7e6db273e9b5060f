package cuts

const (
	// The share of the work is the parameter's if a round closes hopedGain times as much of a node's gap as a branching does.
	hopedGain = 0.25
	// It grows with the square of the gain, within these limits.
	minNodeShare, maxNodeShare = 0.002, 0.3
)

// NodePolicy decides how much work goes into cuts in the tree, by what they gain beside a branching.
// Each gain is the share of a node's gap that was closed. The zero value is ready.
type NodePolicy struct {
	work                   int64
	cutGain, rounds        float64
	branchGain, branchings float64
}

// NoteBranching records what a branching gained.
func (p *NodePolicy) NoteBranching(gain float64) {
	p.branchGain += min(gain, 1)
	p.branchings++
}

// NoteRound records what a round of cuts gained.
func (p *NodePolicy) NoteRound(gain float64) {
	p.cutGain += min(gain, 1)
	p.rounds++
}

// Charge records work spent on cuts in the tree.
func (p *NodePolicy) Charge(work int64) { p.work += work }

// Allows reports whether another round is within the share of all work.
func (p *NodePolicy) Allows(usualShare float64, work int64) bool {
	branching := (p.branchGain + 1) / (p.branchings + 2)
	worth := (p.cutGain/(hopedGain*branching) + 1) / (p.rounds + 1)
	share := min(max(worth*worth*usualShare, minNodeShare), maxNodeShare)
	return float64(p.work) <= share*float64(work)
}
