package loadcombo_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/codecalibration/calibrate/internal/num/near"
	"github.com/codecalibration/calibrate/loadcombo"
)

func TestPsiIsTheLargestCompanionOverTheLeader(t *testing.T) {
	psi := loadcombo.Psi([][]float64{
		{10, 2, 3},
		{7, 8, 1},
		{6, 4, 5},
	})
	for i, want := range []float64{7.0 / 10, 4.0 / 8, 3.0 / 5} {
		near.Absolute(t, fmt.Sprint("ψ₀ of action ", i), psi[i], want, 1e-15)
	}
}

func TestPsiPassesOverACombinationThatDoesNotCount(t *testing.T) {
	psi := loadcombo.Psi([][]float64{
		{10, 2, 3},
		nil,
		{6, 4, 5},
	})
	near.Absolute(t, "ψ₀ of the first action", psi[0], 6.0/10, 1e-15)
	near.Absolute(t, "ψ₀ of the last action", psi[2], 3.0/5, 1e-15)
	if !math.IsNaN(psi[1]) {
		t.Errorf("the action that never leads has ψ₀ = %v", psi[1])
	}
}
