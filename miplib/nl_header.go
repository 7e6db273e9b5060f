package miplib

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// nlHeader holds what the first ten lines of a .nl file count. The counts bound
// indices and size nothing: memory is taken as the lines that they promise arrive.
type nlHeader struct {
	name      string
	options   []string
	tolerance string

	columns, rows, objectives, logicals int
	nonlinearRows                       int
	// The columns of expression trees come first, in three groups: those in rows and
	// objectives, those only in rows, and those only in objectives. Each ends with its integers.
	inBoth, inRows, inObjectives int
	groupIntegers                [3]int
	// The binaries, and then the other integers, are the last columns.
	binaries, integers int
	integersLine       int
	// The lines of the J segments and of the G segments.
	rowEntries, objectiveEntries int
}

// opensNL reports whether word can be the first of a .nl file, text or binary.
func opensNL(word []byte) bool {
	return strings.IndexByte("gbhz", lower(word[0])) >= 0 && (len(word) == 1 || len(word) == 2 && word[1]-'0' < 10)
}

func (r *nlReader) readHeader() error {
	if err := r.readFirstLine(); err != nil {
		return err
	}
	lines := [...]struct {
		least int
		take  func(counts [maxFields]int) error
	}{
		{3, r.takeSizes},
		{2, func(n [maxFields]int) error { r.nonlinearRows = n[0]; return nil }},
		{2, nil}, // rows of a network, which are linear rows like any other
		{3, r.takeGroups},
		{2, nil},
		{5, r.takeIntegers},
		{2, func(n [maxFields]int) error { r.rowEntries, r.objectiveEntries = n[0], n[1]; return nil }},
		{2, nil},
		{3, nil},
	}
	for _, line := range lines {
		counts, err := r.readCounts(line.least)
		if err == nil && line.take != nil {
			err = line.take(counts)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *nlReader) readFirstLine() error {
	text, comment, _ := strings.Cut(string(r.in.nextText()), "#")
	words := strings.Fields(text)
	switch {
	case len(words) == 0 || !opensNL([]byte(words[0])):
		return errors.New("this is not a .nl file, which starts with a line such as g3 1 1 0")
	case lower(words[0][0]) != 'g':
		return errors.New(`this is a binary .nl file, and only the text form is read; in AMPL, "write gSTUB;" writes that`)
	}
	if name, ok := strings.CutPrefix(strings.TrimSpace(comment), "problem "); ok && len(name) <= maxNameLength {
		r.name = toUTF8(strings.TrimSpace(name))
	}
	count := 0
	if len(words[0]) > 1 {
		count = int(words[0][1] - '0')
	}
	if len(words) <= count {
		return fmt.Errorf("expected %d options", count)
	}
	if count >= 2 && words[2] == "3" && len(words) > count+1 {
		r.tolerance = words[count+1]
	}
	r.options = words[1 : count+1]
	for _, word := range slices.Concat(r.options, strings.Fields(r.tolerance)) {
		if _, err := parseFinite([]byte(word)); err != nil {
			return err
		}
	}
	return nil
}

// readCounts reads a line of the header. Counts that it leaves out are 0.
func (r *nlReader) readCounts(least int) (counts [maxFields]int, err error) {
	text, err := r.needLine()
	if err != nil {
		return counts, err
	}
	words := r.fields.split(text)
	if len(words) < least {
		return counts, fmt.Errorf("expected at least %d counts in this line of the header", least)
	}
	for k, word := range words {
		if counts[k], err = parseCount(word); err != nil {
			break
		}
	}
	return counts, err
}

func (r *nlReader) takeSizes(n [maxFields]int) error {
	r.columns, r.rows, r.objectives, r.logicals = n[0], n[1], n[2], n[5]
	switch {
	case r.objective == 0 && r.objectives > 1:
		return fmt.Errorf("there are several objectives (%d); keep one, or choose one by the option objno, "+
			"as in whittle STUB -AMPL objno=1", r.objectives)
	case r.objective > r.objectives:
		return fmt.Errorf("objno is %d, but the number of objectives is %d", r.objective, r.objectives)
	case r.objective == 0:
		r.objective = r.objectives
	}
	return nil
}

func (r *nlReader) takeGroups(n [maxFields]int) error {
	r.inRows, r.inObjectives, r.inBoth = n[0], n[1], n[2]
	if r.inBoth > min(r.inRows, r.inObjectives) || max(r.inRows, r.inObjectives) > r.columns {
		return errors.New("the counts of nonlinear columns do not fit the number of columns")
	}
	return nil
}

func (r *nlReader) takeIntegers(n [maxFields]int) error {
	r.binaries, r.integers, r.groupIntegers, r.integersLine = n[0], n[1], [3]int(n[2:]), r.in.number
	return nil
}

func parseCount(word []byte) (int, error) {
	count := int64(0)
	for _, c := range word {
		if c-'0' >= 10 {
			return 0, fmt.Errorf("%q is not a whole number from 0", excerpt(word))
		}
		if count = 10*count + int64(c-'0'); count > maxCount {
			return 0, fmt.Errorf("%s is above the limit of %d", excerpt(word), maxCount)
		}
	}
	return int(count), nil
}

// parseIndex converts the index of one of count things.
func parseIndex(word []byte, count int, thing string) (int32, error) {
	index, err := parseCount(word)
	if err == nil && index >= count {
		err = fmt.Errorf("there is no %s %d: the header counts %d", thing, index, count)
	}
	return int32(index), err
}
