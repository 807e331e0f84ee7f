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
	// samples is how many each program takes by crude Monte Carlo.
	samples = 10_000_000
	// betaTolerance allows for OpenTURNS, which by default stops its search at this error.
	betaTolerance = 1e-3
)

// A situation is what the comparison needs of one in calibrate's JSON result.
type situation struct {
	Family     string             `json:"family"`
	Parameters map[string]float64 `json:"parameters"`
	Beta, Pf   float64
}

// An answer is what the Python script prints.
type answer struct {
	Version         string
	Betas           []float64 // by FORM, one for each situation
	SweepSeconds    float64   // for all of those
	Pf              float64   // of the first situation, by crude Monte Carlo
	SamplingSeconds float64
}

// speedTargets say how many times as fast as one FORM sweep by OpenTURNS a whole command must be.
var speedTargets = []struct {
	line  string
	runs  int
	ratio float64
}{
	{line: "check eurocode.yaml --json", runs: 41, ratio: 100},
	{line: "run eurocode.yaml --json", runs: 21, ratio: 30},
	{line: "run eurocode.yaml", runs: 7, ratio: 5},
	{line: "run eurocode.yaml --json --method integral", runs: 3, ratio: 1},
}

// askOpenTURNS has the script solve the situations that calibrate has sized.
func askOpenTURNS(python string, situations []situation) (a answer, err error) {
	job, err := json.Marshal(map[string]any{"situations": situations, "samples": samples})
	if err != nil {
		return a, err
	}

	command := exec.Command(python, "-c", script)
	command.Stdin = bytes.NewReader(job)
	command.Stderr = os.Stderr
	out, err := command.Output()
	if err != nil {
		return a, fmt.Errorf("%s with OpenTURNS (on Debian: apt install python3-openturns): %w", python, err)
	}

	if err := json.Unmarshal(out, &a); err != nil {
		return a, err
	}
	if len(a.Betas) != len(situations) {
		return a, fmt.Errorf("OpenTURNS solved %d of %d situations", len(a.Betas), len(situations))
	}
	return a, nil
}

// againstOpenTURNS compares the β and the speed of the two programs on the Eurocode template.
func (b *benchmark) againstOpenTURNS(python string) error {
	situations, err := b.eurocodeSituations()
	if err != nil {
		return err
	}
	theirs, err := askOpenTURNS(python, situations)
	if err != nil {
		return err
	}
	startUp, err := b.median(41, "--version")
	if err != nil {
		return err
	}
	fmt.Printf("OpenTURNS %s: %.2f s for one FORM sweep of %d situations, without its start\n",
		theirs.Version, theirs.SweepSeconds, len(situations))
	fmt.Printf("calibrate: %.3f s to start and end, which is part of each time below\n\n", startUp.seconds)

	largest := 0.0
	for i, s := range situations {
		largest = max(largest, math.Abs(s.Beta-theirs.Betas[i]))
	}
	b.report("largest difference in β",
		fmt.Sprintf("%.1e", largest),
		fmt.Sprintf("%.0e", betaTolerance),
		largest <= betaTolerance)

	for _, target := range speedTargets {
		c, err := b.median(target.runs, target.line)
		if err != nil {
			return err
		}
		ratio := theirs.SweepSeconds / c.seconds
		b.report(target.line,
			fmt.Sprintf("%.3g s: %.1f× as fast", c.seconds, ratio),
			fmt.Sprintf("%g×", target.ratio),
			ratio >= target.ratio)
	}
	return b.compareSampling(theirs)
}

// eurocodeSituations writes the Eurocode template, and returns its situations under the current factors.
func (b *benchmark) eurocodeSituations() ([]situation, error) {
	if _, err := b.runOnce(nil, "init eurocode eurocode.yaml"); err != nil {
		return nil, err
	}

	var checked struct {
		Sets struct {
			Current struct{ Situations []situation }
		}
	}
	_, err := b.runForJSON("check eurocode.yaml --json", &checked)
	return checked.Sets.Current.Situations, err
}

// compareSampling compares the speed and the Pf of crude Monte Carlo, on the first situation.
func (b *benchmark) compareSampling(theirs answer) error {
	if err := b.write("first.yaml", firstSituation); err != nil {
		return err
	}
	var ours struct{ Situations [1]situation }
	c, err := b.runForJSON(fmt.Sprintf("analyse first.yaml --json --method mc --samples %d", samples), &ours)
	if err != nil {
		return err
	}

	ratio := theirs.SamplingSeconds / c.seconds
	b.report("crude Monte Carlo",
		fmt.Sprintf("%.3g million samples/s: %.1f× as many", samples/1e6/c.seconds, ratio),
		"3×",
		ratio >= 3)

	// Each estimate has a variance of about Pf/n, and the two are independent.
	pf := ours.Situations[0].Pf
	standardError := math.Sqrt((pf + theirs.Pf) / samples)
	b.report("its Pf, and that of OpenTURNS",
		fmt.Sprintf("%.2e and %.2e", pf, theirs.Pf),
		"4 standard errors",
		math.Abs(pf-theirs.Pf) <= 4*standardError)
	return nil
}
