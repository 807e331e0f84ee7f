package table

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

// hourlyRecord returns a million rows of ten cells, separated by commas.
func hourlyRecord() string {
	var text bytes.Buffer
	text.WriteString("station,time,gust,a,b,c,d,e,f,g\r\n")
	start := time.Date(1900, time.January, 1, 0, 0, 0, 0, time.UTC)
	for i := range 1_000_000 {
		hour := start.Add(time.Duration(i) * time.Hour).Format("2006-01-02T15:04")
		fmt.Fprintf(&text, "Hilltop,%s,%.1f,%d,1,22,3.5,44,0,1013\r\n", hour, float64(i*7%311)/10, i%360)
	}
	return text.String()
}

func benchmarkRead(b *testing.B, data string, rows int) {
	content := []byte(data)
	b.SetBytes(int64(len(content)))
	for b.Loop() {
		f, err := Read("t", content, measurements)
		if err != nil {
			b.Fatal(err)
		}
		if cells, err := f.Numbers(2, f.Rows, nil); err != nil || len(cells) != rows || cells[1].Number != 0.7 {
			b.Fatal(len(cells), err)
		}
	}
}

func BenchmarkMillionRows(b *testing.B) {
	record := hourlyRecord()
	for name, form := range map[string]*strings.Replacer{
		"commas":     strings.NewReplacer(),
		"quoted":     strings.NewReplacer("Hilltop", `"Hilltop"`),
		"semicolons": strings.NewReplacer(",", ";", ".", ","),
		"spaces":     strings.NewReplacer(",", "  "),
	} {
		b.Run(name, func(b *testing.B) { benchmarkRead(b, form.Replace(record), 1_000_000) })
	}
}

func BenchmarkWorkbookOf100000Rows(b *testing.B) {
	const rows = 100_000

	book := testBook{b, excelize.NewFile()}
	date, _ := book.file.NewStyle(&excelize.Style{NumFmt: 22})
	s := testSheet{name: "S", rows: [][]any{{"station", "time", "gust"}}}
	for i := range rows {
		s.rows = append(s.rows, []any{260, excelize.Cell{StyleID: date, Value: 36526 + float64(i)/24}, float64(i*7%311) / 10})
	}
	book.add(s)
	benchmarkRead(b, book.String(), rows)
}
