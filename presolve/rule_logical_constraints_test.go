package presolve_test

import (
	"bytes"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// logicalModel has the columns a to e from 0 to 9, and the binary on. Each would be fixed but for its constraints.
func logicalModel(tb testing.TB, add func(b *mip.Builder, x []mip.Var, on mip.Var)) *mip.Model {
	tb.Helper()
	b := mip.Builder{Sense: mip.Maximize}
	var x []mip.Var
	for _, name := range strings.Fields("a b c d e") {
		x = append(x, b.Continuous(name, 0, 9, float64(1+len(x))))
	}
	add(&b, x, b.Binary("on", 1))
	m, err := b.Model()
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func TestFixedMembersSimplifyLogicalConstraints(t *testing.T) {
	at := func(b *mip.Builder, v mip.Var, value float64) { b.Equal("", value, v.Times(1)) }
	for name, c := range map[string]struct {
		add func(b *mip.Builder, x []mip.Var, on mip.Var)
		// left lists the columns of the reduced model.
		left string
	}{
		"nothing is fixed": {func(b *mip.Builder, x []mip.Var, _ mip.Var) { b.SOS2("", x...) }, "a b c d e"},
		"a zero leaves an SOS1": {func(b *mip.Builder, x []mip.Var, _ mip.Var) {
			b.SOS1("", x...)
			at(b, x[2], 0)
		}, "a b d e"},
		"zeros part an SOS2": {func(b *mip.Builder, x []mip.Var, _ mip.Var) {
			b.SOS2("", x...)
			b.AtMost("", 0, mip.Sum(x[0], x[2], x[3])...)
		}, "b d e"},
		"a nonzero settles an SOS1": {func(b *mip.Builder, x []mip.Var, _ mip.Var) {
			b.SOS1("", x...)
			at(b, x[1], 2)
		}, ""},
		"a nonzero leaves its neighbours": {func(b *mip.Builder, x []mip.Var, _ mip.Var) {
			b.SOS2("", x...)
			at(b, x[1], 2)
		}, "a b c"},
		"an active indicator is a row": {func(b *mip.Builder, x []mip.Var, on mip.Var) {
			b.Indicator("", on, 1, mip.AtMost(4, x[0].Times(1), x[1].Times(0.1)))
			at(b, on, 1)
			at(b, x[1], 3)
		}, ""},
		"a row out of reach turns it off": {func(b *mip.Builder, x []mip.Var, on mip.Var) {
			b.Indicator("", on, 1, mip.AtLeast(19, mip.Sum(x[0], x[1])...))
		}, ""},
		"a constant leaves an indicator": {func(b *mip.Builder, x []mip.Var, on mip.Var) {
			b.Indicator("", on, 1, mip.AtMost(4, mip.Sum(x[0], x[1])...))
			at(b, x[0], 1)
		}, "b on"},
		"a semicontinuous column that cannot be 0": {func(b *mip.Builder, _ []mip.Var, _ mip.Var) {
			b.AtLeast("", 1, b.Semicontinuous("lot", 3, math.Inf(1), -1).Times(1))
		}, ""},
	} {
		m := logicalModel(t, c.add)
		result := run(t, m, presolve.Options{})
		small := testmodel.Solve(result.Model)
		x, err := result.Record.Values(small.Values)
		if err == nil {
			err = testmodel.Solve(m).Verify(m, small.Status, x)
		}
		if left := strings.Join(result.Model.ColNames, " "); left != c.left || err != nil {
			t.Errorf("%s: %q is left, want %q; %v\n%s", name, left, c.left, err, testmodel.Text(result.Model))
		}
	}
}

func withEachKind(tb testing.TB) *mip.Model {
	tb.Helper()
	m := logicalModel(tb, func(b *mip.Builder, x []mip.Var, on mip.Var) {
		b.SOS2("curve", x[:4]...)
		b.Indicator("cap", on, 1, mip.Between(1, 4, x[3].Times(2), x[4].Times(-1)))
		b.AtMost("total", 12, append(mip.Sum(x...), b.SemiInteger("lot", 3, math.Inf(1), 6).Times(1))...)
		b.AtMost("none", 0, x[1].Times(1))
	})
	m.SOS[0].Weights = []float64{1, 2, 4, 8}
	return m
}

func goldenVersionTwo(tb testing.TB) []byte {
	tb.Helper()
	data, err := os.ReadFile("testdata/version2.rec")
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func TestVersionTwoStaysReadable(t *testing.T) {
	data := goldenVersionTwo(t)
	record, err := presolve.ReadRecord(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(withEachKind(t), record.Original()); diff != "" {
		t.Error(diff)
	}
	if !bytes.Equal(encode(t, record), data) {
		t.Error("the record is not written as it was read")
	}
	damageRecord(t, data)
}

func TestLogicalConstraintsRuleOutDualsAndExtraRules(t *testing.T) {
	m := withEachKind(t)
	clear(m.Integer[6:])
	m.Indicators, m.Integer[5] = nil, false
	for _, options := range []presolve.Options{{Duals: true}, {Extra: []presolve.Rule{{Name: "mine", Sweep: func(*presolve.Problem) {}}}}} {
		if _, err := presolve.Run(t.Context(), m, options); err == nil || !strings.Contains(err.Error(), "semicontinuous") {
			t.Errorf("got %v", err)
		}
	}
}
