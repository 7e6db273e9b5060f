package miplib

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
)

func TestNumbersAgreeWithStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	texts := []string{"0", "-0.0", ".5", "5.", "+1e0", "9007199254740993", "18446744073709551617", "1e23", "1e400", "1e-400", "1e99999999999999999999"}
	for range 50_000 {
		value := random.NormFloat64() * math.Pow10(random.IntN(60)-30)
		texts = append(texts, strconv.FormatFloat(value, "efG"[random.IntN(3)], random.IntN(22)-1, 64))
	}
	for _, text := range texts {
		want, _ := strconv.ParseFloat(text, 64)
		if got, err := parseNumber([]byte(text)); err != nil || got != want {
			t.Fatalf("%s gives %v, %v", text, got, err)
		}
		if back, _ := parseNumber(appendNumber(nil, want)); widen(back) != widen(want) {
			t.Fatalf("%v is written as %s", want, appendNumber(nil, want))
		}
	}
}

func TestSplitAgreesWithBytes(t *testing.T) {
	const alphabet = "   \t!a\x7f\x80\xa0\xff"
	random := rand.New(rand.NewPCG(1, 2))
	var f fields
	for range 50_000 {
		buffer := make([]byte, random.IntN(150)+slack)
		for k, c := 0, byte(' '); k < len(buffer); k++ {
			if random.IntN(len(buffer)) < 12 {
				c = alphabet[random.IntN(len(alphabet))]
			}
			buffer[k] = c
		}
		line := buffer[:len(buffer)-slack]
		want := bytes.FieldsFunc(line, isBlank)
		if got := f.split(line); !slices.EqualFunc(got, want[:min(len(want), maxFields)], bytes.Equal) {
			t.Fatalf("%q gives %q", line, got)
		}
	}
}

func TestNameTable(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 3))
	table, want := newNameTable(0), map[string]int32{}
	for range 50_000 {
		name := []byte(strconv.FormatInt(random.Int64N(1<<random.IntN(16)), 2))
		index, seen := want[string(name)]
		if found := table.find(name); seen && found != index || !seen && found != -1 {
			t.Fatalf("%s is found at %d", name, found)
		}
		if !seen {
			index = int32(len(want))
			want[string(name)] = index
		}
		if got, isNew, err := table.add(name); got != index || isNew == seen || err != nil {
			t.Fatalf("%s is added at %d: %v, %v", name, got, isNew, err)
		}
	}
}
