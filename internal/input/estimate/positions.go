package estimate

import (
	"cmp"
	"slices"

	"github.com/codecalibration/calibrate/internal/input/dataset"
)

// A Position is where a value stands in a probability plot.
type Position struct {
	Value float64
	// P is the probability below the value. A censored value has that of the last failure below it, or 0.
	P          float64
	IsCensored bool
}

// Positions returns the values in ascending order, with the value of rank i at i/(n + 1) (Weibull 1939).
// A censored value passes its rank on, in equal parts, to those above it (Johnson 1964).
func Positions(s dataset.Sample) []Position {
	positions := make([]Position, len(s.Values))
	for i, x := range s.Values {
		positions[i] = Position{Value: x, IsCensored: isCensored(s, i)}
	}
	slices.SortFunc(positions, func(a, b Position) int {
		switch {
		case a.Value != b.Value || a.IsCensored == b.IsCensored:
			return cmp.Compare(a.Value, b.Value)
		case a.IsCensored: // it outlasted the failure
			return 1
		}
		return -1
	})

	n := float64(len(positions))
	rank := 0.0
	for i := range positions {
		if !positions[i].IsCensored {
			remaining := n - float64(i)
			rank += (n + 1 - rank) / (remaining + 1)
		}
		positions[i].P = rank / (n + 1)
	}
	return positions
}
