package reliability_test

import (
	"context"
	"fmt"
	"log"

	"github.com/codecalibration/calibrate/reliability"
	"github.com/codecalibration/calibrate/reliability/dist"
)

// A steel rod in tension, from Lemaire 2009, section 3.7.5.
func ExampleFORM() {
	result, err := reliability.FORM(context.Background(), reliability.Problem{
		Variables: []reliability.Variable{
			{Name: "fy", Dist: dist.Normal(272.72, 16.36)},
			{Name: "P", Dist: dist.Lognormal(70, 15)},
		},
		LimitState: func(x []float64) float64 { return 0.42*x[0] - x[1] },
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("β = %.3f, at a load of %.1f\n", result.Beta, result.X["P"])
	// Output: β = 2.335, at a load of 110.0
}

func ExampleIntegral() {
	// Two separate regions fail, and FORM counts only one.
	problem := reliability.Problem{
		Variables:  []reliability.Variable{{Name: "error", Dist: dist.Normal(0, 2)}},
		LimitState: func(x []float64) float64 { return 36 - x[0]*x[0] },
	}
	result, err := reliability.Integral(context.Background(), problem, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("Pf = %.4f\n", result.Pf)
	// Output: Pf = 0.0027
}
