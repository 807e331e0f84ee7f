package main

import "testing"

func TestMaterialFactorsCanBeUsedByName(t *testing.T) {
	for code, formula := range map[string]string{
		"en1990-2002/6.10ab": "gamma_en1996_II_3 + gamma_en1997_M2_cu - gamma_en1993_M7 - 0.8",    // 2.5 + 1.4 − 1.1 − 0.8
		"en1990-2023/8.13":   "gamma_en1992_V + gamma_en1992_C_accidental - gamma_en1992_S + 0.6", // 1.4 + 1.15 − 1.15 + 0.6
	} {
		study := writeStudyWithModels(t, "design: {code: "+code+"}\nvariables: {X: {dist: normal, mean: 0, std: 1}}\n"+
			"limit_state: "+formula+" - X")
		requireBetas(t, []float64{2}, study)
	}
}
