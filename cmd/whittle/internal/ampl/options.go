package ampl

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/whittle/whittle/cmd/whittle/internal/suggest"
	"github.com/whittle/whittle/internal/seq"
)

// Option is a flag that a call may set, under the flag's name or an alias.
type Option struct {
	Name, Usage string
	// Switch says that the value is 0 or 1, and that the name alone means 1.
	Switch bool
}

// aliases returns the names that other solvers have for a flag or a parameter.
func aliases(name string) []string {
	return strings.Fields(map[string]string{
		"time-limit":             "timelim lim:time maxtime sec seconds",
		"gap":                    "mipgap mip:gap mip_rel_gap relgap ratio ratioGap",
		"absolute-gap":           "absmipgap mipgapabs mip:gapabs mip_abs_gap allow allowableGap",
		"node-limit":             "nodelim lim:nodes mip_max_nodes maxNodes",
		"solution-limit":         "sollimit lim:sol maxSolutions",
		"work-limit":             "worklim lim:work",
		"max-memory":             "memlimit lim:mem",
		"threads":                "tech:threads",
		"seed":                   "tech:seed randomSeed randomCbcSeed",
		"log":                    "logfile tech:logfile",
		"objno":                  "obj:no",
		"relax":                  "alg:relax",
		"tolerances/feasibility": "feastol",
		"tolerances/integrality": "inttol integerTolerance",
		"tolerances/primal":      "primalTolerance",
		"tolerances/dual":        "dualTolerance",
	}[name])
}

// opposites maps the options that are on unless their value is 0 or off to the switch that says the opposite.
func opposites() map[string]string {
	return map[string]string{"presolve": "no-presolve", "preprocess": "no-presolve", "outlev": "quiet", "loglevel": "quiet"}
}

// canonical makes letter case, hyphens and underscores count for nothing.
func canonical(name string) string {
	return strings.NewReplacer("-", "", "_", "").Replace(strings.ToLower(name))
}

func isCalled(name, key string) bool {
	return slices.Contains(seq.Map(append(aliases(name), name), canonical), canonical(key))
}

// spelledOut returns the word of CBC's that key cuts short, if it is one that has an effect here, or else key.
func spelledOut(key string) string {
	const words = `sec(onds ratio(gap allow(ablegap cuto(ff maxn(odes maxso(lutions thread(s randoms(eed randomc(bcseed
		integert(olerance primalt(olerance dualt(olerance`
	for word := range strings.FieldsSeq(words) {
		shortest, rest, _ := strings.Cut(word, "(")
		if tail, ok := strings.CutPrefix(canonical(key), shortest); ok && strings.HasPrefix(rest, tail) {
			return shortest + rest
		}
	}
	return key
}

// translator turns options into flags.
type translator struct {
	options        []Option
	asCBC          bool
	flags, ignored []string
}

// translate takes KEY=VALUE, with or without blanks around the sign, and KEY VALUE.
func (t *translator) translate(words []string) error {
	for len(words) > 0 {
		key, value, joined := strings.Cut(words[0], "=")
		words = words[1:]
		if t.asCBC {
			key = spelledOut(key)
		}
		if !joined && len(words) > 0 && strings.HasPrefix(words[0], "=") {
			value, words = words[0][1:], words[1:]
		}
		if value == "" && len(words) > 0 && t.takes(key, words[0]) {
			value, words = words[0], words[1:]
		}
		if err := t.set(key, value); err != nil {
			return err
		}
	}
	return nil
}

// takes reports whether the word after key is its value, and not the next option.
func (t *translator) takes(key, word string) bool {
	if option, _ := t.find(key); option.Switch {
		_, ok := parseSwitch(word)
		return ok
	}
	return !strings.Contains(word, "=")
}

func (t *translator) find(key string) (Option, bool) {
	k := slices.IndexFunc(t.options, func(o Option) bool { return isCalled(o.Name, key) })
	if k < 0 {
		return Option{}, false
	}
	return t.options[k], true
}

func parseSwitch(value string) (on, ok bool) {
	switch strings.ToLower(value) {
	case "", "1", "on", "yes", "true":
		return true, true
	case "0", "off", "no", "false":
		return false, true
	}
	return false, false
}

func (t *translator) set(key, value string) error {
	name := canonical(key)
	if _, err := strconv.Atoi(value); err == nil && name == "log" {
		name = "loglevel" // as CBC means it
	}
	option, known := t.find(key)
	switch opposite := opposites()[name]; {
	case opposite != "":
		on, ok := parseSwitch(value)
		t.add(opposite, strconv.FormatBool(ok && !on))
	case name == "wantsol", name == "timemode", name == "printingoptions":
		// The file is always written, with all values, and time is always the elapsed one.
	case known:
		return t.setOption(option, key, value)
	default:
		return t.setOther(key, value)
	}
	return nil
}

func (t *translator) add(flag, value string) { t.flags = append(t.flags, "--"+flag+"="+value) }

func (t *translator) setOption(option Option, key, value string) error {
	on, ok := parseSwitch(value)
	switch {
	case option.Switch && !ok:
		return fmt.Errorf("the option %s is %q; it must be 0 or 1", key, value)
	case option.Switch:
		value = strconv.FormatBool(on)
	case value == "":
		return fmt.Errorf("the option %s needs a value; write %[1]s=VALUE", key)
	case t.asCBC && value == "0" && (option.Name == "threads" || option.Name == "node-limit"):
		value = "1" // CBC counts neither the first thread nor the root
	case value == "0" && option.Name == "threads":
		return nil // other solvers take that for their default
	}
	t.add(option.Name, value)
	return nil
}

// setOther sets a parameter, which the flag --set checks.
func (t *translator) setOther(key, value string) error {
	for _, tolerance := range [...]string{"feasibility", "integrality", "primal", "dual"} {
		if name := "tolerances/" + tolerance; isCalled(name, key) {
			key = name
		}
	}
	switch {
	case strings.Contains(key, "/"):
		t.add("set", key+"="+value)
	case t.asCBC && value != "" && !strings.HasPrefix(canonical(key), "direction"):
		// CBC's other parameters only tune it. Its actions, which have no value, may ask for another answer.
		t.ignored = append(t.ignored, key)
	default:
		names := seq.Map(t.options, func(o Option) string { return o.Name })
		return fmt.Errorf("there is no option %q%s; whittle -= lists them", key, suggest.Hint(key, names))
	}
	return nil
}

// List prints the options.
func List(out io.Writer, options []Option) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	row := func(name, usage string) {
		if fmt.Fprintf(w, "%s\t%s\n", name, usage); len(aliases(name)) > 0 {
			fmt.Fprintf(w, "\t  also %s\n", strings.Join(aliases(name), ", "))
		}
	}
	for _, option := range options {
		if option.Switch {
			option.Usage = "if 1, " + option.Usage
		}
		row(option.Name, option.Usage)
	}
	row("outlev", "if 0, the same as quiet")
	row("presolve", "if 0, the same as no-presolve")
	row("GROUP/NAME", "set a parameter; whittle parameters lists them")
	row("tolerances/feasibility", "the violation of a row or bound that a solution may have")
	row("tolerances/integrality", "the distance from an integer that counts as none")
	return w.Flush()
}
