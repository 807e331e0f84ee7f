package view

import (
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/text/lazy"
)

// WarningNotices has a notice for each warning.
func (r *Report) WarningNotices() []page.Block {
	var blocks []page.Block
	for _, warning := range r.Warnings {
		text := "Warning: " + r.withSymbols(warning) + "."
		blocks = append(blocks, page.Notice(strings.Replace(text, "?.", "?", 1)))
	}
	return blocks
}

// UnmetNotices has a notice for each requirement that is not met.
func (r *Report) UnmetNotices() []page.Block {
	var blocks []page.Block
	for _, requirement := range r.Unmet {
		blocks = append(blocks, page.Notice("Not met: "+r.withSymbols(requirement)+"."))
	}
	return blocks
}

// quotationOrName takes a quotation whole, so that the names within it stay as they were written.
var quotationOrName = lazy.Regexp(`"[^"]*"|[\pL_][\pL\pN_]*`)

// withSymbols sets the factors that a warning names as the tables do.
func (r *Report) withSymbols(warning calibration.Warning) string {
	return quotationOrName().ReplaceAllStringFunc(page.Plain(warning.Message), func(name string) string {
		isFactor := slices.ContainsFunc(r.Factors, func(f calibration.Factor) bool { return f.Name == name })
		if strings.HasPrefix(name, "σ_") || (isFactor && warning.Code != "unused") {
			return page.Symbol(name)
		}
		return name
	})
}
