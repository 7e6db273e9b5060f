package relax

import (
	"slices"

	"github.com/whittle/whittle/mip"
)

// A basis is stored as changes while those take at most 1/changeShare of the room of a new base.
const changeShare = 2

// packedBasis holds the statuses of the columns, and then of the model's rows.
type packedBasis struct {
	// base has two bits for each. Many bases share one.
	base []byte
	// changes has four times the index, plus the status, of each that differs from the base.
	changes []uint32
}

// unpack fills statuses.
func (b *packedBasis) unpack(statuses []mip.BasisStatus) {
	for k := range statuses {
		statuses[k] = mip.BasisStatus(b.base[k>>2] >> (k & 3 * 2) & 3)
	}
	for _, change := range b.changes {
		statuses[change>>2] = mip.BasisStatus(change & 3)
	}
}

// packer stores each basis as its difference from an earlier one. Nearby nodes differ in few places.
type packer struct {
	base []byte
	// codes are the LP's own for the statuses in base.
	codes   []mip.BasisStatus
	changes []uint32
}

// pack returns the basis with these codes and statuses, and the bytes that it has to itself.
func (p *packer) pack(codes []mip.BasisStatus, status func(k int) mip.BasisStatus) (_ packedBasis, bytes int) {
	const changeBytes = 4
	if p.base != nil && p.listChanges(codes, status, len(p.base)/(changeShare*changeBytes)) {
		return packedBasis{p.base, slices.Clone(p.changes)}, changeBytes * len(p.changes)
	}
	p.base, p.codes = make([]byte, (len(codes)+3)/4), append(p.codes[:0], codes...)
	for k := range codes {
		p.base[k>>2] |= byte(status(k)) << (k & 3 * 2)
	}
	return packedBasis{base: p.base}, len(p.base)
}

// listChanges reports whether there are at most so many.
func (p *packer) listChanges(codes []mip.BasisStatus, status func(k int) mip.BasisStatus, most int) bool {
	const width = 32
	type block = [width]mip.BasisStatus
	p.changes = p.changes[:0]
	for from := 0; from < len(codes) && len(p.changes) <= most; from += width {
		if from+width <= len(codes) && block(codes[from:]) == block(p.codes[from:]) {
			continue
		}
		for k := from; k < min(from+width, len(codes)); k++ {
			if codes[k] != p.codes[k] {
				p.changes = append(p.changes, uint32(k)<<2|uint32(status(k)))
			}
		}
	}
	return len(p.changes) <= most
}
