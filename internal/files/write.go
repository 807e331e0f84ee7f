package files

import (
	"bufio"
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

// CheckOutputs refuses a path that is one of the inputs, by any name, or a folder.
func CheckOutputs(outputs []Output, inputs []string) error {
	for _, output := range outputs {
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
		return errors.Join(err, ctx.Err())
	}
	for i, output := range outputs {
		if err := os.Rename(drafts[i], output.Path); err != nil {
			return describe(output.Path, err)
		}
	}
	return nil
}

func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write %s: %w", path, Cause(err))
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
	return buffer.Flush()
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
