package loadcombo

import "math"

// Psi returns each action's ψ₀ from the design points of Turkstra's combinations, each sized to the target: its largest
// value as a companion over its value as the leader. With that ψ₀, every combination meets the target.
//
// points[j][i] is the value of the action i while the action j leads. A combination that does not count has nil for
// its row, and its leader gets NaN.
func Psi(points [][]float64) []float64 {
	psi := make([]float64, len(points))
	for i, leading := range points {
		if leading == nil {
			psi[i] = math.NaN()
			continue
		}
		asCompanion := math.Inf(-1)
		for j, point := range points {
			if j != i && point != nil {
				asCompanion = max(asCompanion, point[i])
			}
		}
		psi[i] = asCompanion / leading[i]
	}
	return psi
}
