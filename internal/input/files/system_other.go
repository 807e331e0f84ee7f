//go:build !windows

package files

import "os"

// hostSystem is a system on which a file can be replaced while it is open.
func hostSystem() System {
	return System{InUse: func(string) bool { return false }, Link: os.Link, Rename: os.Rename, Remove: os.Remove}
}
