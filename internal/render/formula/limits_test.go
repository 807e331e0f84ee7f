package formula

import (
	"strings"
	"testing"
)

// The limits are those of Microsoft's "Excel specifications and limits".
func TestAFormulaFitsUpToExcelsLimits(t *testing.T) {
	nested := func(open string, n int) string { return strings.Repeat(open, n) + "1" + strings.Repeat(")", n) }
	call := func(n int) string { return "MAX(MIN(1,2)" + strings.Repeat(",1", n-1) + ")" }

	for name, c := range map[string]struct {
		text string
		fits bool
	}{
		"8,192 characters with the =": {strings.Repeat("γ", 8191), true},
		"8,193 characters":            {strings.Repeat("γ", 8192), false},
		"64 levels":                   {nested("LOG10(", 64), true},
		"65 levels":                   {nested("LOG10(", 65), false},
		"brackets that are no calls":  {nested("2*(", 65), true},
		"255 arguments":               {call(255), true},
		"256 arguments":               {call(256), false},
	} {
		if FitsACell(c.text) != c.fits {
			t.Errorf("%s: FitsACell is %v", name, !c.fits)
		}
	}
}
