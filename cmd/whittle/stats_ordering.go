package main

import (
	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/mip"
)

// orderingStats holds the JSON keys that --ordering adds to stats.
type orderingStats struct{}

// orderingFlags returns the flags that ask for orderingStats.
func orderingFlags() []cli.Flag { return nil }

// measureOrdering returns nil unless the flags ask for the figures.
func measureOrdering(*cli.Context, *mip.Model) (*orderingStats, error) { return nil, nil }

// figures returns the lines that stats prints for s, which may be nil.
func (s *orderingStats) figures() []statsFigure { return nil }
