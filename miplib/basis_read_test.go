package miplib

import (
	"errors"
	"math"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/whittle/whittle/mip"
)

func basisModel() *mip.Model {
	var b mip.Builder
	x, y := b.Continuous("x", 0, 9, 1), b.Continuous("y 2", 0, 9, 2)
	free := b.Continuous("free", math.Inf(-1), math.Inf(1), 0)
	b.AtLeast("x", 2, x.Times(1), y.Times(1))
	b.AtMost("cap", 8, free.Times(1))
	m, _ := b.Model()
	return m
}

var basisFiles = []string{
	"NAME\n XU x cap\n UL y%202\nENDATA\n",
	"* from Clp\nNAME          m      VALUES\n XU x    cap     15.\n UL y%202  _dummy_     9.\nENDATA\n",
	"\ufeffname\r\n ul y%202\r\n\r\n xu x cap\r\nendata",
}

var badBasisFiles = map[string]string{
	"":                               "starts with NAME",
	"NAME\nROWS\n":                   `b:2: "ROWS" is none of`,
	"NAME\n XU x cap\n":              "cut off",
	"NAME\n XU x\nENDATA":            "b:2: expected",
	"NAME\n UL\nENDATA":              "b:2: expected",
	"NAME\n XL x cap 1 2\nENDATA":    "b:2: expected",
	"NAME\n LL q\nENDATA":            "b:2: the model has no column q",
	"NAME\n XL x obj\nENDATA":        "b:2: the model has no row obj",
	"NAME\n BS x\n UL x\nENDATA":     "b:3: column x is listed twice",
	"NAME\n XL x x\n XL free x\nEND": "b:3: row x is listed twice",
}

func TestReadBasis(t *testing.T) {
	want := &mip.Basis{Cols: []mip.BasisStatus{mip.Basic, mip.AtUpper, mip.AtZero}, Rows: []mip.BasisStatus{mip.Basic, mip.AtUpper}}
	for _, text := range basisFiles {
		if got, err := decodeBasis(t.Context(), strings.NewReader(text), "b", basisModel(), ReadOptions{}); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
	}
	path := filepath.Join(t.TempDir(), "b.bas.gz")
	if err := WriteBasis(path, basisModel(), want); err != nil {
		t.Fatal(err)
	}
	if got, err := ReadBasis(t.Context(), path, basisModel(), ReadOptions{}); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("read back %v, %v", got, err)
	}
	for text, want := range badBasisFiles {
		if _, err := decodeBasis(t.Context(), strings.NewReader(text), "b", basisModel(), ReadOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %s", text, err, want)
		}
	}
}

func FuzzBasis(f *testing.F) {
	for _, text := range basisFiles {
		f.Add(text)
	}
	for text := range badBasisFiles {
		f.Add(text)
	}
	m := basisModel()
	f.Fuzz(func(t *testing.T, text string) {
		basis, err := decodeBasis(t.Context(), strings.NewReader(text), "b", m, ReadOptions{})
		if err != nil {
			if fault, ok := errors.AsType[*Error](err); !ok || fault.File != "b" || fault.Err == nil {
				t.Fatalf("a malformed error: %v", err)
			}
			return
		}
		// Only BS makes a column basic without a row in exchange.
		if err := checkBasis(m, basis); err != nil && isASCII([]byte(text)) && !strings.ContainsAny(text, "sS") {
			t.Fatal(err)
		}
	})
}
