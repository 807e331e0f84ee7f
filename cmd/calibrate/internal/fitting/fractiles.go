package fitting

import (
	"cmp"
	"fmt"
	"math"

	"github.com/codecalibration/calibrate/internal/num/gauss"
	"github.com/codecalibration/calibrate/internal/render/jsonout"
	"github.com/codecalibration/calibrate/internal/render/page"
)

// The standard sensitivity factors of EN 1990:2002, C.7. A design value is the fractile Φ(−αβ).
const (
	alphaResistance = 0.8
	alphaLoad       = -0.7
)

// The defaults of the options.
const (
	defaultTarget = 3.8
	defaultYears  = 50

	resistanceFractile = 0.05
	loadFractile       = 0.95
	maximaFractile     = 0.98
	minimaFractile     = 0.02
	// annexDDesignFractile is the probability on which table D2 of EN 1990:2002 rests.
	annexDDesignFractile = 0.001
)

// fractiles are the probabilities below the characteristic and the design value, with what they rest on.
type fractiles struct {
	characteristic, design float64

	target  float64 // the β of the design value, or NaN for that of table D2
	years   float64 // the reference period of that β, or NaN unless the values are yearly extremes
	isUpper bool    // high values do harm
	inWords string  // where the design value's fractile comes from
}

func fractilesOf(o *Options) fractiles {
	f := fractiles{target: cmp.Or(o.Target, defaultTarget), years: math.NaN(), isUpper: o.IsLoad || o.AreMaxima}
	atAlpha := func(alpha string) string {
		return fmt.Sprintf("The design value is at α\u00a0=\u00a0%s and β\u00a0=\u00a0%g", alpha, f.target)
	}
	const noConversion = " No conversion factor η is applied."

	switch {
	case o.areExtremes():
		// With independent years, F_n = F_1ⁿ for maxima, so one year stays short of the design value with the
		// probability Φ(−αβ)^(1/n). Minima mirror that: they count as an action too.
		f.years = cmp.Or(o.Years, defaultYears)
		logShortOf := gauss.LogCDF(-alphaLoad*f.target) / f.years
		f.characteristic, f.design = maximaFractile, math.Exp(logShortOf)
		f.inWords = fmt.Sprintf("The fractiles are of one year's maximum. %s over %g years.", atAlpha("−0.7"), f.years)
		if o.AreMinima {
			f.characteristic, f.design = minimaFractile, -math.Expm1(logShortOf)
			f.inWords = fmt.Sprintf("The fractiles are of one year's minimum. %s, as for an action, "+
				"in the lower tail of the minimum over %g years.", atAlpha("0.7"), f.years)
		}
	case o.IsLoad:
		f.characteristic, f.design = loadFractile, gauss.CDF(-alphaLoad*f.target)
		f.inWords = atAlpha("−0.7") + "."
	case o.Target != 0:
		f.characteristic, f.design = resistanceFractile, gauss.CDF(-alphaResistance*f.target)
		f.inWords = atAlpha("0.8") + "." + noConversion
	default:
		f.target = math.NaN()
		f.characteristic, f.design = resistanceFractile, annexDDesignFractile
		f.inWords = "The design value is at 0.1\u00a0%, as in table D2, and not at Φ(−0.8\u00a0×\u00a03.8)." +
			noConversion
	}
	f.characteristic = cmp.Or(o.Fractile, f.characteristic)
	return f
}

// areInOppositeTails reports whether the characteristic value lies on the harmless side of the median.
func (f fractiles) areInOppositeTails() bool {
	return f.isUpper != (f.characteristic > 0.5) && f.characteristic != 0.5
}

func (f fractiles) writeJSON(w *jsonout.Writer) {
	w.Number("fractile", f.characteristic)
	w.Number("design_fractile", f.design)
	w.Number("target", f.target)
	w.Number("design_years", f.years)
}

// designValues are the two values that a fit is for. They have NaN for a number that does not exist.
type designValues struct {
	characteristic, design float64
	factor                 float64 // leads from the one to the other
	k, kDesign             float64 // k_n and k_d,n of annex D
}

// valuesOf takes the two values from a quantile function.
func (f fractiles) valuesOf(quantile func(p float64) float64) designValues {
	v := designValues{
		characteristic: quantile(f.characteristic),
		design:         quantile(f.design),
		factor:         math.NaN(),
		k:              math.NaN(),
		kDesign:        math.NaN(),
	}

	// A factor multiplies an action, and divides a resistance. Negative minima are an action, as suction is.
	// Values of opposite signs have no factor.
	arePositive := v.characteristic > 0 && v.design > 0
	areNegativeMinima := v.characteristic < 0 && v.design < 0 && !f.isUpper && !math.IsNaN(f.years)
	switch {
	case (arePositive && f.isUpper) || areNegativeMinima:
		v.factor = v.design / v.characteristic
	case arePositive:
		v.factor = v.characteristic / v.design
	}
	return v
}

func (v designValues) writeJSON(w *jsonout.Writer) {
	w.Number("characteristic", v.characteristic)
	w.Number("k_n", v.k)
	w.Number("design", v.design)
	w.Number("k_dn", v.kDesign)
	w.Number("partial_factor", v.factor)
}

func writeFloored(w *jsonout.Writer, floored *designValues) {
	if floored != nil {
		w.Inline("floored", func() { floored.writeJSON(w) })
	}
}

// cells returns the two values and their factor.
func (v designValues) cells() []any {
	return []any{page.Significant.Of(v.characteristic), page.Significant.Of(v.design), page.ThreeDecimals.Of(v.factor)}
}

func valueEntries(v designValues, designTitle string) []entry {
	cells := v.cells()
	return []entry{{"Characteristic", cells[0]}, {designTitle, cells[1]}, {"Factor", cells[2]}}
}

// table shows the two values, and beside them those with the floor on the c.o.v. unless that is nil.
func (f fractiles) table(caption string, v designValues, floored *designValues) page.Table {
	columns := []string{""}
	rows := [][]any{{"Characteristic value"}, {"Design value"}, {"Partial factor"}}
	add := func(title string, cells ...any) {
		columns = append(columns, title)
		for i, cell := range cells {
			rows[i] = append(rows[i], cell)
		}
	}

	add("Value", v.cells()...)
	add("Fractile", percent(f.characteristic), percent(f.design), "")
	if !math.IsNaN(v.k) {
		add("k", page.ThreeDecimals.Of(v.k), page.ThreeDecimals.Of(v.kDesign), page.ThreeDecimals.Of(math.NaN()))
	}
	if floored != nil {
		add("With a c.o.v. of 0.10", floored.cells()...)
	}
	return page.NewTable(caption, columns, rows)
}
