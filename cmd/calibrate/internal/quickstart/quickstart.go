// Package quickstart prepares the heap of a process that may run for only some milliseconds.
// A command imports it for that effect. It changes no result, and does nothing if GOGC is set.
//
// Much of a short run goes to the first touch of each page of memory, above all in a virtual
// machine, and to collecting garbage that would never have mattered.
package quickstart

import (
	"os"
	"runtime"
	"runtime/debug"
)

const (
	reserve = 24 << 20
	// growth is that of the heap between collections, in per cent. It is half the usual, so that a large study fits in less memory.
	growth = 50
)

// ballast is never touched, so it takes no memory. It counts as live, which keeps the collections of a small heap far apart.
var ballast []byte

// This runs before the libraries for workbooks and charts fill their tables, as it imports none of them.
func init() {
	if os.Getenv("GOGC") != "" {
		return
	}
	debug.SetGCPercent(-1)
	ballast = make([]byte, reserve)
	askForHugePages(make([]byte, reserve))
	runtime.GC() // frees that block for all that follows
	debug.SetGCPercent(growth)
	runtime.KeepAlive(ballast)
}
