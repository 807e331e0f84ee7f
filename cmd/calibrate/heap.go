package main

import (
	"os"
	"runtime/debug"
)

// ballast is never touched, so it takes no memory. It counts as live, which keeps the collections of a small heap far
// apart.
var ballast []byte //nolint:unused // it serves by being there

// tuneGarbageCollection makes a short run collect less often than Go would, and a large study more often, so that it
// fits in less memory. It changes no result, and does nothing if GOGC is set. docs/speed.md says what it gains.
func tuneGarbageCollection() {
	const (
		ballastSize = 24 << 20
		growth      = 50 // of the heap between collections, in per cent
	)
	if os.Getenv("GOGC") != "" {
		return
	}
	ballast = make([]byte, ballastSize)
	debug.SetGCPercent(growth)
}
