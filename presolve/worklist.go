package presolve

// worklist holds the rows, or the columns, that the fast rules have yet to see.
// Long lines wait until no short one is left, so that a chain of small changes
// does not scan a dense row once for each link.
type worklist struct {
	short, long, batch []int32
	queued             []bool
	stamp              []int32 // when each line last changed
}

// newWorklist returns a list that holds all n lines.
func newWorklist(n int) worklist {
	w := worklist{short: make([]int32, n), queued: make([]bool, n), stamp: make([]int32, n)}
	for k := range w.short {
		w.short[k], w.queued[k] = int32(k), true
	}
	return w
}

// grow makes room for one more line.
func (w *worklist) grow() { w.queued, w.stamp = append(w.queued, false), append(w.stamp, 0) }

func (w *worklist) add(k int32, length int, now int32) {
	w.stamp[k] = now
	if w.queued[k] {
		return
	}
	w.queued[k] = true
	if length < longLine {
		w.short = append(w.short, k)
	} else {
		w.long = append(w.long, k)
	}
}

// take empties the short or the long queue. The result lasts until the next call.
func (w *worklist) take(long bool) []int32 {
	queue := &w.short
	if long {
		queue = &w.long
	}
	w.batch, *queue = *queue, w.batch[:0]
	for _, k := range w.batch {
		w.queued[k] = false
	}
	return w.batch
}

// sweepChangedRows makes a sweep that visits each row of two or more entries that has changed.
func sweepChangedRows(visit func(p *problem, i int32)) func(*problem) {
	return func(p *problem) {
		for i := range p.numRows() {
			if len(p.rows[i]) < 2 || !p.rowChanged(i) {
				continue
			}
			if p.spend(len(p.rows[i])); p.stopped() {
				return
			}
			p.because(i, none)
			visit(p, i)
		}
	}
}
