package bench

import (
	"github.com/whittle/whittle/cmd/whittle/internal/census"
)

// unsupported is the status of a peer that is not run, since it would refuse the model or solve another.
const unsupported = "unsupported"

// logicalKinds says which logical constraints a peer reads.
type logicalKinds struct{ sets, indicators, semicontinuous bool }

var (
	highsKinds = logicalKinds{semicontinuous: true}
	cbcKinds   = logicalKinds{sets: true, semicontinuous: true}
	scipKinds  = logicalKinds{sets: true, indicators: true, semicontinuous: true}
)

// unread returns those of a task's logical constraints that the peer cannot take.
func (peer *Peer) unread(t *task) census.Logical {
	rest := t.logical
	if t.Mode == Relax { // Solvers do not agree on what the relaxation keeps of them.
		return rest
	}
	if peer.reads.sets {
		rest.SOS1, rest.SOS2 = 0, 0
	}
	if peer.reads.indicators {
		rest.Indicators = 0
	}
	if peer.reads.semicontinuous {
		rest.Semicontinuous, rest.SemiInteger = 0, 0
	}
	return rest
}
