// Package domain keeps the bounds of a model's columns under a stack of
// decisions. It propagates rows and nogoods, records every change on a trail
// with its reason, and undoes changes by depth.
package domain
