//go:build unix

package main

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"
)

func (b *bench) build() error {
	build := exec.Command("go", "build", "-o", filepath.Join(b.folder, "calibrate"), "./cmd/calibrate")
	build.Env, build.Stderr = append(os.Environ(), "CGO_ENABLED=0"), os.Stderr
	return build.Run()
}

// A cost is that of one process, from its start to its end.
type cost struct{ seconds, megabytes float64 }

func (c cost) String() string { return fmt.Sprintf("%.3g s, %.0f MB", c.seconds, c.megabytes) }

// once runs calibrate. What it prints is kept in out, or dropped if that is nil.
func (b *bench) once(out *bytes.Buffer, line string) (cost, error) {
	var messages bytes.Buffer
	command := exec.Command(filepath.Join(b.folder, "calibrate"), strings.Fields(line)...)
	if command.Dir, command.Stderr = b.folder, &messages; out != nil {
		command.Stdout = out
	}
	start := time.Now()
	if err := command.Run(); err != nil {
		return cost{}, fmt.Errorf("calibrate %s: %w\n%s", line, err, &messages)
	}
	c := cost{seconds: time.Since(start).Seconds()}
	if usage, ok := command.ProcessState.SysUsage().(*syscall.Rusage); ok {
		if c.megabytes = float64(usage.Maxrss) / 1e6; runtime.GOOS != "darwin" {
			c.megabytes *= 1024
		}
	}
	return c, nil
}

// median runs calibrate an odd number of times.
func (b *bench) median(runs int, line string) (cost, error) {
	costs := make([]cost, runs)
	for i := range costs {
		var err error
		if costs[i], err = b.once(nil, line); err != nil {
			return cost{}, err
		}
	}
	slices.SortFunc(costs, func(a, b cost) int { return cmp.Compare(a.seconds, b.seconds) })
	return costs[runs/2], nil
}

func (b *bench) write(name, study string) error {
	return os.WriteFile(filepath.Join(b.folder, name), []byte(study), 0o600)
}
