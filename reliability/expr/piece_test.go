package expr_test

import (
	"slices"
	"testing"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/reliability/expr"
)

func TestOnePieceHoldsAtEachPointAndEqualsTheFormula(t *testing.T) {
	const choices = 5 // max(γ_G, 1) does not vary
	formula := mustCompile(t, "max(min(x, 2*y), abs(x - 1)) + if(x > y, x^2, if(y <= 1, y, 5))*max(γ_G, 1)")
	varies := func(input int) bool { return input < 2 }
	for x := -2.05; x < 3; x += 0.5 {
		for y := -1.9; y < 3; y += 0.5 {
			holding := 0
			for sides := range uint64(1 << choices) {
				piece, margins := formula.Piece(varies, sides)
				if len(margins) != choices {
					t.Fatalf("%d margins", len(margins))
				}
				if !slices.ContainsFunc(margins, func(m *expr.Program) bool { return eval(m, x, y, 1.35) > 0 }) {
					holding++
					near.Absolute(t, "the piece", eval(piece, x, y, 1.35), eval(formula, x, y, 1.35), 0)
				}
			}
			if holding != 1 {
				t.Errorf("%d pieces hold at %v, %v", holding, x, y)
			}
		}
	}
}
