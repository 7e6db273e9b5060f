package cbc

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/whittle/whittle/mip"
)

// These steer or cut short CBC's own algorithms, or shape its log. The optimum is a right
// answer with any of them, so they are accepted with a remark, and tuned scripts run.
const (
	ignoredParameters = `dualB(ound) primalW(eight) psi inc(rement) preT(olerance) pumpC(utoff)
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
		reduce(AndSplitCuts) reduce2(AndSplitCuts) residual(CapacityCuts) round(ingHeuristic)
		sosP(rioritize) two(MirCuts) Vnd(VariableNeighborhoodSearch) artif(icialCost) dextra3 dextra4 dextra5
		fix(OnDj) fraction(forBAB) inf(easibilityWeight) pumpI(ncrement) tighten(Factor) decomp(ose) dualize
		moreS(pecialOptions) pertV(alue) pO(ptions) preO(pt) slp(Value) special(Options) subs(titution)
		tune(PreProcess) verbose dense(Threshold) diveO(pt) diveS(olves) exper(iment) expensive(Strong)
		extra1 extra2 extra3 extra4 extraV(ariables) hOp(tions) mipO(ptions) more(MipOptions) more2(MipOptions)
		moreT(une) multiple(RootPasses) numberA(nalyze) small(Factorization) testO(si) vub(heuristic) auto(Scale)
		biasLU bscale gamma(Delta) KKT PFI spars(eFactor) vector naive(Heuristics) dirSample dirNetlib dirMiplib`
	ignoredActions = `guess doH(euristic) help network outDup(licates) plus(Minus) sleep tightLP userClp userCbc`
)

// These change the model or ask for a result that Whittle does not give, so passing over them would mislead.
const (
	refusedParameters = `directory gsolu(tion) para(metrics) printM(ask) restoreS(olution) saveS(olution)
		nextB(estSolution) csv(Statistics) debug(In) fakeB(ound) readSt(ored) restore(Model) saveM(odel)`
	refusedActions = `environ(ment) stdin reallyS(cale) miplib unitTest
		netlib netlibB(arrier) netlibD(ual) netlibP(rimal) netlibT(une)`
)

// unmetWords returns the words that Whittle does not carry out.
func unmetWords() []word {
	positive := func(v float64) bool { return v > 0 }
	return slices.Concat(
		alike(ignoredParameters, parameter, ignore), alike(ignoredActions, action, ignore),
		alike(refusedParameters, parameter, refuse), alike(refusedActions, action, refuse),
		[]word{
			ignoredIf("objective(Scale)", positive),
			ignoredIf("rhs(Scale)", positive),
			ignoredIf("reallyO(bjectiveScale)", func(v float64) bool { return v == 1 }),
			ignoredIf("cpp(Generate)", func(v float64) bool { return v < 0 }),
			number("zeroT(olerance)", 0, 1, func(s *settings, v float64) { s.zeroTolerance = v }),
			onOff("sosO(ptions)", func(s *settings, off bool) { s.noSets = off }),
		})
}

func alike(spellings string, k kind, run func(spelling string) func(*session, string) error) []word {
	var list []word
	for spelling := range strings.FieldsSeq(spellings) {
		list = append(list, word{spelling, k, run(spelling)})
	}
	return list
}

func ignore(spelling string) func(*session, string) error {
	return func(s *session, _ string) error {
		s.log.printf("Whittle ignores %s", fullName(spelling))
		return nil
	}
}

func refuse(spelling string) func(*session, string) error {
	return func(*session, string) error { return unsupported(fullName(spelling)) }
}

func unsupported(request string) error { return usageErrorf("CBC's %s is not supported", request) }

// ignoredIf refuses the values of a parameter that are not harmless.
func ignoredIf(spelling string, harmless func(float64) bool) word {
	return word{spelling, parameter, func(s *session, text string) error {
		if value, err := strconv.ParseFloat(text, 64); err != nil || !harmless(value) {
			return unsupported(fullName(spelling) + " " + text)
		}
		return ignore(spelling)(s, text)
	}}
}

// checkUnchanged refuses the settings under which CBC would take a part of m away.
func (s *settings) checkUnchanged(m *mip.Model) error {
	if s.noSets && len(m.SOS) > 0 {
		return usageErrorf("sosOptions off would drop the model's sets, which is not supported")
	}
	if s.zeroTolerance > 0 && slices.ContainsFunc(m.Matrix.Value, func(v float64) bool { return math.Abs(v) < s.zeroTolerance }) {
		return usageErrorf("zeroTolerance %g would drop coefficients of the model, which is not supported", s.zeroTolerance)
	}
	return nil
}
