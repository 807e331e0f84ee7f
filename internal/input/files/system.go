package files

import "errors"

// ErrInUse says that another program holds a file so that it cannot be replaced, as PDF readers do on Windows.
var ErrInUse = errors.New("it is open in another program")

// A System is the steps of replacing a file that differ between operating systems.
type System struct {
	// InUse reports whether another program holds the file so that it cannot be renamed. It changes nothing.
	InUse func(path string) bool
	// Link gives a file a second name. It is nil where that name could not be removed while the file is in use.
	Link func(path, second string) error
	// Rename replaces any file at the new path.
	Rename func(from, to string) error
	Remove func(path string) error
}

// Host is the system that the program runs on. Tests put another in its place, to make a step fail.
var Host = hostSystem()
