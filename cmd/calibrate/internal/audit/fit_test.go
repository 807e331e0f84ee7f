package audit

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/cmd/calibrate/internal/fitting"
)

// Made-up tests in two series, with a third that is too small to fit.
const madeUpTests = "series,d,V\na,10,11.2\na,20,24.9\na,30,29.8\na,40,47.1\na,50,53.3\n" +
	"b,15,21.7\nb,25,30.2\nb,35,51.9\nb,45,55.5\nc,10,12.5\n"

func fitted(data string, o fitting.Options) *fitting.Result {
	must(0, o.Complete())
	return must(fitting.Compute(study.Source{Name: "t.csv", Path: "data/t.csv", Data: []byte(data)}, o))
}

func jsonOfFit(r *fitting.Result) []byte {
	var out bytes.Buffer
	must(0, r.WriteJSON(&out))
	return out.Bytes()
}

func TestAChangedNumberIsFoundInEachFormOfAFit(t *testing.T) {
	r := fitted(madeUpTests, fitting.Options{Column: "V", Predicted: "1.1*d", By: "series", BasicCOVs: []float64{0.05, 0.1}})

	result := jsonOfFit(r)
	expectVerified(t, "the JSON", verified(t, result))
	expectVerified(t, "another release's JSON", verified(t, fromAnotherRelease(result)))
	for _, path := range []string{"groups.0.bias", "groups.1.phi", "groups.1.cov", "groups.1.variable.cov", "groups.2.n"} {
		expectDifference(t, verified(t, changed(result, path, times(1.0001))), path)
		expectDifference(t, verified(t, fromAnotherRelease(changed(result, path, times(1.0001)))), path)
	}
	expectDifference(t, verified(t, changed(result, "options.basic_cov.1", times(2))), "groups.0.design")
	expectDifference(t, verified(t, bytes.Replace(result, []byte("24.9"), []byte("29.4"), 1)), "sha256")

	var written bytes.Buffer
	must(0, r.Workbook(t.Context(), &written))
	expectVerified(t, "the workbook", verified(t, written.Bytes()))
	book := must(excelize.OpenReader(&written))
	groupRow := must(book.SearchSheet("Summary", "b"))[0][1:]
	must(0, book.SetCellValue("Summary", "E"+groupRow, 1.5))
	must(0, book.SetCellValue("Values", "C3", 29.4))
	finding := verified(t, must(book.WriteToBuffer()).Bytes())
	expectDifference(t, finding, "Summary!E"+groupRow)
	expectDifference(t, finding, "Values!C3")

	written.Reset()
	must(0, r.PDF(t.Context(), &written, true))
	expectVerified(t, "the PDF", verified(t, written.Bytes()))

	// The pages of other data, around the attachments of these.
	var other bytes.Buffer
	changedTests := strings.Replace(madeUpTests, "24.9", "29.4", 1)
	o := fitting.Options{Column: "V", Predicted: "1.1*d", By: "series", BasicCOVs: []float64{0.05, 0.1}}
	must(0, fitted(changedTests, o).PDF(t.Context(), &other, true))
	mixed := fmt.Sprintf("%%PDF-1.3\nstream\n%sendstream\nstream\n%sendstream\n%s", result, madeUpTests, &other)
	expectDifference(t, verified(t, []byte(mixed)), "page 1")
}

func TestALargeFileTravelsOnceAndCompressed(t *testing.T) {
	data := "note,x\n"
	for i := range 60 {
		data += fmt.Sprintf("%s,%d\n", strings.Repeat("text ", 4000), 30+i*i%17)
	}
	r := fitted(data, fitting.Options{Column: "x"})

	result := jsonOfFit(r)
	if len(result) > len(data)/10 {
		t.Errorf("the result has %d bytes, for %d of data", len(result), len(data))
	}
	expectVerified(t, "the JSON", verified(t, result))

	var written bytes.Buffer
	must(0, r.PDF(t.Context(), &written, false))
	expectVerified(t, "the PDF", verified(t, written.Bytes()))
	_, err := Verify(t.Context(), must(carriedBy(written.Bytes())).result, calibration.Options{})
	if err == nil || !strings.Contains(err.Error(), "verify the PDF") {
		t.Errorf("the JSON from within the PDF gives %v", err)
	}
}

func TestAFitWithoutItsInputSaysSo(t *testing.T) {
	result := jsonOfFit(fitted(madeUpTests, fitting.Options{Column: "V"}))
	var members map[string]any
	must(0, json.Unmarshal(result, &members))
	delete(members, "options")
	delete(members, "sources")

	book := excelize.NewFile()
	must(0, book.SetSheetName("Sheet1", "Summary"))
	must(book.NewSheet("Values"))
	must(book.NewSheet("Chart data"))

	for _, data := range [][]byte{must(json.Marshal(members)), must(book.WriteToBuffer()).Bytes()} {
		if _, err := Verify(t.Context(), data, calibration.Options{}); !errors.Is(err, fitting.ErrNoInput) {
			t.Errorf("got %v", err)
		}
	}

	_, err := Verify(t.Context(), changed(result, "options.fractile", func(any) any { return 7 }), calibration.Options{})
	if err == nil || !strings.Contains(err.Error(), "fractile: it must be") {
		t.Errorf("an impossible option gives %v", err)
	}
}
