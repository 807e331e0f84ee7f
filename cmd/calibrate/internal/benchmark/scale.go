//go:build unix

package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// interactive is how long someone at a meeting will wait for an answer, in seconds.
const interactive = 5

func (b *bench) writeLargeStudies() error {
	if _, err := b.once(nil, "init eurocode eurocode.yaml"); err != nil {
		return err
	}
	eurocode, err := os.ReadFile(filepath.Join(b.folder, "eurocode.yaml"))
	if err != nil {
		return err
	}
	const grid = "count: 10}" // which gives 81 times as many situations
	if !bytes.Contains(eurocode, []byte(grid)) {
		return fmt.Errorf("the template eurocode has no grid with %q", grid)
	}
	refined := func(count int) string {
		return strings.Replace(string(eurocode), grid, fmt.Sprintf("count: %d}", count), 1)
	}
	for name, study := range map[string]string{"10k.yaml": refined(124), "100k.yaml": refined(1240), "million.yaml": refined(12345),
		"30-factors.yaml": manyFactors(30), "8-factors.yaml": manyFactors(8), "200-variables.yaml": manyVariables(200)} {
		if err := b.write(name, study); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) atScale() error {
	err := b.writeLargeStudies()
	measure := func(runs int, line string) (c cost) {
		if err == nil {
			c, err = b.median(runs, line)
		}
		return c
	}
	one, two := measure(3, "run 100k.yaml --json --workers 1"), measure(3, "run 100k.yaml --json --workers 2")
	small, large := measure(3, "run 10k.yaml"), measure(3, "run 100k.yaml")
	million := measure(1, "run million.yaml --json")
	quick := []string{"run 30-factors.yaml", "run 200-variables.yaml", "run 8-factors.yaml --step 0.05"}
	var costs []cost
	for _, line := range quick {
		costs = append(costs, measure(3, line))
	}
	if err != nil {
		return err
	}
	fmt.Printf("run 10k.yaml: %v\nrun million.yaml --json: %v\n\n", small, million)
	gain, growth := one.seconds/two.seconds, large.seconds/small.seconds
	b.report("run 100k.yaml --json", fmt.Sprintf("%.3g s: %.2f× as fast as one worker", two.seconds, gain), "1.7×", gain >= 1.7)
	b.report("run 100k.yaml", fmt.Sprintf("%v: %.1f× the time of 10k", large, growth), "13×, 1000 MB", growth <= 13 && large.megabytes < 1000)
	for i, line := range quick {
		b.report(line, costs[i].String(), fmt.Sprintf("%d s", interactive), costs[i].seconds <= interactive)
	}
	return nil
}
