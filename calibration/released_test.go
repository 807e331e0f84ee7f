package calibration_test

import (
	"testing"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/num/near"
)

// Result.Details has a type from an internal package, which apidiff does not look into. A program can still call
// its methods and read what they return, so this one, written against release 0.2.1, must keep working.
//
//nolint:staticcheck // it is deprecated, but promised
func TestDetailsAsReleased(t *testing.T) {
	r := must(t, calibration.Run, normalPair+`
target: 3
design: {variable: z, rules: [z >= f + g*a]}
situations: {grid: {a: [0, 1]}}
factors: {f: {value: 2, min: 1.5, max: 2.5}, g: {value: 0.1, min: -0.2, max: 0.2}}`)

	sheet, err := r.Details.WhatIf(t.Context())
	if err != nil || sheet.Why != "" {
		t.Fatal(sheet, err)
	}
	row, factors := sheet.Rows[1], []float64{2, 0.1}
	near.Absolute(t, "z", row.Size(factors), 2.1, 1e-12)
	near.Absolute(t, "z by its formula", row.Direct.Value(factors, 0), 2.1, 1e-12)
	near.Absolute(t, "the material", row.Amount.Value(factors, 2.1), 2.1, 1e-12)
	near.Absolute(t, "β", row.Beta(2.1), normalPairBeta(2.1), 0.005)
	if !row.Covers(2.1) || !row.IsLow || !row.IsLogarithmic() || len(row.Zs) != len(row.Betas) {
		t.Errorf("%+v", row)
	}

	grid, err := r.Details.Contours(t.Context())
	if err != nil || grid.XName != "f" || grid.YName != "g" || len(grid.Margins) != len(grid.X)*len(grid.Y) {
		t.Fatal(grid, err)
	}
	first, second := normalPairBeta(grid.X[0])-3, normalPairBeta(grid.X[0]+grid.Y[0])-3
	near.Absolute(t, "the objective", grid.Values[0], (first*first+second*second)/2, 1e-3)

	worked, err := r.Details.Worked(0)
	if err != nil || worked.RuleName != "1" || worked.Rule == "" || worked.LimitState == "" || worked.IsCorrelated {
		t.Fatal(worked, err)
	}
	near.Absolute(t, "the sides of the rule", worked.RuleSides[0], worked.RuleSides[1], 1e-9)
	load := worked.Variables[1]
	near.Absolute(t, load.Name, load.X, load.Mean+load.Std*load.U, 1e-9)
}
