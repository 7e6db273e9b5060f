package conflict

import (
	"slices"

	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/solutions"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/internal/safe"
)

// rows keeps the rows that the domain has after the model's: those of the
// root's LP, and then the latest proofs that closed an LP in the tree.
type rows struct {
	params  *params.Set
	domain  *domain.Domain
	cutoffs *solutions.Cutoffs

	cutoffRows []cutoffRow
	proofs     []heldProof
	// model is where the model's rows end, and beforeProofs where the proofs start.
	model, beforeProofs mark
}

// cutoffRow is a row of the domain whose side is constant + cutoff.
type cutoffRow struct {
	row      int
	constant float64
}

// mark counts the domain's rows, and the cutoff rows among them.
type mark struct{ rows, cutoffRows int }

type heldProof struct {
	relax.Proof
	// ofBound is set if the side moves with the cutoff.
	ofBound bool
}

func (r *rows) mark() mark { return mark{r.domain.NumRows(), len(r.cutoffRows)} }

// truncate goes back to a mark, and so drops every proof. The domain must be at depth 0.
func (r *rows) truncate(to mark) {
	r.domain.TruncateRows(to.rows)
	r.cutoffRows, r.proofs = r.cutoffRows[:to.cutoffRows], r.proofs[:0]
}

func (r *rows) addCutoffRow(proof *relax.Proof) {
	row := r.domain.AddRow(proof.Index, proof.Value, safe.AddUp(proof.Side, r.cutoffs.Strict))
	r.cutoffRows = append(r.cutoffRows, cutoffRow{row, proof.Side})
}

func (r *rows) followCutoff() {
	for _, c := range r.cutoffRows {
		r.domain.SetSide(c.row, safe.AddUp(c.constant, r.cutoffs.Strict))
	}
}

// keepProof holds a copy of the proof, without its fixed columns, unless that is too long.
func (r *rows) keepProof(proof *relax.Proof, ofBound bool) {
	d := r.domain
	kept, side := heldProof{ofBound: ofBound}, safe.Of(proof.Side)
	for p, j := range proof.Index {
		switch value := proof.Value[p]; {
		case d.RootLower[j] == d.RootUpper[j]:
			side.AddProduct(-value, d.RootLower[j])
		case len(kept.Index) == r.params.Conflicts.MaxProofLength:
			return
		default:
			kept.Index, kept.Value = append(kept.Index, j), append(kept.Value, value)
		}
	}
	kept.Side = side.Upper()
	r.hold(kept)
}

func (r *rows) hold(proof heldProof) {
	if len(r.proofs) == 0 {
		r.beforeProofs = r.mark()
	}
	r.proofs = append(r.proofs, proof)
	if proof.ofBound {
		r.addCutoffRow(&proof.Proof)
	} else {
		r.domain.AddRow(proof.Index, proof.Value, proof.Side)
	}
}

func (r *rows) tooManyProofs() bool { return len(r.proofs) >= r.params.Conflicts.MaxProofs }

// forgetOldProofs drops the older half. The domain must be at depth 0.
func (r *rows) forgetOldProofs() {
	newer := slices.Clone(r.proofs[len(r.proofs)/2:])
	r.truncate(r.beforeProofs)
	for _, proof := range newer {
		r.hold(proof)
	}
}
