package domain

// Row returns the one-sided row that made the change, or -1 if no row did.
func (s Step) Row() int { return max(int(s.reason), -1) }
