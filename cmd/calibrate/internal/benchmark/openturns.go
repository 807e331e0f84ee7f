//go:build unix

package main

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
)

//go:embed openturns_side.py
var script string

const (
	samples = 10_000_000
	// sameBeta allows for OpenTURNS, which by default stops its search at this error.
	sameBeta = 1e-3
)

type situation struct {
	Family     string             `json:"family"`
	Parameters map[string]float64 `json:"parameters"`
	Beta, Pf   float64
}

type answer struct {
	Version                           string
	Betas                             []float64
	SweepSeconds, Pf, SamplingSeconds float64
}

func (b *bench) result(line string, into any) (cost, error) {
	var out bytes.Buffer
	c, err := b.once(&out, line)
	if err != nil {
		return c, err
	}
	return c, json.Unmarshal(out.Bytes(), into)
}

func askOpenTURNS(python string, situations []situation) (a answer, err error) {
	job, err := json.Marshal(map[string]any{"situations": situations, "samples": samples})
	if err != nil {
		return a, err
	}
	command := exec.Command(python, "-c", script)
	command.Stdin, command.Stderr = bytes.NewReader(job), os.Stderr
	out, err := command.Output()
	if err != nil {
		return a, fmt.Errorf("%s with OpenTURNS (on Debian: apt install python3-openturns): %w", python, err)
	}
	if err = json.Unmarshal(out, &a); err == nil && len(a.Betas) != len(situations) {
		err = fmt.Errorf("OpenTURNS solved %d of %d situations", len(a.Betas), len(situations))
	}
	return a, err
}

func (b *bench) againstOpenTURNS(python string) error {
	if _, err := b.once(nil, "init eurocode eurocode.yaml"); err != nil {
		return err
	}
	var checked struct {
		Sets struct {
			Current struct{ Situations []situation }
		}
	}
	if _, err := b.result("check eurocode.yaml --json", &checked); err != nil {
		return err
	}
	situations := checked.Sets.Current.Situations
	theirs, err := askOpenTURNS(python, situations)
	if err != nil {
		return err
	}
	idle, err := b.median(41, "--version")
	if err != nil {
		return err
	}
	fmt.Printf("OpenTURNS %s: %.2f s for one FORM sweep of %d situations, without its start\n", theirs.Version, theirs.SweepSeconds, len(situations))
	fmt.Printf("calibrate: %.3f s to start and end, which is part of each time below\n\n", idle.seconds)
	largest := 0.0
	for i, s := range situations {
		largest = max(largest, math.Abs(s.Beta-theirs.Betas[i]))
	}
	b.report("largest difference in β", fmt.Sprintf("%.1e", largest), fmt.Sprintf("%.0e", sameBeta), largest <= sameBeta)
	for _, row := range []struct {
		line   string
		runs   int
		target float64
	}{
		{"check eurocode.yaml --json", 41, 100},
		{"run eurocode.yaml --json", 21, 30},
		{"run eurocode.yaml", 7, 5},
		{"run eurocode.yaml --json --method integral", 3, 1},
	} {
		c, err := b.median(row.runs, row.line)
		if err != nil {
			return err
		}
		ratio := theirs.SweepSeconds / c.seconds
		b.report(row.line, fmt.Sprintf("%.3g s: %.1f× as fast", c.seconds, ratio), fmt.Sprintf("%g×", row.target), ratio >= row.target)
	}
	return b.compareSampling(theirs)
}

func (b *bench) compareSampling(theirs answer) error {
	if err := b.write("first.yaml", firstSituation); err != nil {
		return err
	}
	var ours struct{ Situations [1]situation }
	c, err := b.result(fmt.Sprintf("analyse first.yaml --json --method mc --samples %d", samples), &ours)
	if err != nil {
		return err
	}
	pf, ratio := ours.Situations[0].Pf, theirs.SamplingSeconds/c.seconds
	b.report("crude Monte Carlo", fmt.Sprintf("%.3g million samples/s: %.1f× as many", samples/1e6/c.seconds, ratio), "3×", ratio >= 3)
	b.report("its Pf, and that of OpenTURNS", fmt.Sprintf("%.2e and %.2e", pf, theirs.Pf), "4 standard errors",
		math.Abs(pf-theirs.Pf) <= 4*math.Sqrt((pf+theirs.Pf)/samples))
	return nil
}
