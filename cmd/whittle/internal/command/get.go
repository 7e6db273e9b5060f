package command

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/cmd/whittle/internal/cache"
)

const (
	miplibMirror   = "https://miplib.zib.de/WebData/instances"
	defaultRetries = 4
	redrawInterval = 100 * time.Millisecond
)

// cachedModel is an entry of get's JSON.
type cachedModel struct {
	Name       string `json:"name"`
	File       string `json:"file,omitempty"`
	Downloaded bool   `json:"downloaded"`
	Error      string `json:"error,omitempty"`
}

func getCommand() *cli.Command {
	return &cli.Command{
		Name:      "get",
		Usage:     "download MIPLIB's models, so that other commands find them by name",
		ArgsUsage: "NAME...",
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "mirror", Usage: "download `URL`/NAME.mps.gz", Value: miplibMirror, EnvVars: []string{"WHITTLE_MIRROR"}},
			&cli.IntFlag{Name: "retries", Usage: "try a failed transfer `N` more times", Value: defaultRetries},
			&cli.BoolFlag{Name: "force", Usage: "download a model even if the cache has it"},
			&cli.BoolFlag{Name: "list", Usage: "list the files in the cache"},
			quietFlag(), jsonFlag(),
		},
		Action: runGet,
	}
}

func runGet(c *cli.Context) error {
	models, err := cache.Open()
	if err != nil {
		return err
	}
	source := cache.Source{Retries: c.Int("retries")}
	if source.Mirror, err = cache.ParseMirror(c.String("mirror")); err != nil {
		return badInputf("--mirror is %q; %v", c.String("mirror"), err)
	}
	if source.Retries < 0 {
		return badInputf("--retries is %d; it must be at least 0", source.Retries)
	}
	names, err := wantedNames(c, models)
	if err != nil {
		return err
	}
	reports, failures := []cachedModel{}, []error{}
	for _, name := range names {
		report, err := getModel(c, models, name, source)
		if err != nil {
			report.Error, failures = err.Error(), append(failures, err)
		} else if !c.Bool("json") {
			printf(c, "%s\n", report.File)
		}
		if reports = append(reports, report); c.Context.Err() != nil {
			break
		}
	}
	if c.Bool("json") {
		failures = append(failures, printJSON(c, map[string][]cachedModel{"models": reports}))
	}
	return errors.Join(failures...)
}

// wantedNames checks every name before the first download starts.
func wantedNames(c *cli.Context, models cache.Cache) ([]string, error) {
	if c.Bool("list") {
		if c.Args().Present() || c.Bool("force") {
			return nil, badInputf("--list takes no names and no --force")
		}
		return models.Names()
	}
	var names []string
	for _, arg := range c.Args().Slice() {
		name := strings.TrimSuffix(strings.TrimSuffix(arg, ".gz"), ".mps")
		if !cache.IsName(name) {
			return nil, badInputf("%q is not the name of a model, such as air05", arg)
		}
		names = append(names, name)
	}
	return names, needArgs(c, 1, -1)
}

func getModel(c *cli.Context, models cache.Cache, name string, source cache.Source) (cachedModel, error) {
	if path, ok := models.Find(name); ok && !c.Bool("force") {
		return cachedModel{Name: name, File: path}, nil
	}
	display := downloadDisplay{out: progressWriter(c), name: name}
	defer display.erase()
	source.Progress = display.start
	source.Retrying = func(cause error) {
		display.erase()
		warnf(c, "%s: %v; trying again", name, cause)
	}
	path, err := models.Download(c.Context, name, source)
	if errors.Is(err, cache.ErrNotFound) {
		err = badInputError{err}
	}
	return cachedModel{Name: name, File: path, Downloaded: err == nil}, err
}

// downloadDisplay shows a transfer as a bar on a terminal, and elsewhere as one line.
type downloadDisplay struct {
	out  io.Writer
	name string
	bar  *progressbar.ProgressBar
}

func (d *downloadDisplay) start(size int64) io.Writer {
	if !isTerminal(d.out) {
		fmt.Fprintf(d.out, "downloading %s\n", d.name)
		return io.Discard
	}
	if size <= 0 {
		size = -1 // the bar then counts without an end
	}
	d.bar = progressbar.NewOptions64(size,
		progressbar.OptionSetWriter(d.out), progressbar.OptionSetDescription(d.name),
		progressbar.OptionShowBytes(true), progressbar.OptionShowCount(), progressbar.OptionSetWidth(20),
		progressbar.OptionThrottle(redrawInterval), progressbar.OptionSetSpinnerChangeInterval(0),
		progressbar.OptionSetRenderBlankState(true), progressbar.OptionClearOnFinish(),
	)
	return d
}

// Write lets no fault of the terminal's end a download.
func (d *downloadDisplay) Write(p []byte) (int, error) {
	_ = d.bar.Add(len(p))
	return len(p), nil
}

func (d *downloadDisplay) erase() {
	if d.bar != nil {
		_ = d.bar.Clear()
		d.bar = nil
	}
}
