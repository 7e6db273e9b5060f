package bench

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

func highsArgs(t *task, method string) ([]string, error) {
	options := []string{"mip_rel_gap=" + strconv.FormatFloat(mipTolerance, 'f', -1, 64)}
	switch t.Mode {
	case Solve:
		// By default the log shows the bound only every 5 s, which would count against its dual integral.
		options = append(options, "mip_min_logging_interval=0.5")
	case Relax:
		options = append(options, "solve_relaxation=true")
	case Presolve:
		// Asking for the presolved model is what makes HiGHS stop there.
		options = append(options, "write_presolved_model_file=presolved.mps")
	}
	file := filepath.Join(t.scratch, "highs.options")
	args := []string{
		"--options_file", file, "--threads", strconv.Itoa(t.Threads), "--time_limit", t.limitText(),
		"--random_seed", t.seedText(), "--solver", cmp.Or(method, "choose"), t.Path,
	}
	return args, os.WriteFile(file, []byte(strings.Join(options, "\n")+"\n"), 0o600)
}

func coinArgs(t *task, method string) ([]string, error) {
	args := []string{t.Path, "-seconds", t.limitText()}
	if t.maximize && strings.Contains(strings.ToLower(filepath.Base(t.Path)), ".mps") {
		args = append(args, "-maximize") // it reads OBJSENSE but does not obey it
	}
	if t.seed != 0 { // which would mean the time of day
		args = append(args, "-randomSeed", t.seedText())
	}
	if t.Mode == Solve {
		args = append(args, "-timeMode", "elapsed", "-ratioGap", strconv.FormatFloat(mipTolerance, 'f', -1, 64))
		if t.seed != 0 {
			args = append(args, "-randomCbcSeed", t.seedText())
		}
		if t.Threads > 1 {
			args = append(args, "-threads", strconv.Itoa(t.Threads))
		}
	}
	return append(args, method), nil
}

func scipArgs(t *task, _ string) ([]string, error) {
	file := filepath.Join(t.scratch, "scip.set")
	args := []string{"-s", file, "-r", t.seedText(), "-f", t.Path}
	if t.Threads > 1 { // which starts its concurrent solve
		args = append(args, "-t", strconv.Itoa(t.Threads))
	}
	settings := fmt.Sprintf("limits/time = %s\nlimits/gap = %g\n", t.limitText(), mipTolerance)
	return args, os.WriteFile(file, []byte(settings), 0o600)
}

func papiloArgs(t *task, _ string) ([]string, error) {
	return []string{"presolve", "--file", t.Path, "--threads", strconv.Itoa(t.Threads)}, nil
}
