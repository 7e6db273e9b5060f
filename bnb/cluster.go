package bnb

import (
	"context"
)

// Cluster carries one search to [Worker] values in other processes. It may
// repeat and reorder messages: Solve accounts for every subtree, and checks
// every solution. An error from a method ends Solve, after a last checkpoint.
// The messages are opaque, and good only between builds of one release.
type Cluster interface {
	// Open publishes what NewWorker takes. It comes first, and not at all if the tree stays small.
	Open(ctx context.Context, job []byte) error
	// Workers returns how many are present.
	Workers() int
	// Send must see to it that some worker searches the subtree, and that its report comes back.
	Send(ctx context.Context, subtree []byte) error
	// Share publishes the incumbent that Worker.Search takes.
	Share(ctx context.Context, incumbent []byte) error
	// Receive returns the next report, or nil after a short wait for one.
	Receive(ctx context.Context) (report []byte, err error)
}
