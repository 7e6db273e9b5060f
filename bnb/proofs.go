package bnb

import (
	"slices"

	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/internal/safe"
)

const (
	// Once maxProofs are held, the older half is forgotten.
	maxProofs = 40
	// maxProofLength is the length past which a proof costs more to propagate than it gives.
	maxProofLength = 150
)

// proofs are the last rows that closed an LP in the tree. The domain propagates them: such a
// row holds everywhere, and closes nodes that the nogoods learnt from it do not (Witzig, Berthold and Heinz).
type proofs struct {
	held []heldProof
	// The domain's rows and cutoff rows up to these counts come before them.
	rowsBefore, cutoffRowsBefore int
}

type heldProof struct {
	relax.Proof
	// ofBound is set if the side moves with the cutoff.
	ofBound bool
}

// keepProof holds a copy of the proof, without its fixed columns, if there is room.
func (s *search) keepProof(proof *relax.Proof, ofBound bool) {
	if !s.inTree || s.tooManyProofs() {
		return
	}
	d := s.domain
	kept, side := heldProof{ofBound: ofBound}, safe.Of(proof.Side)
	for p, j := range proof.Index {
		switch value := proof.Value[p]; {
		case d.RootLower[j] == d.RootUpper[j]:
			side.AddProduct(-value, d.RootLower[j])
		case len(kept.Index) == maxProofLength:
			return
		default:
			kept.Index, kept.Value = append(kept.Index, j), append(kept.Value, value)
		}
	}
	kept.Side = side.Upper()
	s.holdProof(kept)
	s.rootStale = s.rootStale || s.tooManyProofs()
}

func (s *search) holdProof(proof heldProof) {
	p := &s.proofs
	if len(p.held) == 0 {
		p.rowsBefore, p.cutoffRowsBefore = s.domain.NumRows(), len(s.cutoffRows)
	}
	if p.held = append(p.held, proof); proof.ofBound {
		s.addCutoffRow(&proof.Proof)
	} else {
		s.domain.AddRow(proof.Index, proof.Value, proof.Side)
	}
}

func (s *search) tooManyProofs() bool { return len(s.proofs.held) >= maxProofs }

// forgetOldProofs needs the domain at depth 0.
func (s *search) forgetOldProofs() {
	p := &s.proofs
	newer := slices.Clone(p.held[len(p.held)/2:])
	s.truncateRows(p.rowsBefore, p.cutoffRowsBefore)
	for _, proof := range newer {
		s.holdProof(proof)
	}
}

// truncateRows leaves the domain, at depth 0, with so many rows and cutoff rows, and no proof.
func (s *search) truncateRows(rows, cutoffRows int) {
	s.domain.TruncateRows(rows)
	s.cutoffRows, s.proofs.held = s.cutoffRows[:cutoffRows], s.proofs.held[:0]
}
