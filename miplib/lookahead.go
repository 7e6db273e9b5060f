package miplib

import "bytes"

// In a large model each look-up of a name waits for memory up to three times in
// a row. Touching that memory for many names at once makes the waits overlap.
// Nothing in this file changes what is read or written.
const (
	// lookahead is the number of names touched at once.
	lookahead = 64
	// A table of fewer names than cachedNames stays in the cache unaided.
	cachedNames = 1 << 15
)

// warmer collects names that a table is about to be asked for.
type warmer struct {
	keys  [lookahead]uint64
	count int
	// sink keeps the compiler from dropping the loads.
	sink int
}

// note adds a name if there is room.
func (w *warmer) note(t *nameTable, name []byte) {
	if w.count < lookahead && len(name) > 0 {
		w.keys[w.count] = t.key(name)
		w.count++
	}
}

// warm touches what finding the noted names will, one level at a time. It
// returns the likely numbers of those that are in the table.
func (w *warmer) warm(t *nameTable, found *[lookahead]int32) []int32 {
	keys, sum, n := w.keys[:w.count], 0, 0
	for _, key := range keys {
		sum += int(t.slots[t.home(key)].index)
	}
	anyLong := false
	for _, key := range keys {
		at := t.home(key)
		for t.slots[at].key != key && t.slots[at].key != 0 {
			at = (at + 1) & (len(t.slots) - 1)
		}
		if t.slots[at].key != 0 {
			found[n], n, anyLong = t.slots[at].index, n+1, anyLong || byte(key) == 0
		}
	}
	if anyLong {
		for _, k := range found[:n] {
			sum += t.ends[k]
		}
		for _, k := range found[:n] {
			sum += int(t.text[t.ends[k]])
		}
	}
	w.count, w.sink = 0, sum
	return found[:n]
}

// lookAhead warms the tables for the lines that come next, as far as they are
// in the buffer, and returns their number.
func (r *mpsReader) lookAhead() (count int) {
	var (
		f               fields
		rows, columns   warmer
		found           [lookahead]int32
		previous        []byte
		manyRows        = r.rows.len() >= cachedNames
		manyColumns     = r.columns.len() >= cachedNames
		unread, section = r.in.buffer[r.in.start:r.in.end], r.section
	)
	if !manyRows && !manyColumns || section == mpsBounds {
		return cachedNames / 8
	}
	for ; count < lookahead/2; count++ {
		end := bytes.IndexByte(unread, '\n')
		if end < 0 {
			break
		}
		parts := f.split(unread[:end])
		unread = unread[end+1:]
		if manyColumns && section == mpsColumns && len(parts) > 0 && !bytes.Equal(parts[0], previous) {
			previous = parts[0]
			columns.note(r.columns, previous)
		}
		for k := 1; k < len(parts) && manyRows; k += 2 {
			rows.note(r.rows, parts[k])
		}
	}
	columns.warm(r.columns, &found)
	for _, k := range rows.warm(r.rows, &found) {
		rows.sink += int(r.declared[k].row)
	}
	r.sink = rows.sink + columns.sink
	return count
}

// lookAhead warms the table of columns for the words that come next, as far as
// they are in the buffer, and returns the number of those that look like names.
func (r *lpReader) lookAhead() (count int) {
	columns := r.draft.columns
	if columns.len() < cachedNames {
		return cachedNames / 8
	}
	var (
		w     warmer
		found [lookahead]int32
	)
	// The rest of the line shares the buffer's end, which gives its place there.
	unread := r.in.buffer[cap(r.in.buffer)-cap(r.rest) : r.in.end]
	for unread = unread[:min(len(unread), 64*lookahead)]; len(unread) > 0 && w.count < lookahead; {
		n := nameLength(unread)
		if n > 0 && unread[0] > '9' && (n == len(unread) || unread[n] != ':') {
			w.note(columns, unread[:n])
		}
		unread = unread[max(n, 1):]
	}
	count = w.count
	for _, j := range w.warm(columns, &found) {
		w.sink += int(r.position[j])
	}
	r.sink = w.sink
	return count
}

// warmNames touches the names that a writer needs from entry at on, if that starts a batch.
func (p *printer) warmNames(names []string, index []int32, at int) {
	if at%lookahead != 0 || len(names) < cachedNames {
		return
	}
	batch, sum := index[at:min(at+lookahead, len(index))], 0
	for _, k := range batch {
		sum += len(names[k])
	}
	for _, k := range batch {
		sum += int(names[k][0])
	}
	p.sink = sum
}
