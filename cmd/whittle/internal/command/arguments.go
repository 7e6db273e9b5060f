package command

import (
	"math/big"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/cmd/whittle/internal/suggest"
)

// flagsFirst moves a command's flags before its files, since the parser stops
// at the first file. What follows "--" stays a file. A request for help becomes the command help.
func flagsFirst(app *cli.App, args []string) ([]string, error) {
	if len(args) < 2 {
		return args, nil
	}
	command := app.Command(args[1])
	if command == nil {
		return args, nil
	}
	help := []string{args[0], "help", command.Name}
	if command.SkipFlagParsing {
		if slices.ContainsFunc(args[2:], isHelp) {
			return help, nil
		}
		return args, nil
	}
	flags, files := slices.Clone(args[:2]), []string{"--"}
	for k := 2; k < len(args); k++ {
		arg := args[k]
		switch flag := findFlag(command, arg); {
		case arg == "--":
			return slices.Concat(flags, files, args[k+1:]), nil
		case isHelp(arg):
			return help, nil
		case arg == "-" || !strings.HasPrefix(arg, "-"):
			files = append(files, arg)
		case flag == nil:
			return nil, unknownFlag(command, arg)
		case strings.Contains(arg, "="):
			name, value, _ := strings.Cut(arg, "=")
			flags = append(flags, name+"="+decimal(flag, value))
		case !takesValue(flag):
			flags = append(flags, arg)
		case k+1 == len(args):
			return nil, badInputf("%s needs a value", arg)
		default:
			flags = append(flags, arg, decimal(flag, args[k+1]))
			k++
		}
	}
	return append(flags, files...), nil
}

// decimal takes the leading zeros off an integer flag's value, which the parser would read as octal.
func decimal(flag cli.Flag, value string) string {
	switch flag.(type) {
	case *cli.IntFlag, *cli.Int64Flag, *cli.UintFlag, *cli.Uint64Flag:
		if n, ok := new(big.Int).SetString(value, 10); ok {
			return n.String()
		}
	}
	return value
}

func isHelp(arg string) bool { return arg == "--help" || arg == "-help" || arg == "-h" }

// findFlag returns the flag that arg names, as in -name, --name or --name=value, or nil.
func findFlag(command *cli.Command, arg string) cli.Flag {
	name, _, _ := strings.Cut(strings.TrimLeft(arg, "-"), "=")
	for _, flag := range command.Flags {
		if strings.HasPrefix(arg, "-") && slices.Contains(flag.Names(), name) {
			return flag
		}
	}
	return nil
}

func takesValue(flag cli.Flag) bool {
	described, ok := flag.(cli.DocGenerationFlag)
	return ok && described.TakesValue()
}

func unknownFlag(command *cli.Command, arg string) error {
	var names []string
	for _, flag := range command.VisibleFlags() {
		names = append(names, flag.Names()[0])
	}
	arg, _, _ = strings.Cut(arg, "=")
	hint := ""
	if closest := suggest.Closest(strings.TrimLeft(arg, "-"), append(names, "help")); closest != "" {
		hint = " (did you mean --" + closest + "?)"
	}
	return badInputf("%s has no flag %s%s; see whittle %[1]s --help", command.Name, arg, hint)
}
