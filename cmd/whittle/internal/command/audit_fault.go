package command

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/whittle/whittle/audit"
	"github.com/whittle/whittle/internal/atomicfile"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

// saveFault writes the shrunk model, headed by the command that shows its fault, under
// a name that no file has. A model too large to enumerate gets its reference beside it.
func saveFault(dir string, f audit.Fault) (file, command string, err error) {
	stem, c := unusedStem(filepath.Join(dir, "fault-"+f.Rule), ".lp", ".sol"), f.Shrunk
	file = stem + ".lp"
	command = "whittle audit " + shellWord(file)
	if len(c.Only) > 0 {
		command += " --only " + strings.Join(c.Only, ",")
	}
	if c.Reference != nil {
		command += " --reference " + shellWord(stem+".sol")
		if err := miplib.WriteSolution(stem+".sol", c.Model, &mip.Solution{Values: c.Reference, Objective: c.Model.Objective(c.Reference)}); err != nil {
			return "", "", err
		}
	}
	return file, command, atomicfile.Write(file, func(w io.Writer) error {
		if _, err := fmt.Fprintf(w, "\\ A fault in %s. To see it: %s\n", f.Rule, command); err != nil {
			return err
		}
		// A fault is saved even after an interrupt.
		return miplib.EncodeModel(context.Background(), w, c.Model, miplib.WriteOptions{Format: miplib.LP, KeepRanges: true})
	})
}

func unusedStem(base string, extensions ...string) string {
	for k, stem := 2, base; ; k, stem = k+1, fmt.Sprint(base, "-", k) {
		taken := false
		for _, extension := range extensions {
			_, err := os.Lstat(stem + extension)
			taken = taken || err == nil
		}
		if !taken {
			return stem
		}
	}
}

func shellWord(path string) string {
	if strings.ContainsAny(path, " \t'\"\\$&;|<>()*?[]#~`!") {
		return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
	}
	return path
}
