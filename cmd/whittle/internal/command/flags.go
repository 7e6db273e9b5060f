package command

import (
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/cmd/whittle/internal/suggest"
	"github.com/whittle/whittle/miplib"
	"github.com/whittle/whittle/presolve"
)

// maxDefaultThreads is where more workers stop paying on most models.
const maxDefaultThreads = 8

func defaultThreads() int { return min(runtime.GOMAXPROCS(0), maxDefaultThreads) }

// solverFlags returns a command's own flags, then those of every command that
// solves or presolves: --time-limit, --threads, --seed, --quiet, --json and --format.
func solverFlags(own ...cli.Flag) []cli.Flag {
	return append(own,
		secondsFlag("time-limit", "stop after `SECONDS` (also 90s, 5m), reading included", 0),
		threadsFlag(defaultThreads()),
		&cli.Uint64Flag{Name: "seed", Usage: "start the random choices from `N`"},
		quietFlag(), jsonFlag(), formatFlag(),
	)
}

func quietFlag() cli.Flag {
	return &cli.BoolFlag{Name: "quiet", Usage: "print no progress and no warnings"}
}

func jsonFlag() cli.Flag {
	return &cli.BoolFlag{Name: "json", Usage: "print the result as one JSON object"}
}

func formatFlag() cli.Flag {
	return choiceFlag("format", "read the model as `FORMAT`", formatChoices()...)
}

// formatChoices names the values of miplib.Format, in order.
func formatChoices() []string { return []string{"auto", "free-mps", "fixed-mps", "lp", "nl"} }

// chosenFormat returns miplib.Auto for a command that lacks the flag.
func chosenFormat(c *cli.Context, flag string) miplib.Format {
	return miplib.Format(max(slices.Index(formatChoices(), c.String(flag)), 0))
}

func threadsFlag(value int) cli.Flag { return countFlag("threads", "use up to `N` threads", value) }

// countFlag returns a flag for a whole number from 1, which c.Int reads.
func countFlag(name, usage string, value int) *cli.IntFlag {
	return &cli.IntFlag{Name: name, Usage: usage, Value: value, Action: func(_ *cli.Context, n int) error {
		if n < 1 {
			return badInputf("--%s is %d; it must be at least 1", name, n)
		}
		return nil
	}}
}

// choices is a flag that remembers its values, for completion.
type choices struct {
	*cli.StringFlag
	values []string
}

// choiceFlag returns a flag that takes one of values, the first by default. c.String reads it.
func choiceFlag(name, usage string, values ...string) cli.Flag {
	list := strings.Join(values, ", ")
	return choices{values: values, StringFlag: &cli.StringFlag{
		Name: name, Usage: usage + ": " + list, Value: values[0], DefaultText: values[0],
		Action: func(_ *cli.Context, value string) error {
			if !slices.Contains(values, value) {
				return badInputf("--%s is %q%s; it must be one of %s", name, value, suggest.Hint(value, values), list)
			}
			return nil
		},
	}}
}

// namesIn returns the names that a flag lists, with commas or blanks between them.
func namesIn(c *cli.Context, flag string) []string { return splitNames(c.String(flag)) }

func splitNames(list string) []string {
	return strings.FieldsFunc(list, func(r rune) bool { return r == ',' || unicode.IsSpace(r) })
}

func ruleNames() []string {
	var names []string
	for _, rule := range presolve.Rules() {
		names = append(names, rule.Name)
	}
	return names
}

// checkRuleNames finds a mistyped rule before a large file is read.
func checkRuleNames(names ...string) error {
	known := ruleNames()
	for _, name := range names {
		if !slices.Contains(known, name) {
			return badInputf("there is no rule %q%s; whittle presolve --list shows the rules", name, suggest.Hint(name, known))
		}
	}
	return nil
}

// secondsFlag returns a flag for a length of time, which duration reads. A value of 0 means none.
func secondsFlag(name, usage string, value time.Duration) cli.Flag {
	text := "none"
	if value > 0 {
		text = value.String()
	}
	return &cli.GenericFlag{Name: name, Usage: usage, Value: (*seconds)(&value), DefaultText: text}
}

// duration returns the value of a secondsFlag.
func duration(c *cli.Context, name string) time.Duration {
	if value, ok := c.Generic(name).(*seconds); ok {
		return time.Duration(*value)
	}
	return 0
}

// longestTime is as good as no limit, and leaves a time.Duration room for a margin on top.
const longestTime time.Duration = math.MaxInt64 / 2

// seconds is a time.Duration that may be written without its unit.
type seconds time.Duration

func (s *seconds) String() string { return time.Duration(*s).String() }

func (s *seconds) Set(text string) error {
	d, err := time.ParseDuration(text)
	if number, numberErr := strconv.ParseFloat(text, 64); numberErr == nil && number >= 0 {
		d, err = time.Duration(min(number*float64(time.Second), float64(longestTime))), nil
	}
	if err != nil || d < 0 {
		return errors.New("expected a length of time such as 30, 0.5, 90s or 5m")
	}
	*s = seconds(min(d, longestTime))
	return nil
}

// limitedContext returns a context that ends at --time-limit, counted from now, or on a signal.
func limitedContext(c *cli.Context) (context.Context, context.CancelFunc) {
	if c.IsSet("time-limit") {
		return context.WithTimeout(c.Context, duration(c, "time-limit"))
	}
	return context.WithCancel(c.Context)
}

// needArgs checks that the command has from least to most files; a most of -1 sets no limit.
func needArgs(c *cli.Context, least, most int) error {
	if n := c.NArg(); n < least || most >= 0 && n > most {
		return badInputf("usage: %s", usageLine(c.Command))
	}
	return nil
}

// fileFlag returns a flag that names a file. Completion offers files for it, and checkOutputs guards it.
func fileFlag(name, usage string) cli.Flag {
	return &cli.StringFlag{Name: name, Usage: usage, TakesFile: true}
}
