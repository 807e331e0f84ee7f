package files

import (
	"bufio"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"golang.org/x/sync/errgroup"
)

// An Output is a file to be written.
type Output struct {
	Path  string
	Write func(io.Writer) error
}

// CheckOutputs refuses a path that is one of the inputs, by any name, a folder, or a file that is open.
func CheckOutputs(outputs []Output, inputs []string) error {
	for _, output := range outputs {
		if lock := lockOf(output.Path); lock != "" {
			return fmt.Errorf("cannot write %s: it is open in a spreadsheet program, and was left as it is; "+
				"close it, or delete %s if it is not open", output.Path, lock)
		}

		existing, err := os.Stat(output.Path)
		if err != nil {
			continue
		}
		if existing.IsDir() {
			return fmt.Errorf("cannot write %s: it is a folder", output.Path)
		}
		for _, input := range inputs {
			info, err := os.Stat(input)
			if err == nil && os.SameFile(info, existing) {
				return fmt.Errorf("cannot write %s: it is an input of the study; choose another folder with -o",
					output.Path)
			}
		}
		if Host.InUse(output.Path) {
			return cannotWrite(output.Path, ErrInUse)
		}
	}
	return nil
}

// lockOf returns the file by which Excel or LibreOffice marks a workbook as open, or "".
func lockOf(path string) string {
	if _, err := os.Stat(path); err != nil {
		return ""
	}

	folder, name := filepath.Split(path)
	for _, lock := range []string{folder + "~$" + name, folder + ".~lock." + name + "#"} {
		if _, err := os.Lstat(lock); err == nil {
			return lock
		}
	}
	return ""
}

// Replace writes each output beside its destination, and moves them into place
// only when all are complete. Until then, earlier files stay as they are.
func Replace(ctx context.Context, outputs []Output) error {
	drafts := make([]string, len(outputs))
	group, groupCtx := errgroup.WithContext(ctx)
	for i, output := range outputs {
		drafts[i] = filepath.Join(filepath.Dir(output.Path), ".calibrate-"+rand.Text()[:10]+".tmp")
		defer Host.Remove(drafts[i]) //nolint:errcheck // gone once renamed
		group.Go(func() error {
			err := Create(groupCtx, drafts[i], output.Write)
			return cannotWrite(output.Path, err)
		})
	}

	err := group.Wait()
	if err != nil || ctx.Err() != nil {
		return cmp.Or(ctx.Err(), err)
	}
	return moveAll(drafts, outputs)
}

// cannotWrite words an error for the user. It returns nil for nil.
func cannotWrite(path string, err error) error {
	if err == nil {
		return nil
	}
	if errors.Is(err, ErrInUse) {
		return fmt.Errorf("cannot write %s: %w; no earlier file was changed; "+
			"close it, or choose another folder with -o", path, err)
	}
	return fmt.Errorf("cannot write %s: %w; no earlier file was changed", path, Cause(err))
}

// Create writes a file that must not exist yet, with its folder, and removes it again if that fails.
func Create(ctx context.Context, path string, write func(io.Writer) error) (err error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer func() {
		if cause := recover(); cause != nil { // this may be a goroutine of its own, beyond the caller's reach
			err = fmt.Errorf("internal error: %v", cause)
		}
		err = errors.Join(err, file.Close())
		if err != nil {
			_ = os.Remove(path)
		}
	}()

	const bufferSize = 1 << 16
	buffer := bufio.NewWriterSize(cancellable{ctx: ctx, Writer: file}, bufferSize)
	if err := write(buffer); err != nil {
		return err
	}
	if err := buffer.Flush(); err != nil {
		return err
	}
	return file.Sync() // which is when some file systems first say that they are full
}

// A cancellable writer fails once its context is done, which stops a long report.
type cancellable struct {
	ctx context.Context
	io.Writer
}

func (w cancellable) Write(p []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	return w.Writer.Write(p)
}
