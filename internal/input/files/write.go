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

// CheckOutputs refuses a path that is one of the inputs, by any name, a folder, or a workbook that is open.
func CheckOutputs(outputs []Output, inputs []string) error {
	for _, output := range outputs {
		if lock := lockOf(output.Path); lock != "" {
			return fmt.Errorf("cannot write %s: it is open in a spreadsheet program, and was left as it is; close it, or delete %s if it is not open", output.Path, lock)
		}
		existing, err := os.Stat(output.Path)
		if err != nil {
			continue
		}
		if existing.IsDir() {
			return fmt.Errorf("cannot write %s: it is a folder", output.Path)
		}
		for _, input := range inputs {
			if info, err := os.Stat(input); err == nil && os.SameFile(info, existing) {
				return fmt.Errorf("cannot write %s: it is an input of the study; choose another folder with -o", output.Path)
			}
		}
	}
	return nil
}

// lockOf returns the file by which Excel or LibreOffice marks a workbook as open, or "".
func lockOf(path string) string {
	folder, name := filepath.Split(path)
	if _, err := os.Stat(path); err != nil {
		return ""
	}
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
		defer os.Remove(drafts[i]) //nolint:errcheck // gone once renamed
		group.Go(func() error { return describe(output.Path, Create(groupCtx, drafts[i], output.Write)) })
	}
	if err := group.Wait(); err != nil || ctx.Err() != nil {
		return cmp.Or(ctx.Err(), err)
	}
	return moveAll(drafts, outputs)
}

// moveAll puts the earlier files back if one of them cannot be replaced, so that a folder never holds two results.
func moveAll(drafts []string, outputs []Output) (err error) {
	for i, output := range outputs {
		spare := drafts[i] + ".old"
		_, absent := os.Lstat(output.Path)
		// A link keeps the earlier file in its place until the new one takes that. Not every file system has links.
		if absent == nil && os.Link(output.Path, spare) != nil {
			err = os.Rename(output.Path, spare)
		}
		defer func() {
			switch {
			case err == nil:
			case absent != nil:
				_ = os.Remove(output.Path)
			case os.Rename(spare, output.Path) != nil:
				return // the spare is all that is left of it
			}
			_ = os.Remove(spare)
		}()
		if err == nil {
			err = os.Rename(drafts[i], output.Path)
		}
		if err != nil {
			return fmt.Errorf("%w; if it is open in another program, close it", describe(output.Path, err))
		}
	}
	return nil
}

func describe(path string, err error) error {
	if err == nil {
		return nil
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
		if err = errors.Join(err, file.Close()); err != nil {
			_ = os.Remove(path)
		}
	}()
	buffer := bufio.NewWriterSize(cancellable{ctx, file}, 1<<16)
	if err := write(buffer); err != nil {
		return err
	}
	if err := buffer.Flush(); err != nil {
		return err
	}
	return file.Sync() // which is when some file systems first say that they are full
}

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
