// Whittle presolves and solves mixed-integer linear programs.
// "whittle help" lists its commands, and docs/commands.md describes them.
package main

import "os"

func main() { os.Exit(run(os.Args)) }
