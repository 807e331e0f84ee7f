package assess

import (
	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/system"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// piece returns a smooth piece of a formula, for the search of its corners.
func (w *workspace) piece(g *expr.Program, sides uint64) system.Piece {
	smooth, margins := g.Piece(w.family.IsRandom, sides)
	return system.Piece{G: w.surface(smooth), Margins: w.surfaces(margins)}
}

// pieceUntil follows a piece of a limit state until an age. Its margins are those at the end of the period.
func (w *workspace) pieceUntil(limitState int, sides uint64, age float64) system.Piece {
	smooth, margins := w.family.LimitStates[limitState].G.Piece(w.family.IsRandom, sides)
	return system.Piece{G: w.member(smooth).Until(age), Margins: w.surfaces(margins)}
}

func (w *workspace) surfaces(formulas []*expr.Program) (surfaces []form.LimitState) {
	for _, formula := range formulas {
		surfaces = append(surfaces, w.surface(formula))
	}
	return surfaces
}
