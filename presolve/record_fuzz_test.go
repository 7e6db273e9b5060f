package presolve_test

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"testing"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// FuzzRecord seals its input with the right checksum. A record that is accepted
// must survive its file, and map any point, duals and basis without a panic.
func FuzzRecord(f *testing.F) {
	const checksumSize = 4
	add := func(file []byte) { f.Add(file[:len(file)-checksumSize], []byte{0, 1, 200, 3, 2}) }
	add(golden(f))
	add(goldenVersionTwo(f))
	for seed := range uint64(80) {
		kind := testmodel.Kind(seed % 4)
		m := testmodel.Random(seed, testmodel.Options{Kind: kind, MaxRows: 5, MaxCols: 6, Feasible: true})
		if record := run(f, m, presolve.Options{Duals: kind == testmodel.LP}).Record; record != nil {
			add(encode(f, record))
		}
	}
	f.Fuzz(func(t *testing.T, body, numbers []byte) {
		file := binary.LittleEndian.AppendUint32(bytes.Clone(body), crc32.ChecksumIEEE(body))
		record, err := presolve.ReadRecord(bytes.NewReader(file))
		if err != nil {
			return
		}
		written := encode(t, record)
		if again, err := presolve.ReadRecord(bytes.NewReader(written)); err != nil || !bytes.Equal(encode(t, again), written) {
			t.Fatal("the record does not survive its file:", err)
		}
		original := record.Original()
		full, err := record.Solution(solutionFrom(record, numbers))
		if err != nil {
			return
		}
		if len(full.Values) != original.NumCols() || full.Duals != nil && len(full.Duals) != original.NumRows() {
			t.Fatalf("%d values and %d duals for %d columns and %d rows", len(full.Values), len(full.Duals), original.NumCols(), original.NumRows())
		}
		_ = mip.Check(original, full.Values, mip.Tolerances{}) // as the command does; either verdict is fine
		cols, rows := record.Names()
		if len(record.Forward(full.Values)) != len(cols) || len(rows) != len(record.Rows()) {
			t.Fatal("the reduced model's sizes disagree")
		}
	})
}

// solutionFrom fills a solution of the record's reduced model with the given numbers, in turn.
func solutionFrom(record *presolve.Record, numbers []byte) *mip.Solution {
	solution, at := anySolution(record), 0
	next := func() byte {
		if at++; len(numbers) == 0 {
			return 0
		}
		return numbers[at%len(numbers)]
	}
	for _, values := range [][]float64{solution.Values, solution.Duals, solution.ReducedCosts} {
		for k := range values {
			values[k] = float64(int8(next())) / 2
		}
	}
	statuses := [...]mip.BasisStatus{mip.Basic, mip.AtLower, mip.AtUpper, mip.AtZero}
	for _, line := range [][]mip.BasisStatus{solution.Basis.Cols, solution.Basis.Rows} {
		for k := range line {
			line[k] = statuses[int(next())%len(statuses)]
		}
	}
	return solution
}
