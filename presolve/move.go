package presolve

// move is a column going one way: 2·column, plus 1 for upwards.
type move int32

func (m move) col() int32    { return int32(m >> 1) }
func (m move) up() bool      { return m&1 == 1 }
func (m move) reverse() move { return m ^ 1 }
func (m move) sign() float64 { return float64(2*(m&1) - 1) }
