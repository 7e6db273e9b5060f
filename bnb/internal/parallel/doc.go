// Package parallel spreads one search over threads and processes. A [Pool] searches the tree on several
// threads, [Scouts] use the spare ones during the root, and a [Coordinator] hands subtrees to a cluster.
package parallel
