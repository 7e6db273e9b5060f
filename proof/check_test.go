package proof_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/internal/vipr"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
	"github.com/whittle/whittle/proof"
)

// small is to maximise x + y with 2x + 2y ≤ 3 over binaries, beside a continuous w ≥ 0.5 x.
func small(tb testing.TB) *mip.Model {
	tb.Helper()
	b := mip.Builder{Sense: mip.Maximize}
	x, y := b.Binary("x", 1), b.Binary("y", 1)
	b.AtMost("r", 3, x.Times(2), y.Times(2))
	b.AtLeast("s", 0, b.Continuous("w", math.Inf(-1), math.Inf(1), 0).Times(1), x.Times(-0.5))
	m, err := b.Model()
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

// smallProof uses each reason, and what other writers may: another order, a maximum, decimals and comments.
const smallProof = `% a comment
VER 1.0
VAR 3 t_y t_x t_w
INT 2 0 1
OBJ max 2 0 1 1 1.0
CON 6 4
ly G 0 1 0 1
uy L 1 1 0 1
lx G 0 1 1 1
ux L 1 1 1 1
r G -6 2 1 -4 0 -4
s G 0 2 2 1 1 -5e-1
RTP range 1 1
SOL 1
best 2 1 1 2 1/2
DER 7
cutoff G 2 OBJ { sol } 9
down L 0 1 1 1 { asm } 11
up G 1 1 1 1 { asm } 11
none G 1 0 { lin 3 6 1 7 -1 1 -1 } 11
y0 L 0 1 0 1 { rnd 2 4 -1/4 8 -1 } 11 global
split L 0 1 0 1 { uns 9 7 10 8 } -1
end L 1 OBJ { lin 2 11 1 3 1 } -1
`

func checkText(t *testing.T, text string, m *mip.Model) (*proof.Claim, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "p")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return proof.Check(t.Context(), path, m)
}

func TestEachWrongStepIsNamedByItsLine(t *testing.T) {
	for _, text := range []string{smallProof, strings.ReplaceAll(smallProof, "\n", "\r\n")} {
		if claim, err := checkText(t, text, small(t)); err != nil || !same(claim.Bound, big.NewRat(1, 1)) || !same(claim.Values[0], big.NewRat(1, 1)) {
			t.Fatalf("got %+v, %v", claim, err)
		}
	}
	for _, c := range []struct {
		old, altered string
		line         int
		cause        string
		rejected     bool
	}{
		{"VER 1.0", "VER 2.0", 2, "the version", false},
		{"VAR 3", "VAR 4", 3, "another model", true},
		{"INT 2 0 1", "INT 3 0 1 2", 4, "column w is an integer in only one", true},
		{"1 1.0", "1 1.5", 5, "column x the cost 3/2", true},
		{"OBJ max", "OBJ min", 5, "another model", true},
		{"ux L 1", "ux L 0", 10, "no row or bound", true},
		{"ux L 1 1 1", "ux L 1 1 0", 12, "lacks the upper bound of column x", true},
		{"r G -6", "r E -6", 11, "no row or bound", true},
		{"1 -4 0 -4", "1 -4 1 -4", 11, "two terms", false},
		{"-5e-1", "-5e-99999", 12, "a fraction or a decimal", false},
		{"-5e-1", "1/0", 12, "a fraction or a decimal", false},
		{"-5e-1", strings.Repeat("9", 1<<19), 12, "longer than the limit", false},
		{"range 1 1", "range 2 2", 15, "no solution reaches", true},
		{"range 1 1", "range -inf 0", 15, "contradicts the claim", true},
		{"range 1 1", "infeas", 15, "contradicts the claim", true},
		{"2 1/2", "2 1/3", 15, "violates constraint 5", true},
		{"best 2 1 1", "best 2 1 1/2", 15, "the integer column x", true},
		{"cutoff G 2", "cutoff G 3", 17, "only the cutoff 2", true},
		{"{ sol } 9", "{ sol } 8", 20, "past its last use", true},
		{"7 -1 1 -1", "7 1 1 -1", 20, "the wrong sign", true},
		{"7 -1 1 -1", "7 -1 1 -2", 20, "differ from the claim's, at column y", true},
		{"7 -1 1 -1", "7 -1 9 -1", 20, "does not come before", true},
		{"lin 3", "lin weak { 0 } 3", 20, "viprcomp", true},
		{"{ rnd", "{ lin", 21, "the side 1/2", true},
		{"rnd 2 4 -1/4 8 -1", "rnd 1 5 -2", 21, "cannot be rounded", true},
		{"up G 1 1 1 1", "up G 2 1 1 1", 22, "do not cover", true},
		{"split L 0", "split L -1", 22, "constraint 10 does not give", true},
		{"uns 9 7 10 8", "uns 9 8 10 7", 23, "without an assumption", true},
		{"end L 1", "end L 2", 23, "no derivation shows the claim", true},
		{"DER 7", "DER 8", 23, "the file ends", false},
		{"DER 7", "DER 6", 23, "the end of the file", false},
	} {
		_, err := checkText(t, strings.Replace(smallProof, c.old, c.altered, 1), small(t))
		if err == nil || !strings.Contains(err.Error(), fmt.Sprintf("p:%d: ", c.line)) || !strings.Contains(err.Error(), c.cause) || errors.Is(err, proof.ErrRejected) != c.rejected {
			t.Errorf("%.40s: got %.200v", c.altered, err)
		}
	}
}

