//go:build unix

package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// interactiveSeconds is how long someone at a meeting will wait for an answer.
const interactiveSeconds = 5

// writeLargeStudies writes studies with many situations, many factors and many variables.
func (b *benchmark) writeLargeStudies() error {
	if _, err := b.runOnce(nil, "init eurocode eurocode.yaml"); err != nil {
		return err
	}
	eurocode, err := os.ReadFile(filepath.Join(b.folder, "eurocode.yaml"))
	if err != nil {
		return err
	}

	const grid = "count: 10}" // the study has 81 situations for each point of this grid
	if !bytes.Contains(eurocode, []byte(grid)) {
		return fmt.Errorf("the template eurocode has no grid with %q", grid)
	}
	refined := func(count int) string {
		return strings.Replace(string(eurocode), grid, fmt.Sprintf("count: %d}", count), 1)
	}

	studies := map[string]string{
		"10k.yaml":           refined(124),
		"100k.yaml":          refined(1240),
		"million.yaml":       refined(12345),
		"30-factors.yaml":    manyFactors(30),
		"8-factors.yaml":     manyFactors(8),
		"200-variables.yaml": manyVariables(200),
	}
	for name, study := range studies {
		if err := b.write(name, study); err != nil {
			return err
		}
	}
	return nil
}

// atScale measures how time and memory grow with the size of a study, and what a second worker gains.
func (b *benchmark) atScale() error {
	err := b.writeLargeStudies()
	// measure does nothing after the first error.
	measure := func(runs int, line string) (c cost) {
		if err == nil {
			c, err = b.median(runs, line)
		}
		return c
	}

	oneWorker := measure(3, "run 100k.yaml --json --workers 1")
	twoWorkers := measure(3, "run 100k.yaml --json --workers 2")
	small := measure(3, "run 10k.yaml")
	large := measure(3, "run 100k.yaml")
	million := measure(1, "run million.yaml --json")

	interactive := []string{
		"run 30-factors.yaml",
		"run 200-variables.yaml",
		"run 8-factors.yaml --step 0.05",
	}
	var costs []cost
	for _, line := range interactive {
		costs = append(costs, measure(3, line))
	}
	if err != nil {
		return err
	}

	fmt.Printf("run 10k.yaml: %v\nrun million.yaml --json: %v\n\n", small, million)

	gain := oneWorker.seconds / twoWorkers.seconds
	b.report("run 100k.yaml --json",
		fmt.Sprintf("%.3g s: %.2f× as fast as one worker", twoWorkers.seconds, gain),
		"1.7×",
		gain >= 1.7)

	growth := large.seconds / small.seconds
	b.report("run 100k.yaml",
		fmt.Sprintf("%v: %.1f× the time of 10k", large, growth),
		"13×, 1000 MB",
		growth <= 13 && large.megabytes < 1000)

	for i, line := range interactive {
		c := costs[i]
		b.report(line, c.String(), fmt.Sprintf("%d s", interactiveSeconds), c.seconds <= interactiveSeconds)
	}
	return nil
}
