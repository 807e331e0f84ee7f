//go:build unix

package main

import (
	"bytes"
	"cmp"
	"encoding/json"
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

// build compiles calibrate into the benchmark's folder, as it is released.
func (b *benchmark) build() error {
	build := exec.Command("go", "build", "-o", filepath.Join(b.folder, "calibrate"), "./cmd/calibrate")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	build.Stderr = os.Stderr
	return build.Run()
}

// A cost is the time and the peak memory of one process, from its start to its end.
type cost struct {
	seconds, megabytes float64
}

func (c cost) String() string {
	return fmt.Sprintf("%.3g s, %.0f MB", c.seconds, c.megabytes)
}

// runOnce runs calibrate with the arguments in line. What it prints is kept in out, or dropped if that is nil.
func (b *benchmark) runOnce(out *bytes.Buffer, line string) (cost, error) {
	var messages bytes.Buffer
	command := exec.Command(filepath.Join(b.folder, "calibrate"), strings.Fields(line)...)
	command.Dir = b.folder
	command.Stderr = &messages
	if out != nil {
		command.Stdout = out
	}

	start := time.Now()
	if err := command.Run(); err != nil {
		return cost{}, fmt.Errorf("calibrate %s: %w\n%s", line, err, &messages)
	}
	c := cost{seconds: time.Since(start).Seconds()}

	if usage, ok := command.ProcessState.SysUsage().(*syscall.Rusage); ok {
		c.megabytes = float64(usage.Maxrss) / 1e6
		if runtime.GOOS != "darwin" { // which counts in bytes, where the others count in KiB
			c.megabytes *= 1024
		}
	}
	return c, nil
}

// runForJSON runs calibrate once, and decodes what it prints.
func (b *benchmark) runForJSON(line string, into any) (cost, error) {
	var out bytes.Buffer
	c, err := b.runOnce(&out, line)
	if err != nil {
		return c, err
	}
	return c, json.Unmarshal(out.Bytes(), into)
}

// median runs calibrate an odd number of times, and returns the cost of the run with the median time.
func (b *benchmark) median(runs int, line string) (cost, error) {
	costs := make([]cost, runs)
	for i := range costs {
		c, err := b.runOnce(nil, line)
		if err != nil {
			return cost{}, err
		}
		costs[i] = c
	}

	slices.SortFunc(costs, func(a, b cost) int { return cmp.Compare(a.seconds, b.seconds) })
	return costs[runs/2], nil
}

// write puts a study into the benchmark's folder.
func (b *benchmark) write(name, study string) error {
	return os.WriteFile(filepath.Join(b.folder, name), []byte(study), 0o600)
}
