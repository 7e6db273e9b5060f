package cbc

import (
	"context"
	"strings"
	"testing"

	"github.com/whittle/whittle/mip"
)

// logicalModel maximises 2x + y with x + y ≤ 6 and both from 0 to 4, which gives 10 until add restricts it.
func logicalModel(add func(b *mip.Builder, x, y mip.Var)) *mip.Model {
	b := mip.Builder{Sense: mip.Maximize}
	x, y := b.Continuous("x", 0, 4, 2), b.Continuous("y", 0, 4, 1)
	b.AtMost("cap", 6, x.Times(1), y.Times(1))
	add(&b, x, y)
	m, _ := b.Model()
	return m
}

func TestLogicalConstraints(t *testing.T) {
	set := logicalModel(func(b *mip.Builder, x, y mip.Var) { b.SOS1("s", x, y) })
	semicontinuous := logicalModel(func(b *mip.Builder, x, _ mip.Var) {
		b.Equal("tie", 0, x.Times(1), b.Semicontinuous("s", 5, 9, 0).Times(-1))
	})
	indicator := logicalModel(func(b *mip.Builder, x, _ mip.Var) {
		b.Indicator("i", b.Integer("on", 0, 1, 5), 1, mip.Row{Terms: []mip.Term{x.Times(1)}, Upper: 3})
	})
	const solve = " -solve -printi all -solu stdout"
	for _, test := range []struct {
		model      *mip.Model
		line, want string
	}{
		{set, solve, "Optimal - objective value 8.00000000 0 cap 4 0 0 x 4 2 1 y 0 1"},
		{set, "-cutoff 9" + solve, "Integer infeasible - "},
		{set, "-mips " + writeFile(t, "0 x 4\n1 y 2\n") + solve, "Optimal - objective value 8.0"},
		{set, "-initialSolve", "The relaxation leaves out the 1 logical constraints Optimal - objective value 10"},
		{set, "-sosOptions off" + solve, "would drop the model's sets"},
		{semicontinuous, solve, "Optimal - objective value 4.0"},
		{indicator, solve, "Optimal - objective value 14.00000000 0 cap 6 1 0 x 3 0 1 y 3 0 2 on 1 5"},
		{indicator, "-cutoff 14.5" + solve, "Integer infeasible - objective value 15.0"},
		{indicator, "-solve -basisO " + writeFile(t, ""), "no place for their rows"},
		{indicator, "-initialS -basisO " + writeFile(t, "") + solve, "Optimal - objective value 14.0"},
	} {
		var log strings.Builder
		err := Run(t.Context(), strings.Fields("model "+test.line), Options{
			Log: &log, CheckOutputs: func(_, _ []string) error { return nil },
			Load: func(context.Context, string) (*mip.Model, error) { return test.model, nil },
		})
		if err != nil {
			log.WriteString(err.Error())
		}
		if !strings.Contains(strings.Join(strings.Fields(log.String()), " "), test.want) {
			t.Errorf("want %q in\n%s", test.want, &log)
		}
	}
}
