package presolve_test

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

func encode(tb testing.TB, record *presolve.Record) []byte {
	tb.Helper()
	var file bytes.Buffer
	if _, err := record.WriteTo(&file); err != nil {
		tb.Fatal(err)
	}
	return file.Bytes()
}

func golden(tb testing.TB) []byte {
	tb.Helper()
	data, err := os.ReadFile("testdata/version1.rec")
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

// anySolution has the shape of a solution of the record's reduced model.
func anySolution(record *presolve.Record) *mip.Solution {
	rows, cols := len(record.Rows()), len(record.Columns())
	return &mip.Solution{
		Values: make([]float64, cols), Duals: make([]float64, rows), ReducedCosts: make([]float64, cols),
		Basis: &mip.Basis{Cols: make([]mip.BasisStatus, cols), Rows: make([]mip.BasisStatus, rows)},
	}
}

func TestRecordSurvivesItsFile(t *testing.T) {
	for seed := range uint64(400) {
		kind := testmodel.Kind(seed % 4)
		record := run(t, testmodel.Random(seed, testmodel.Options{Kind: kind}), presolve.Options{Duals: kind == testmodel.LP}).Record
		if record == nil {
			continue
		}
		again, err := presolve.ReadRecord(bytes.NewReader(encode(t, record)))
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		want, _ := record.Solution(anySolution(record))
		if got, err := again.Solution(anySolution(again)); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d: got %v (%v), want %v", seed, got, err, want)
		}
	}
}

// The golden record has steps of many kinds, and leaves nothing to solve.
func TestVersionOneStaysReadable(t *testing.T) {
	record, err := presolve.ReadRecord(bytes.NewReader(golden(t)))
	if err != nil {
		t.Fatal(err)
	}
	solution, err := record.Solution(&mip.Solution{})
	if err == nil {
		err = testmodel.CheckDuals(record.Original(), solution)
	}
	if err != nil {
		t.Error(err)
	}
	if !bytes.Equal(encode(t, record), golden(t)) {
		t.Error("the record is not written as it was read")
	}
}

// shifting returns a record that shifts x by 2 and y by -1, and leaves both. The golden one, which has duals, has no shift.
func shifting(t *testing.T) []byte {
	t.Helper()
	m := parse(t, "x + y; st; x + y >= 2; bounds; 2 <= x <= 3; -1 <= y <= 0; general; x y")
	return encode(t, run(t, m, presolve.Options{Only: []string{"integer-shift"}}).Record)
}

func TestShiftsSurviveTheFile(t *testing.T) {
	record, err := presolve.ReadRecord(bytes.NewReader(shifting(t)))
	if err != nil {
		t.Fatal(err)
	}
	if x, err := record.Values([]float64{1, 1}); err != nil || !reflect.DeepEqual(x, []float64{3, 0}) {
		t.Errorf("got %v (%v), want [3 0]", x, err)
	}
}

func TestDamagedRecordsAreRefused(t *testing.T) {
	data := golden(t)
	for k := range data {
		flipped := bytes.Clone(data)
		flipped[k] ^= 0x10
		for _, damaged := range [][]byte{data[:k], flipped} {
			if _, err := presolve.ReadRecord(bytes.NewReader(damaged)); err == nil {
				t.Fatalf("damage at byte %d went unseen", k)
			}
		}
	}
	data[len("whittle record\n")] = 9
	if _, err := presolve.ReadRecord(bytes.NewReader(data)); err == nil || !strings.Contains(err.Error(), "version 9") {
		t.Errorf("error %v, want one about the version", err)
	}
}

// A record whose checksum fits its wrong contents may be accepted, but must not panic.
func TestMalformedRecordsDoNotPanic(t *testing.T) {
	damageRecord(t, golden(t))
	damageRecord(t, shifting(t))
}

func damageRecord(t *testing.T, data []byte) {
	t.Helper()
	body, refused := data[:len(data)-4], 0
	for k := range body {
		for _, value := range []byte{1, 7, 0x7f, 0xff} {
			changed := bytes.Clone(body)
			changed[k] = value
			record, err := presolve.ReadRecord(bytes.NewReader(binary.LittleEndian.AppendUint32(changed, crc32.ChecksumIEEE(changed))))
			if err != nil {
				refused++
				continue
			}
			if _, err := record.Solution(anySolution(record)); err != nil {
				t.Fatalf("byte %d: %v", k, err)
			}
			record.Forward(make([]float64, record.Original().NumCols()))
			record.Names()
		}
	}
	if refused == 0 {
		t.Error("no malformed record was refused")
	}
}
