package miplib_test

import (
	"bytes"
	"io"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

// generated returns a model of five nonzeros a row and its text.
func generated(t testing.TB, rows int, format miplib.Format) (*mip.Model, []byte) {
	random := rand.New(rand.NewPCG(1, 1))
	var b mip.Builder
	for j := range rows {
		b.Integer("column_"+strconv.Itoa(j), 0, 9, float64(random.IntN(1000))/10)
	}
	for i := range rows {
		var terms [5]mip.Term
		for k := range terms {
			terms[k] = mip.Var(random.IntN(rows)).Times(float64(random.IntN(2000)) / 100)
		}
		b.AtLeast("r"+strconv.Itoa(i), 1, terms[:]...)
	}
	m, err := b.Model()
	var text bytes.Buffer
	if err == nil {
		err = miplib.EncodeModel(t.Context(), &text, m, miplib.WriteOptions{Format: format})
	}
	if err != nil {
		t.Fatal(err)
	}
	return m, text.Bytes()
}

func TestNoAllocationPerToken(t *testing.T) {
	const rows = 10_000
	for _, format := range formats {
		_, text := generated(t, rows, format)
		allocations := testing.AllocsPerRun(1, func() {
			if _, err := miplib.DecodeModel(t.Context(), bytes.NewReader(text), "m", miplib.ReadOptions{Format: format}); err != nil {
				t.Fatal(err)
			}
		})
		if allocations > rows/20 {
			t.Errorf("format %d: %v allocations for %d rows", format, allocations, rows)
		}
	}
}

// TestLargeRoundTrip has names enough to make the readers and writers look ahead.
func TestLargeRoundTrip(t *testing.T) {
	for _, format := range []miplib.Format{miplib.FreeMPS, miplib.LP} {
		m, text := generated(t, 45_000, format)
		back, _, err := decode(string(text))
		if err != nil || !reflect.DeepEqual(back.Matrix, m.Matrix) || !slices.Equal(back.ColNames, m.ColNames) {
			t.Errorf("format %d: the model differs: %v", format, err)
		}
	}
}

func BenchmarkFormats(b *testing.B) {
	for name, format := range map[string]miplib.Format{"MPS": miplib.FreeMPS, "LP": miplib.LP} {
		m, text := generated(b, 100_000, format)
		b.Run("read"+name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				if _, err := miplib.DecodeModel(b.Context(), bytes.NewReader(text), "m", miplib.ReadOptions{}); err != nil {
					b.Fatal(err)
				}
			}
		})
		b.Run("write"+name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				if err := miplib.EncodeModel(b.Context(), io.Discard, m, miplib.WriteOptions{Format: format}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
