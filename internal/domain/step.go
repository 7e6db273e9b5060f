package domain

// Row returns the one-sided row that made the change, or -1 if no row did.
func (s Step) Row() int { return max(int(s.reason), -1) }

// FailedRow returns the one-sided row that cannot hold, or -1 if the domain has not failed by a row.
func (d *Domain) FailedRow() int {
	if !d.failed {
		return -1
	}
	return max(int(d.culprit), -1)
}
