package cbc

import (
	"os"
	"strings"
	"unicode"
)

// A word is written as CBC lists it: what is in parentheses may be cut short or left out.
type word struct {
	spelling string
	kind     kind
	run      func(s *session, value string) error
}

type kind int

const (
	parameter kind = iota // takes a value
	action                // takes none
	decisive              // an action by which a command line is known to be CBC's
)

// These steer CBC's own algorithms. They are accepted, so that tuned scripts run.
const (
	ignoredParameters = `dualB(ound) primalW(eight) psi zeroT(olerance) inc(rement) preT(olerance) pumpC(utoff)
		force(Solution) idiot(Crash) maxF(actor) maxIt(erations) output(Format) slog(Level) sprint(Crash)
		cutD(epth) cutL(ength) depth(MiniBab) hot(StartMaxIts) maxSaved(Solutions) passC(uts) passF(easibilityPump)
		passT(reeCuts) passP(resolve) pumpT(une) slow(cutpasses) strat(egy) strong(Branching) trust(PseudoCosts)
		allC(ommands) chol(esky) crash cross(over) error(sAllowed) fact(orization) keepN(ames) mess(ages)
		perturb(ation) scal(ing) dualP(ivot) primalP(ivot) combine(Solutions) combine2(Solutions)
		constraint(fromCutoff) cost(Strategy) cplex(Use) Dins DivingS(ome) DivingC(oefficient) DivingF(ractional)
		DivingG(uided) DivingL(ineSearch) DivingP(seudoCost) DivingV(ectorLength) dw(Heuristic) flow(CoverCuts)
		GMI(Cuts) greedy(Heuristic) heur(isticsOnOff) knapsack(Cuts) lagomory(Cuts) latwomir(Cuts)
		lift(AndProjectCuts) local(TreeSearch) mixed(IntegerRoundingCuts) node(Strategy) PrepN(ames)
		pivotAndC(omplement) pivotAndF(ix) probing(Cuts) proximity(Search) randomi(zedRounding)
		reduce(AndSplitCuts) reduce2(AndSplitCuts) residual(CapacityCuts) round(ingHeuristic) sosO(ptions)
		sosP(rioritize) two(MirCuts) Vnd(VariableNeighborhoodSearch) basisI(n) prio(rityIn)`
	ignoredActions = `allS(lack) guess doH(euristic)`
)

// These ask for a result that Whittle does not give, so passing over them would mislead.
const refusedParameters = `basisO(ut) directory gsolu(tion) para(metrics) printM(ask) restoreS(olution)
	saveS(olution) nextB(estSolution)`

func words() []word {
	list := append(actionWords(), parameterWords()...)
	for spelling := range strings.FieldsSeq(ignoredParameters) {
		list = append(list, word{spelling, parameter, ignore(spelling)})
	}
	for spelling := range strings.FieldsSeq(ignoredActions) {
		list = append(list, word{spelling, action, ignore(spelling)})
	}
	for spelling := range strings.FieldsSeq(refusedParameters) {
		list = append(list, word{spelling, parameter, func(*session, string) error {
			return usageErrorf("CBC's %s is not supported", fullName(spelling))
		}})
	}
	return list
}

func ignore(spelling string) func(*session, string) error {
	return func(s *session, _ string) error {
		s.log.printf("Whittle ignores %s", fullName(spelling))
		return nil
	}
}

func fullName(spelling string) string {
	return strings.TrimSuffix(strings.Replace(spelling, "(", "", 1), ")")
}

// matches reports whether text is spelling, perhaps cut short, in any letter case.
func matches(spelling, text string) bool {
	shortest, _, _ := strings.Cut(spelling, "(")
	if len(text) < len(shortest) || !strings.EqualFold(text[:len(shortest)], shortest) {
		return false
	}
	full := fullName(spelling)
	return len(text) <= len(full) && strings.EqualFold(text, full[:len(text)])
}

// find returns the word that arg names, with or without dashes, and the value after its "=".
func find(known []word, arg string) (found *word, value string, hasValue bool) {
	name, value, hasValue := strings.Cut(strings.TrimLeft(arg, "-"), "=")
	for k := range known {
		if matches(known[k].spelling, name) {
			return &known[k], value, hasValue
		}
	}
	return nil, "", false
}

// Recognizes reports whether args, which do not start with one of Whittle's
// commands, are meant for CBC rather than mistyped.
func Recognizes(args []string) bool {
	known := actionWords()
	for _, arg := range args {
		if found, _, _ := find(known, arg); found != nil && found.kind == decisive && !strings.HasPrefix(arg, "--") {
			if strings.HasPrefix(arg, "-") || looksLikeFile(args[0]) {
				return true
			}
		}
	}
	return false
}

func looksLikeFile(arg string) bool {
	_, err := os.Stat(arg)
	return err == nil || !strings.HasPrefix(arg, "-") && strings.ContainsFunc(arg, func(r rune) bool { return !unicode.IsLetter(r) })
}