// alter changes one multiplier or assumption of a derivation, or makes its side too strong. It returns "" for a line that has none.
func alter(line string, random *rand.Rand) string {
	words := strings.Fields(line)
	brace := slices.Index(words, "{")
	change := func(k int, by float64) string {
		value, _ := new(big.Rat).SetString(words[k])
		words[k] = value.Add(value, new(big.Rat).SetFloat64(by)).RatString()
		return strings.Join(words, " ")
	}
	switch count, _ := strconv.Atoi(words[brace+2]); {
	case words[brace+1] == "asm":
		return change(2, float64(2*random.IntN(2)-1))
	case words[brace+1] == "uns" && words[3] != "0", words[brace+1] == "sol":
		return change(2, map[string]float64{"G": 1e30, "L": -1e30}[words[1]])
	case words[brace+1] != "uns" && count > 1:
		return change(brace+4+2*random.IntN(count), 0x1p-70)
	}
	return ""
}

func TestAlteredProofsAreRejected(t *testing.T) {
	path, altered := proofPath(t), 0
	for seed := range uint64(6) {
		m, random := testmodel.Medium(seed), rand.New(rand.NewPCG(seed, 0))
		if _, err := prove(t, path, m, solve(t, m, mip.Tolerances{}), mip.Tolerances{}); err != nil {
			t.Fatal(err)
		}
		text, _ := os.ReadFile(path)
		lines := strings.Split(strings.TrimSpace(string(text)), "\n")
		derivations := lines[1+slices.IndexFunc(lines, func(line string) bool { return strings.HasPrefix(line, "DER") }):]
		for range *models / 10 {
			k := random.IntN(len(derivations))
			line := derivations[k]
			words := strings.Fields(line)
			// An assumption that no split closes has had no part in the proof.
			isIdle := strings.Contains(line, "asm") && !slices.ContainsFunc(derivations[k:], func(later string) bool {
				_, cited, isSplit := strings.Cut(later, "{ uns")
				return isSplit && strings.Contains(cited, " "+words[0][1:]+" ")
			})
			if derivations[k] = alter(line, random); derivations[k] != "" && !isIdle {
				altered++
				var fault *vipr.Fault
				if _, err := vipr.Check(t.Context(), strings.NewReader(strings.Join(lines, "\n")), m); !errors.As(err, &fault) || fault.Malformed {
					t.Errorf("seed %d: %v for\n%.300s\nin the place of\n%.300s", seed, err, derivations[k], line)
				}
			}
			derivations[k] = line
		}
	}
	if t.Logf("%d altered", altered); altered < int(*models)/3 {
		t.Errorf("only %d proofs were altered", altered)
	}
}

func TestAProofIsOfOneModel(t *testing.T) {
	m, path := thirds(t), proofPath(t)
	if _, err := prove(t, path, m, solve(t, m, noGap()), noGap()); err != nil {
		t.Fatal(err)
	}
	for k, edit := range []func(b *mip.Builder){
		func(b *mip.Builder) { b.SetSides(0, -5, math.Nextafter(1.05, 2)) },
		func(b *mip.Builder) { b.SetSides(0, math.Inf(-1), 1.05) },
		func(b *mip.Builder) { b.SetBounds(2, 0, 100) },
		func(b *mip.Builder) { b.SetCoefficient(1, 1, 1e-30) },
		func(b *mip.Builder) { b.SetCost(2, 0) },
		func(b *mip.Builder) { b.AtMost("", 99, mip.Sum(0, 1)...) },
		func(b *mip.Builder) { b.Binary("", 0) },
		func(b *mip.Builder) { b.SOS1("", 0, 2) },
		func(b *mip.Builder) { b.Sense = mip.Minimize },
	} {
		b := m.Builder()
		edit(b)
		if _, err := proof.Check(t.Context(), path, b); !errors.Is(err, proof.ErrRejected) {
			t.Errorf("edit %d: %v", k, err)
		}
	}
}

func TestSCIPsProofsAreAccepted(t *testing.T) {
	scip, err := exec.LookPath("scip")
	if err != nil {
		t.Skip("needs SCIP on PATH")
	}
	dir := t.TempDir()
	for seed := range uint64(6) {
		m := testmodel.Medium(seed)
		if err := miplib.WriteModel(t.Context(), filepath.Join(dir, "m.mps"), m, miplib.WriteOptions{}); err != nil {
			t.Fatal(err)
		}
		// Cuts and conflicts leave steps for another tool to complete.
		command := exec.CommandContext(t.Context(), scip, "-c", "set exact enable TRUE set certificate filename p.vipr set separating emphasis off "+
			"set presolving emphasis off set conflict enable FALSE read m.mps optimize quit")
		command.Dir = dir
		if out, err := command.CombinedOutput(); err != nil || !strings.Contains(string(out), "certificate") {
			t.Skipf("needs a SCIP with its exact mode: %v", err)
		}
		claim, err := proof.Check(t.Context(), filepath.Join(dir, "p.vipr"), m)
		if want := solve(t, m, noGap()); err != nil || claim.Infeasible != (want.Status == mip.Infeasible) {
			t.Errorf("seed %d: %+v, %v", seed, claim, err)
		}
	}
}

// FuzzCheck asks that no text panic, or prove what is false.
func FuzzCheck(f *testing.F) {
	f.Add(smallProof)
	f.Add(strings.Replace(smallProof, "range 1 1", "infeas", 1))
	m, optimum := small(f), big.NewRat(1, 1)
	f.Fuzz(func(t *testing.T, text string) {
		claim, err := vipr.Check(t.Context(), strings.NewReader(text), m)
		if err == nil && (claim.Infeasible || claim.Bound != nil && claim.Bound.Cmp(optimum) < 0 || claim.Objective != nil && claim.Objective.Cmp(optimum) > 0) {
			t.Errorf("accepted %+v", claim)
		}
	})
}
