// Package cluster carries one search between a [Coordinator] and the workers
// that [Serve] it, through NATS JetStream. What it carries is opaque: package
// bnb makes the subtrees, accounts for them and checks the solutions.
//
// A job has an object store for the model, a work queue for subtrees and
// reports, and a key-value store for the incumbent. A worker acknowledges a
// subtree only once its report is stored, so the server delivers it again if the
// worker dies. One more stream, the roster, has an entry for each running job
// and worker, which the server drops unless it is renewed.
package cluster
