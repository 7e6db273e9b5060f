package presolve

// move is a column going one way: 2·column, plus 1 for upwards.
type move int32

func (m move) col() int32    { return int32(m >> 1) }
func (m move) up() bool      { return m&1 == 1 }
func (m move) reverse() move { return m ^ 1 }
func (m move) sign() float64 { return float64(2*(m&1) - 1) }

// locks returns the number of rows that a move can violate.
func (p *problem) locks(m move) int32 {
	if m.up() {
		return p.upLocks[m.col()]
	}
	return p.downLocks[m.col()]
}
