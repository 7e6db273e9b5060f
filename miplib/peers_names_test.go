package miplib_test

import (
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

// suspectWords mean something to some reader, or are names that our writers make up.
var suspectWords = strings.Fields(`
	name objsense objsens objname rows lazycons usercuts delayedrows modelcuts columns rhs ranges bounds endata
	sos sets indicators quadobj qmatrix qsection qcmatrix csection gencons pwlobj pwlnam pwlcon basis values ieee
	n l g e up lo fx fr mi pl bv li ui sc si xl xu ul ll bs s1 s2 marker 'marker' 'intorg' 'intend' 'sosorg' 'marker'x
	range bound rhs_ range_ bound_ rhs1 obj objrow c0 r0 c1 r1 unnamed
	min minimize minimise minimum max maximize maximise maximum subject to such that st st. s.t. s.t
	gen general generals int integer integers bin binary binaries semi semis semicontinuous semi-continuous
	lazy constraints user cuts end free inf infinity inflow nan nanny e1 e+1 1 1e5 .5 -1 2030_build 0x1
	- + * ** *x $ $x # #x / /x \x x:1 x[1] =obj= none café`)

// suspectNames returns each word in three letter cases, and names with each ASCII sign at either end.
func suspectNames(random *rand.Rand) []string {
	var names []string
	for _, word := range suspectWords {
		mixed := []byte(word)
		for k, c := range mixed {
			if c-'a' < 26 && random.IntN(2) == 0 {
				mixed[k] -= 'a' - 'A'
			}
		}
		names = append(names, word, strings.ToUpper(word), string(mixed))
	}
	for _, sign := range " !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~" {
		names = append(names, string(sign), string(sign)+"q", "q"+string(sign), "q"+string(sign)+"q")
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// namesOfEveryLength goes past the longest name that any peer takes.
func namesOfEveryLength() []string {
	var names []string
	for length := 1; length <= 300; length++ {
		names = append(names, strings.Repeat("w", length))
	}
	return names
}

// pairing is a column x with the row 2 x, and the value and basis that are optimal for them.
type pairing struct {
	integer                                bool
	cost, lower, upper, rowLower, rowUpper float64
	x                                      float64
	status, rowStatus                      mip.BasisStatus
}

// Each kind of bound and side decides one pairing, so a line that a reader drops changes the optimum.
var (
	inf             = math.Inf(1)
	integerPairings = []pairing{
		{true, -1, 1, inf, -inf, 7, 3, mip.Basic, mip.AtUpper},
		{true, 1, 2, 9, 1, inf, 2, mip.AtLower, mip.Basic},
	}
	linearPairings = []pairing{
		{false, -1, 0, 2, -inf, 9, 2, mip.AtUpper, mip.Basic},
		{false, -1, -inf, 2, 1, 9, 2, mip.AtUpper, mip.Basic},
		{false, 1, -inf, inf, -5, inf, -2.5, mip.Basic, mip.AtLower},
		{false, 1, -inf, 4, -3, 8, -1.5, mip.Basic, mip.AtLower},
		{false, -1, 0, inf, 1, 5, 2.5, mip.Basic, mip.AtUpper},
		{false, -1, 0, inf, -inf, 5, 2.5, mip.Basic, mip.AtUpper},
		{false, 1, 3, 3, -inf, 8, 3, mip.AtLower, mip.Basic},
		{false, 1, 0, inf, 1, 1, 0.5, mip.Basic, mip.AtLower},
	}
	allPairings = slices.Concat(integerPairings, linearPairings)
)

// namedModel pairs each column with a row, and returns the model with its optimum and basis.
func namedModel(t *testing.T, random *rand.Rand, pairings []pairing, objective string, columns, rows []string) (exchange, *mip.Basis) {
	var (
		b     mip.Builder
		basis mip.Basis
	)
	x := exchange{T: t, dir: t.TempDir()}
	for k, name := range columns {
		p, add := pairings[random.IntN(len(pairings))], b.Continuous
		if p.integer {
			add = b.Integer
		}
		cost := p.cost * float64(1+random.IntN(5))
		b.Between(rows[k], p.rowLower, p.rowUpper, add(name, p.lower, p.upper, cost).Times(2))
		x.optimum += cost * p.x
		basis.Cols, basis.Rows = append(basis.Cols, p.status), append(basis.Rows, p.rowStatus)
	}
	var err error
	if x.model, err = b.Model(); err != nil {
		t.Fatal(err)
	}
	x.model.Name, x.model.ObjectiveName = objective, objective
	x.writeFormats()
	return x, &basis
}

// eachNamedModel visits large models that hold all suspect names, and small
// ones, since readers guess a file's form from its first lines.
func eachNamedModel(t *testing.T, program string, pairings []pairing, visit func(exchange, *mip.Basis)) {
	if _, err := exec.LookPath(program); err != nil {
		t.Skipf("%s is not installed: %v", program, err)
	}
	random := rand.New(rand.NewPCG(1, 8))
	shuffled := func(names []string) []string {
		names = slices.Clone(names)
		random.Shuffle(len(names), func(a, b int) { names[a], names[b] = names[b], names[a] })
		return names
	}
	run := func(name string, pairings []pairing, objective string, columns, rows []string) {
		random := rand.New(rand.NewPCG(random.Uint64(), 0)) // so that -run picks the same model
		t.Run(name, func(t *testing.T) { visit(namedModel(t, random, pairings, objective, columns, rows)) })
	}
	suspects, lengths := suspectNames(random), namesOfEveryLength()
	// In this order, neighbours in a list spell keywords of two words.
	run("words", pairings[:1], "cost", suspectWords, suspectWords)
	run("suspects", pairings, "cost", shuffled(suspects), shuffled(suspects))
	run("lengths", pairings, "cost", lengths, shuffled(lengths))
	run("longest", pairings, strings.Repeat("z", 159), lengths, lengths)
	run("sets", pairings, "RHS", []string{"BOUND", "MARKER", "RANGE", "RHS", "BO1"}, []string{"RANGE", "RH1", "BOUND", "MARKER", "RA1"})
	pool := slices.Concat(suspects, lengths[:30], lengths[97:102], lengths[157:162])
	for k := range *peerModels {
		rows := shuffled(pool)
		run(strconv.Itoa(k), pairings, rows[4], shuffled(pool)[:4], rows[:4])
	}
}

// Through wantSolution these tests also hold a peer to the names that it was given.

func TestNamesWithHiGHS(t *testing.T) {
	eachNamedModel(t, "highs", allPairings, func(x exchange, _ *mip.Basis) {
		for name := range writtenFormats {
			x.run("highs", name, "--solution_file", name+".sol")
			x.wantSolution(name + ".sol")
		}
	})
}

func TestNamesWithCBC(t *testing.T) {
	eachNamedModel(t, "cbc", allPairings, func(x exchange, _ *mip.Basis) {
		for name := range writtenFormats {
			x.run("cbc", name, "-preprocess", "off", "-solve", "-solution", name+".sol", "-printingOptions", "all", "-solution", name+".all")
			x.wantSolution(name + ".sol")
			x.wantSolution(name + ".all")
		}
	})
}

func TestNamesWithSCIP(t *testing.T) {
	eachNamedModel(t, "scip", allPairings, func(x exchange, _ *mip.Basis) {
		for name := range writtenFormats {
			x.run("scip", "-c", "read "+name+" optimize write solution "+name+".sol quit")
			x.wantSolution(name + ".sol")
		}
	})
}

func TestNamesWithGLPK(t *testing.T) {
	eachNamedModel(t, "glpsol", allPairings, func(x exchange, _ *mip.Basis) { x.wantOptimumOfGLPK() })
}

// wantClpAtOptimum checks that Clp, given the basis of a model file, needs no iteration.
func (x exchange) wantClpAtOptimum(file string, basis *mip.Basis) {
	if err := miplib.WriteBasis(x.path("our.bas"), x.model, basis); err != nil {
		x.Fatal(err)
	}
	output := x.run("clp", file, "-presolve", "off", "-basisIn", "our.bas", "-primalSimplex")
	match := regexp.MustCompile(`Optimal objective (\S+) - 0 iterations`).FindStringSubmatch(output)
	if match == nil {
		x.Fatalf("Clp does not start at the optimum:\n%s", output)
	}
	objective, _ := strconv.ParseFloat(match[1], 64)
	x.wantOptimum("Clp", objective)
}

func TestBasisWithClp(t *testing.T) {
	eachNamedModel(t, "clp", linearPairings, func(x exchange, basis *mip.Basis) { x.wantClpAtOptimum("free.mps", basis) })
	const basic, lower, upper = mip.Basic, mip.AtLower, mip.AtUpper
	for _, test := range []struct {
		file       string
		optimum    float64
		cols, rows []mip.BasisStatus
	}{
		{"basis-upper-dispatch.mps", 94, []mip.BasisStatus{upper, upper, upper, basic}, []mip.BasisStatus{lower}},
		{"basis-out-max.lp", 122, []mip.BasisStatus{basic, basic, basic, lower, upper}, []mip.BasisStatus{upper, lower, upper, basic}},
	} {
		text := readFile(t, "testdata/basis/"+test.file)
		m, _, err := decode(text)
		if err != nil {
			t.Fatal(err)
		}
		x := exchange{t, t.TempDir(), m, test.optimum}
		if err := os.WriteFile(x.path(test.file), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		x.writeFormats()
		x.wantClpAtOptimum(test.file, &mip.Basis{Cols: test.cols, Rows: test.rows})
	}
}
