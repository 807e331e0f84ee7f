package table

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

// The means of the two blocks are 33.4 and 23.1.
var blockMeanForms = []form{
	{"id;f\nA1;30.1\nA2;36.9\nA3;33.2\nØ C24;33.4\nA4;20.4\nA5;25.8\nØ C30;23.1\n", "f",
		"id|f: 30.1 36.9 33.2 20.4 25.8; summary[5]?; summary[8]?"},
	{"grade,no,f\nC24,1,30.1\nC24,2,36.9\nC24,3,33.2\nC24,,33.4\nC30,4,20.4\nC30,5,25.8\nC30,,23.1\n", "f",
		"grade|no|f: 30.1 36.9 33.2 20.4 25.8; summary[5]?; summary[8]?"},
	{"f\n30.1\n36.9\n33.2\n33.4\n20.4\n25.8\n23.1\n23.1\n41.0\n47.2\n43.8\n44.0\n", "f",
		"f: 30.1 36.9 33.2 20.4 25.8 23.1 41 47.2 43.8; summary[5 9 13]?"},
	{"id,f\nA1,30\nA2,32\nA2b,31\nA3,35\nA4,29\n", "f", "id|f: 30 32 31 35 29"},
}

func TestPastedMeansOfGroups(t *testing.T) { checkForms(t, measurements, blockMeanForms) }

// Coarse values often equal the mean of some before them. At most one table in 200 may lose a row to that.
func TestMeasurementsAreSeldomTakenForMeans(t *testing.T) {
	const tables = 600

	random := rand.New(rand.NewPCG(5, 6))
	alarms := 0
	for n := range tables {
		text := "id,f\n"
		for i := range 6 + random.IntN(30) {
			label := fmt.Sprint("B", i+1)
			if i > 2 && random.IntN(8) == 0 {
				label = []string{label + "a", label + "b", "extra " + label}[random.IntN(3)]
			}
			text += fmt.Sprintf("%s,%.*f\n", label, n%2, 40+3*random.NormFloat64())
		}
		f, err := Read("t", []byte(text), measurements)
		if err != nil {
			t.Fatal(err)
		}
		if f.Skipped != nil {
			alarms++
		}
	}
	if 200*alarms > tables {
		t.Errorf("%d of %d tables lost a row", alarms, tables)
	}
}
