// Whittle presolves and solves mixed-integer linear programs.
// "whittle help" lists its commands, and docs/commands.md describes them.
package main

import (
	"os"

	"github.com/whittle/whittle/cmd/whittle/internal/command"
)

// Keep tests out of this package: go test would compile every dependency once more for default.pgo.
func main() { os.Exit(command.Run(os.Args)) }
