package calendar

import (
	"strings"
	"testing"
	"time"
)

func read(cells string) (Column, error) {
	texts := strings.Split(cells, "|")
	return Read(len(texts), func(i int) string { return texts[i] })
}

func joined(dates []Date) string {
	var texts []string
	for _, d := range dates {
		texts = append(texts, d.String())
	}
	return strings.Join(texts, "|")
}

func TestColumns(t *testing.T) {
	for cells, want := range map[string]string{
		"2010-01-31|2010/1/5|2010.02.03":                     "2010-01-31|2010-01-05|2010-02-03",
		"2010-01-31T23:10:00+01:00|2010-01-31 24:00":         "2010-01-31 23:10|2010-01-31 24:00",
		"20100131|2010013123|201001312350|2010013123:50":     "2010-01-31|2010-01-31 23:00|2010-01-31 23:50|2010-01-31 23:50",
		"01.02.2010|03.04.2010 06:30":                        "2010-02-01|2010-04-03 06:30",
		"01/02/2010|31/01/2010":                              "2010-02-01|2010-01-31",
		"01/02/2010 12:30 AM|1/31/2010 1:00 PM":              "2010-01-02 00:30|2010-01-31 13:00",
		"1/1/2010|2/1/2010|3/1/2010|4/1/2010":                "2010-01-01|2010-02-01|2010-03-01|2010-04-01",
		"31-Jan-2010|Feb 3, 2010|4. März 2010|05MAY2010":     "2010-01-31|2010-02-03|2010-03-04|2010-05-05",
		"31.12.78|01.01.05|2-Jan-12":                         "1978-12-31|2005-01-01|2012-01-02",
		"31.12.45|31.12.60|31.12.80|31.12.99|31.12.10":       "1945-12-31|1960-12-31|1980-12-31|1999-12-31|2010-12-31",
		"2010|201001|2010-02|03/2010|Apr 2010":               "2010|2010-01|2010-02|2010-03|2010-04",
		"1999/00|2000/01|2010/11|2011/2012|2012–13":          "1999/00|2000/01|2010/11|2011/12|2012/13",
		"2009-10|2010-11":                                    "2009/10|2010/11",
		"2010-10|2010-11":                                    "2010-10|2010-11",
		"98/99|99/00|00/01":                                  "1998/99|1999/00|2000/01",
		"2010-02-29|2010-13|40179|2010.5|27.3|beam|20000000": "||||||",
	} {
		column, err := read(cells)
		if got := joined(column.Dates); err != nil || got != want || column.Swapped != nil {
			t.Errorf("%s: got %s and %v, want %s", cells, got, err, want)
		}
	}
}

func TestWhatStaysOpen(t *testing.T) {
	column, _ := read("01/02/2010|03/04/2011")
	if got := joined(column.Dates) + " " + joined(column.Swapped); got != "2010-02-01|2011-04-03 2010-01-02|2011-03-04" {
		t.Errorf("got %s", got)
	}
	for cells, want := range map[string]string{
		"31/01/2010|01/31/2010": "31/01/2010 has the day first, and 01/31/2010 the month",
		"10-01-31|10-02-01":     "the year of 10-01-31 may stand first or last",
	} {
		if _, err := read(cells); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", cells, err, want)
		}
	}
}

func TestEveryDayAgreesWithPackageTime(t *testing.T) {
	start := time.Date(1899, 12, 1, 0, 0, 0, 0, time.UTC)
	for _, layout := range []string{time.DateOnly, "20060102", "02.01.2006", "1/2/2006", "02/01/2006", "2-Jan-2006"} {
		day := func(i int) time.Time { return start.AddDate(0, 0, 17*i) }
		column, err := Read(3000, func(i int) string { return day(i).Format(layout) })
		if err != nil {
			t.Fatal(err)
		}
		for i, d := range column.Dates {
			if d.String() != day(i).Format(time.DateOnly) || d.Days() != int(day(i).Unix()/86400) {
				t.Fatalf("%s: got %v for %v", layout, d, day(i))
			}
		}
	}
}
