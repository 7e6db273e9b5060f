// Package cache downloads MIPLIB's models and keeps them by name.
package cache
