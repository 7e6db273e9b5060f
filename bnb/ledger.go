package bnb

import (
	"slices"
	"time"
)

// The phases, which cannot be left out.
const (
	phasePresolve = "presolve"
	phaseRoot     = "root"
	phaseTree     = "tree"
	phaseWaiting  = "waiting"
	phaseCluster  = "cluster"
)

// ledger charges the passing time to one account at a time. It only reports: no decision reads it.
type ledger struct {
	accounts []*account
	skipped  []string
	current  *account
	since    time.Time
}

type account struct {
	Usage
	off bool
}

func (l *ledger) account(name string) *account {
	for _, a := range l.accounts {
		if a.Name == name {
			return a
		}
	}
	a := &account{Usage{Name: name}, slices.Contains(l.skipped, name)}
	l.accounts = append(l.accounts, a)
	return a
}

// enter counts a call and starts charging a. Pass the result to leave.
func (l *ledger) enter(a *account) (outer *account) {
	a.Calls++
	outer = l.current
	l.leave(a)
	return outer
}

func (l *ledger) leave(outer *account) {
	now := time.Now()
	if l.current != nil {
		l.current.Time += now.Sub(l.since)
	}
	l.current, l.since = outer, now
}

// absorb moves the entries of a ledger that is not charging into this one.
func (l *ledger) absorb(other *ledger) {
	for _, from := range other.accounts {
		to := l.account(from.Name)
		to.Calls, to.Found, to.Time = to.Calls+from.Calls, to.Found+from.Found, to.Time+from.Time
		from.Usage = Usage{Name: from.Name}
	}
}

func (l *ledger) usage() []Usage {
	var usage []Usage
	for _, a := range l.accounts {
		if a.Calls > 0 {
			usage = append(usage, a.Usage)
		}
	}
	return usage
}
