package study

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/codecalibration/calibrate/calibration/internal/origin"
	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/input/sealed"
	"github.com/codecalibration/calibrate/reliability/expr"
)

// This file writes a variable's data again, for YAML and for a workbook.

const (
	// mostInCell is how many values of up to 24 characters one cell of a workbook can hold.
	mostInCell = 1200
	// dataContinued starts the headers data_2, data_3 and so on, under which a longer list goes on.
	dataContinued = "data_"
)

// canBeWrittenOut reports whether a file's values alone say all that the file and the keys say.
func (d *Data) canBeWrittenOut(set *dataset.Set) bool {
	for _, e := range d.Keys {
		if needsFile(e.Name.Text) && e.Name.Text != "column" {
			return false
		}
	}
	doubts, err := set.CheckPeriod(1) // which rests on the file's other columns
	isPlain := err == nil && len(doubts)+len(set.Warnings)+set.Missing == 0 && set.Groups[0].IsCensored == nil
	return isPlain && len(d.Values) <= mostInCell
}

// inlineData gives a variable all the keys of its data, each as text that one cell can hold.
// Plain values take the place of their file.
func (s *Study) inlineData(variable *node) {
	d := variable.data
	if d == nil || d.Values == nil {
		return
	}
	set := func(key, text string) {
		n := variable.ensure(d.Pos, key)
		n.note = n.allNotes()
		n.setText(text)
	}

	isWrittenOut := sealed.Open[*origin.Data](d.Reading).IsWrittenOut
	if isWrittenOut {
		set("data", strings.Join(d.texts(), "; "))
		variable.pairs = slices.DeleteFunc(variable.pairs, func(p pair) bool { return needsFile(p.key.Text) })
	} else {
		set("data", d.File)
	}
	for _, e := range d.Keys {
		if !isWrittenOut || !needsFile(e.Name.Text) {
			set(e.Name.Text, e.Value.Text)
		}
	}

	// The tree may be made canonical again, as an amended study's is.
	variable.data = nil
	if !isWrittenOut {
		variable.get("data").checksum = fmt.Sprintf("%.4x", sha256.Sum256(d.content))
	}
}

// texts returns the values in their shortest form. A list keeps its lower bounds and its marks.
func (d *Data) texts() (texts []string) {
	shortest := func(value float64) string { return strconv.FormatFloat(value, 'g', -1, 64) }
	if d.File != "" {
		for _, value := range d.Values {
			texts = append(texts, shortest(value))
		}
	}
	for _, text := range d.source.texts {
		if value, isNumber := expr.Number(text); isNumber {
			text = shortest(value)
		}
		texts = append(texts, text)
	}
	return texts
}

// spreadData moves what one cell cannot hold of a record's values to further columns.
func (r record) spreadData(titles *[]string) {
	values := strings.Split(r["data"], "; ")
	title := "data"
	for i := 0; len(values) > mostInCell && i*mostInCell < len(values); i++ {
		if i > 0 {
			title = dataContinued + strconv.Itoa(i+1)
			*titles = appendMissing(*titles, []string{title})
		}
		r[title] = strings.Join(values[i*mostInCell:min((i+1)*mostInCell, len(values))], "; ")
	}
}

// gatherData undoes spreadData for a variable that has been read from a workbook.
func gatherData(variable *node) {
	data := variable.get("data")
	if data == nil {
		return
	}
	texts := []string{data.Text}
	for {
		i := indexOfKey(variable.pairs, dataContinued+strconv.Itoa(len(texts)+1))
		if i < 0 {
			break
		}
		texts = append(texts, variable.pairs[i].value.Text)
		variable.pairs = slices.Delete(variable.pairs, i, i+1)
	}
	data.Text = strings.Join(texts, "; ")
}
