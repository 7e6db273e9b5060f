// Package cluster carries one search between a [Coordinator] and the workers
// that [Serve] it, through NATS JetStream. What it carries is opaque: package
// bnb makes the subtrees, accounts for them and checks the solutions.
//
// A job is one stream with two consumers, however many workers it has. The stream
// holds the model, the incumbent, a queue of subtrees and a queue of reports. A worker
// acknowledges a subtree only once its report is stored, so the server delivers it
// again if the worker dies. One more stream, the registry, has an entry for each
// running job and worker, which the server drops unless it is renewed.
package cluster
