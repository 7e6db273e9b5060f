package cdcl

// order is the queue of columns to decide on. A column that takes part in a conflict
// moves to the front (Biere and Fröhlich, "Evaluating CDCL variable scoring schemes", 2015).
type order struct {
	links []link // by column
	front int32
	// cursor is a column that only fixed ones are ahead of.
	cursor int32
	moves  int64
}

type link struct {
	ahead, behind int32
	movedAt       int64 // 0 for a column that is not in the queue
}

func newOrder(columns int) order {
	return order{links: make([]link, columns), front: none, cursor: none}
}

// moveToFront adds column j if it is not in the queue. The caller must then free it, or know that it is fixed.
func (o *order) moveToFront(j int32) {
	if j == o.front {
		return
	}
	l := &o.links[j]
	if l.movedAt != 0 {
		o.links[l.ahead].behind = l.behind
		if l.behind != none {
			o.links[l.behind].ahead = l.ahead
		}
		if o.cursor == j {
			o.cursor = l.ahead
		}
	}
	if o.front != none {
		o.links[o.front].ahead = j
	}
	o.moves++
	*l, o.front = link{none, o.front, o.moves}, j
}

// free notes that column j may be decided on again.
func (o *order) free(j int32) {
	if at := o.links[j].movedAt; at != 0 && (o.cursor == none || at > o.links[o.cursor].movedAt) {
		o.cursor = j
	}
}

// next returns the foremost column that is not fixed, or none, and the number passed over.
func (o *order) next(t *trail) (j int32, passed int) {
	for ; o.cursor != none && t.width(2*o.cursor) == 0; passed++ {
		o.cursor = o.links[o.cursor].behind
	}
	return o.cursor, passed
}
