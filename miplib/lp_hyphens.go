package miplib

// By the rules of LP, new-york is new minus york, but SCIP and people write such
// names as they are. The sign of one is a column that never occurs without a hyphen after it.

// hyphenated is a column whose first occurrence had a hyphen and more of a name after it.
type hyphenated struct {
	column int32
	tail   string
	line   int
}

// noteHyphen is called at each occurrence of column j.
func (r *lpReader) noteHyphen(j int32, isNew bool) {
	switch {
	case len(r.rest) < 2 || r.rest[0] != '-' || nameLength(r.rest[1:2]) == 0:
		if len(r.hyphens) > 0 {
			r.given[j] &^= onlyBeforeHyphen
		}
	case isNew && len(r.hyphens) < maxNotedWords:
		r.given[j] |= onlyBeforeHyphen
		tail := r.rest[1:]
		r.hyphens = append(r.hyphens, hyphenated{j, excerpt(tail[:nameLength(tail)]), r.in.number})
	}
}

func (r *lpReader) judgeHyphens() {
	for _, word := range r.hyphens {
		if r.given[word.column]&onlyBeforeHyphen != 0 {
			r.in.warnAtf(word.line, "%s-%s is read as a difference; a name cannot hold a hyphen", r.draft.columns.name(word.column), word.tail)
		}
	}
}
