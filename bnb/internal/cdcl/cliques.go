package cdcl

// cliques holds sets of binary literals of which at most one holds.
type cliques struct {
	literals []literal
	of       [][]span // by view: the sets that its literal is in
}

// span is a range of a list.
type span struct{ from, to int32 }

func (c *cliques) add(literals []literal) {
	from := int32(len(c.literals))
	c.literals = append(c.literals, literals...)
	for _, l := range literals {
		c.of[l.view] = append(c.of[l.view], span{from, int32(len(c.literals))})
	}
}

// propagate follows the step at a position. It returns the work done, and two literals of a set that both hold, or nil.
func (c *cliques) propagate(t *trail, at int32) (work int, failed []literal) {
	v := t.steps[at].view
	for _, set := range c.of[v] {
		work += 2 + int(set.to-set.from)/2
		for _, l := range c.literals[set.from:set.to] {
			switch {
			case t.fails(l) || l.view == v:
			case t.holds(l):
				return work, []literal{t.literalAt(at), l}
			default:
				t.impose(l.negated(), reason{byStep, at})
			}
		}
	}
	return work, nil
}
