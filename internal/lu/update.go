package lu

import "slices"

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
	f.retire(old)
	f.positionSlot[position] = int32(len(u.inverse))

	// The new row of L combines the rows of U into one that is zero but for its diagonal.
	for p, slot := range f.eta.slots {
		l.push(slot, -diagonal*f.eta.values[p])
	}
	l.closeLine(1, none)
	inverse := 1 / (diagonal * pivot)
	for p, slot := range f.spike.slots {
		if u.inverse[slot] != 0 {
			u.push(slot, f.spike.values[p]*inverse)
		}
	}
	u.closeLine(inverse, position)
	f.Work += 2 * int64(len(f.eta.slots)+len(f.spike.slots))
}

// retire empties a column of U. Its row can stay, as nothing depends on that any more.
func (f *Factor) retire(slot int32) {
	u := &f.upper
	f.retired = append(f.retired, retiredSlot{slot, u.inverse[slot]})
	u.inverse[slot] = 0
	for p := u.lines.Start[slot]; p < u.lines.Start[slot+1]; p++ {
		f.retiredValues = append(f.retiredValues, u.lines.Value[p])
		u.setEntry(slot, p, 0)
	}
}

// reinstate undoes the last retire.
func (f *Factor) reinstate() {
	u, old := &f.upper, f.retired[len(f.retired)-1]
	u.inverse[old.slot] = old.inverse
	f.positionSlot[u.target[old.slot]] = old.slot
	kept := len(f.retiredValues) - u.lines.Len(int(old.slot))
	for k, value := range f.retiredValues[kept:] {
		u.setEntry(old.slot, u.lines.Start[old.slot]+int32(k), value)
	}
	f.retired, f.retiredValues = f.retired[:len(f.retired)-1], f.retiredValues[:kept]
}

// setEntry changes entry p, which is in the line of slot, in both its copies.
func (t *triangle) setEntry(slot, p int32, value float64) {
	t.lines.Value[p] = value
	if added := int(p) - len(t.cross.Index); added >= 0 {
		t.links[added].value = value
		return
	}
	index, values := t.cross.Line(int(t.lines.Index[p]))
	at, _ := slices.BinarySearch(index, slot)
	values[at] = value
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
	for f.Updates() > c.updates {
		f.reinstate()
	}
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
