package lu

const (
	// A factor takes baseUpdates updates and one more for every rowsPerUpdate
	// rows: a large basis costs more to factorise, and each update touches less of it.
	baseUpdates   = 150
	rowsPerUpdate = 16
)

// retiredSlot is what Rewind needs to take an update back.
type retiredSlot struct {
	slot    int32
	inverse float64
}

func (f *Factor) maxUpdates() int { return baseUpdates + f.rows/rowsPerUpdate }

// Updates returns the number of updates since the last Factorize.
func (f *Factor) Updates() int { return len(f.retired) }

// Full reports that the factor can take no further update.
func (f *Factor) Full() bool { return f.Updates() >= f.maxUpdates() }

// Worn reports that it is time to factorise afresh: the factor is full, or its
// updates have slowed the solves by as much work as a factorisation takes, plus
// the caller's own overhead for one. That is when the mean cost of a solve is least.
func (f *Factor) Worn(overhead int64) bool {
	return f.Full() || f.lower.updateWork+f.upper.updateWork > f.buildWork+overhead
}

// Update replaces the column at position, for which SolveLeaving was last
// called, with the one last given to SolveEntering, whose result had the
// nonzero pivot at that position. The factor must not be Full.
func (f *Factor) Update(position int32, pivot float64) {
	l, u := &f.lower, &f.upper
	old := f.positionSlot[position]
	diagonal := 1 / u.inverse[old]
	f.retired = append(f.retired, retiredSlot{old, u.inverse[old]})
	u.inverse[old] = 0
	f.positionSlot[position] = int32(len(u.inverse))

	// The new row of L combines the rows of U into one that is zero but for its diagonal.
	for p, slot := range f.eta.slots {
		l.push(slot, -diagonal*f.eta.values[p])
	}
	l.closeLine(1, none)
	for p, slot := range f.spike.slots {
		if u.inverse[slot] != 0 {
			u.push(slot, f.spike.values[p])
		}
	}
	u.closeLine(1/(diagonal*pivot), position)
	f.Work += 2 * int64(len(f.eta.slots)+len(f.spike.slots))
}

// push adds an entry to the line of the next slot.
func (t *triangle) push(slot int32, value float64) {
	t.lines.Push(slot, value)
	t.links = append(t.links, link{t.head[slot], int32(len(t.inverse)), value})
	t.head[slot] = int32(len(t.links) - 1)
}

func (t *triangle) closeLine(inverse float64, target int32) {
	t.lines.EndLine()
	t.inverse, t.target = append(t.inverse, inverse), append(t.target, target)
}

// Checkpoint is a state of a Factor, good until its next Factorize.
type Checkpoint struct {
	updates              int
	lowerWork, upperWork int64
}

// Checkpoint returns the present state, for Rewind.
func (f *Factor) Checkpoint() Checkpoint {
	return Checkpoint{f.Updates(), f.lower.updateWork, f.upper.updateWork}
}

// Rewind takes back the updates made since c.
func (f *Factor) Rewind(c Checkpoint) {
	for k := f.Updates() - 1; k >= c.updates; k-- {
		old := f.retired[k]
		f.upper.inverse[old.slot] = old.inverse
		f.positionSlot[f.upper.target[old.slot]] = old.slot
	}
	f.retired = f.retired[:c.updates]
	f.lower.truncate(f.rows+c.updates, c.lowerWork)
	f.upper.truncate(f.rows+c.updates, c.upperWork)
}

func (t *triangle) truncate(slots int, updateWork int64) {
	a := &t.lines
	keep, links := int(a.Start[slots]), len(t.links)
	for p := len(a.Index) - 1; p >= keep; p-- {
		links--
		t.head[a.Index[p]] = t.links[links].next
	}
	a.Start, a.Index, a.Value = a.Start[:slots+1], a.Index[:keep], a.Value[:keep]
	t.links, t.inverse, t.target = t.links[:links], t.inverse[:slots], t.target[:slots]
	t.updateWork = updateWork
}
