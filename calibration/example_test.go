package calibration_test

import (
	"context"
	"fmt"
	"log"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
)

func ExampleRun() {
	s, err := study.Read("../templates/eurocode-by-load.yaml")
	if err != nil {
		log.Fatal(err)
	}
	result, err := calibration.Run(context.Background(), s, calibration.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for name, value := range result.Calibrated.Factors.All() {
		fmt.Printf("%s %.2f\n", name, value)
	}
	// Output:
	// gamma_G 1.19
	// gamma_wind 1.94
	// gamma_snow 2.35
	// gamma_imposed 1.60
}

func ExampleDesign() {
	s, err := study.Read("../templates/member.yaml")
	if err != nil {
		log.Fatal(err)
	}
	result, err := calibration.Design(context.Background(), s, calibration.Options{Set: map[string]string{"V": "0.2"}})
	if err != nil {
		log.Fatal(err)
	}
	member := result.Situations[0]
	fmt.Printf("z = %.1f, and the load factor is %.2f\n", member.Z, member.PartialFactors.Number("Q"))
	// Output: z = 11.3, and the load factor is 1.28
}
