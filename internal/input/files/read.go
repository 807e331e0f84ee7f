// Package files reads input within limits, and writes output whole or not at all.
//
// Input is read by [Read], and made clean UTF-8 by [Text]. A set of reports is written in three steps:
//
//  1. [CheckOutputs] refuses a path that must not or cannot be replaced, before the work starts.
//  2. [Replace] writes each report to a temporary file beside its destination.
//  3. It moves them all into place, and puts the earlier files back if one move fails.
package files

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// Read returns the content of a file of at most the given size. Its errors do not repeat the path.
func Read(path string, megabytes int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, Cause(err)
	}
	defer file.Close() //nolint:errcheck // only read from

	limit := megabytes << 20
	tooLarge := fmt.Errorf("the file is larger than the limit of %d MB", megabytes)
	if info, err := file.Stat(); err == nil && info.Size() > limit {
		return nil, tooLarge
	}

	// A pipe has no size, so the limit is checked again while reading.
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if int64(len(data)) > limit {
		return nil, tooLarge
	}
	return data, Cause(err)
}

// Cause strips the operation and the path from a file system error.
func Cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}

// ReadRegular is [Read] for a path that a study names, which must not make the program wait on a pipe or a device.
func ReadRegular(path string, megabytes int64) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("it is not an ordinary file")
	}
	return Read(path, megabytes)
}
