package dataset

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"
)

var dateCases = map[string]sampleCase{
	"any order": {"d,v|2011-03-01,5|2010-12-31 24:00,7|2011-01-01,9|2010-02-01,8", Query{Date: "d"},
		wants("[8 9] years [2010 2011]", "no warning", "Used rows 2–5.")},
	"minima":  {"d,v|2010-01-05,-5|2010-02-01,-8|2011-01-01,-2", Query{Date: "d", IsMinimum: true}, wants("[-8 -2]")},
	"winters": {"d,v|2010-09-30,1|2010-10-01,5|2011-03-01,7", Query{Date: "d", YearStarts: 10}, wants("[1 7] years [2009 2010]")},
	"named winters": {"w,v|2009/10,4|2010/11,0|2012/13,6", Query{Date: "w", YearStarts: 10},
		wants("[4 0 6] years [2009 2010 2012]", "warning absent-years: there is no row for 2011")},
	"parts": {"day,month,year,v|31,Dec,2010,4|1,1,2011,6|5,10,2011,3", Query{Date: "day,month,year", YearStarts: 7},
		wants("[6 3] years [2010 2011]")},
	"stations": {"s,d,v|a,2010,4|b,2010,9|a,2011,6|b,2011,8", Query{Date: "d", By: "s"}, wants("a[4 6]", "b[9 8]")},
	"stations pooled": {"s,d,v|a,2010-01-01,4|b,2010-01-01,9|a,2011-01-01,6|b,2011-01-01,8", Query{Date: "d"},
		wants("warning repeated-dates", "--by")},
	"a year with no value": {"d,v|2010,4|2011,NA|2012,6", Query{Date: "d"},
		wants("[4 6]", "warning incomplete-years: left out 2011 (0 %)")},
	"two digits":        {"d,v|31.12.98,4|31.12.99,9|31.12.00,6", Query{Date: "d"}, wants("[1998 1999 2000]", "two-digit-years")},
	"either order":      {"d,v|02/11/2010,4|03/04/2011,7", Query{Date: "d"}, wants("[4 7] years [2010 2011]")},
	"the order matters": {"d,v|02/11/2010,4|03/04/2011,7", Query{Date: "d", YearStarts: 10}, wants("refused at 2:1", "the month first")},
	"a year alone":      {"d,v|2010,4|2011,7", Query{Date: "d", YearStarts: 10}, wants("refused at 2:1", "needs the month")},
	"no such day":       {"d,v|2010-01-31,4|2010-02-31,7", Query{Date: "d"}, wants(`refused at 3:1: "2010-02-31" is no date`)},
	"serial numbers":    {"d,v|40179,4.5|40180,7", Query{Date: "d"}, wants("the format of a date")},
	"no date":           {"d,v|2010,4|,9|2011,5", Query{Date: "d"}, wants("[4 5]", "missing 1", "warning no-date")},
	"a lower bound":     {"d,v|2010,4|2011,>50", Query{Date: "d"}, wants("refused at 3:2", "lower bound")},
}

func TestDates(t *testing.T) { run(t, dateCases) }

// daily returns a record from 2001 to 2006. The usual value is 21 in the first year, 22 in the next, and so on.
func daily(layout string, cell func(day time.Time, usual string) (text string, hasRow bool)) []byte {
	var b strings.Builder
	b.WriteString("date,v\n")
	for day := time.Date(2001, 1, 1, 0, 0, 0, 0, time.UTC); day.Year() <= 2006; day = day.AddDate(0, 0, 1) {
		if text, hasRow := cell(day, fmt.Sprint(day.Year()-1980)); hasRow {
			fmt.Fprintf(&b, "%s,%s\n", day.Format(layout), text)
		}
	}
	return []byte(b.String())
}

func on(layout string, hasRow func(day time.Time) bool) []byte {
	return daily(layout, func(day time.Time, usual string) (string, bool) { return usual, hasRow(day) })
}

func isWinter(day time.Time) bool { return day.Month() >= 11 || day.Month() <= 3 }

// isLost is true from January to April of 2003, which leaves 245 of its 365 days.
func isLost(day time.Time) bool { return day.Year() == 2003 && day.Month() <= 4 }

func TestCoverage(t *testing.T) {
	const all, without2003 = "[21 22 23 24 25 26]", "[21 22 24 25 26] years [2001 2002 2004 2005 2006]"
	byDate := Query{Date: "date", Column: "v"}
	read := func(data []byte, q Query) string { return shown(Read("t.csv", data, q)) }

	gappy := on(time.DateOnly, func(day time.Time) bool { return !isLost(day) })
	expect(t, read(gappy, byDate), without2003, "warning incomplete-years: left out 2003 (67 %)",
		"rows 732–976 (too few days with a value in 2003 (67 %))")
	expect(t, read(gappy, Query{Date: "date", Coverage: 0.6}), all, "warning incomplete-years: 2003 counts")

	lastIsShort := on(time.DateOnly, func(day time.Time) bool { return day.Year() < 2006 || day.Month() == 1 })
	expect(t, read(lastIsShort, byDate), "[21 22 23 24 25]", "a more extreme value than any that is used, 26 in row 1828")

	blank := daily("02.01.2006", func(day time.Time, usual string) (string, bool) {
		return map[bool]string{true: "NA", false: usual}[isLost(day)], true
	})
	expect(t, read(blank, byDate), without2003, "missing 120")

	for name, hasRow := range map[string]func(time.Time) bool{
		"monthly":   func(day time.Time) bool { return day.Day() == 1 },
		"twice":     func(day time.Time) bool { return day.Day() == 1 || day.Day() == 15 },
		"any day":   func(day time.Time) bool { return day.Day() == 1+(11*int(day.Month())+day.Year())%28 },
		"weekly":    func(day time.Time) bool { return day.Weekday() == time.Monday },
		"work days": func(day time.Time) bool { return day.Weekday()%6 != 0 },
	} {
		t.Run(name, func(t *testing.T) {
			expect(t, read(on("1/2/2006", hasRow), byDate), all, "no warning")
			expect(t, read(on("1/2/2006", func(day time.Time) bool { return hasRow(day) && !isLost(day) }), byDate), without2003)
		})
	}
	expect(t, read(on("2006", func(day time.Time) bool { return !isLost(day) }), byDate), without2003)

	// The first winter lacks its autumn, and the last its spring.
	winters := on(time.DateOnly, isWinter)
	expect(t, read(winters, Query{Date: "date", YearStarts: 7}), "[22 23 24 25 26] years [2001 2002 2003 2004 2005]",
		"left out 2000/01 (59 %) and 2006/07 (40 %)")
	patchy := on(time.DateOnly, func(day time.Time) bool { return isWinter(day) && !isLost(day) && day.Unix()%23 != 0 })
	expect(t, read(patchy, byDate), without2003)
	expect(t, read(winters, byDate), all, "warning split-season", "--year-starts 11")
}

func TestListsOfEventsLoseNoYear(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	storms := on(time.DateOnly, func(day time.Time) bool {
		return day.YearDay() == 40 || (day.Year() != 2003 && random.Float64() < 0.03)
	})
	snow := on(time.DateOnly, func(day time.Time) bool {
		return day.YearDay() > 10 && day.YearDay() <= 10+[...]int{60, 85, 4, 31, 70, 48}[day.Year()-2001]
	})
	for _, data := range [][]byte{storms, snow} {
		expect(t, shown(Read("t.csv", data, Query{Date: "date"})), "[21 22 23 24 25 26]")
	}
}

func TestCheckPeriod(t *testing.T) {
	check := func(data []byte, q Query, years float64) string {
		s, err := Read("t.csv", data, q)
		if err != nil {
			t.Fatal(err)
		}
		warnings, err := s.CheckPeriod(years)
		return fmt.Sprint(warnings, err)
	}
	const silent = "[] <nil>"
	v := Query{Column: "v"}
	always := func(time.Time) bool { return true }
	firsts := func(day time.Time) bool { return day.Day() == 1 }

	for _, layout := range []string{time.DateOnly, "20060102", "2006010215", "02.01.2006", "1/2/2006", "2-Jan-06"} {
		expect(t, check(on(layout, always), v, 1), "[] the 2191 values are daily", "--date date")
	}
	inParts := strings.Replace(string(on("2006,1,2", always)), "date", "Year,Month,Day", 1)
	expect(t, check([]byte(inParts), Query{Spelling: AsKey}, 50), "daily", `date: "Year,Month,Day"`)
	expect(t, check(on("2006", always), v, 1), "[] there are 365 values for each year")
	expect(t, check(on("2006-01", firsts), v, 1), "[] the 72 values are monthly")
	expect(t, check(on("2006-01", firsts), v, 1.0/12), silent)
	expect(t, check(on(time.DateOnly, always), v, 1/365.25), silent)
	expect(t, check([]byte(strings.Replace(string(on("Jan", firsts)), "date", "month", 1)), v, 1), "monthly", "--date COLUMN")

	expect(t, check(on(time.DateOnly, always), Query{Date: "date"}, 1), silent)
	expect(t, check(on(time.DateOnly, always), Query{Date: "date"}, 50), "the period is 1 year, not 50 years")

	maxima := "year,date,v\n2000,2001-01-03,25\n2001,2001-12-20,27\n2002,2003-02-01,22\n2003,2003-11-30,31\n" +
		"2004,2005-01-08,24\n2005,2005-12-01,26\n2006,2007-01-18,33\n"
	expect(t, check([]byte(maxima), v, 1), silent)
	expect(t, check([]byte(maxima), v, 50), "doubtful-period", "<nil>")

	pooled := on("2006", func(day time.Time) bool { return day.YearDay() <= 4 })
	expect(t, check(pooled, v, 1), "doubtful-period there are 4 values for each year", "<nil>")
	expect(t, check([]byte("v\n"+strings.Repeat("21\n23\n", 500)), v, 1), "doubtful-period 1000 values", "<nil>")
}

func BenchmarkHourlyRecord(b *testing.B) {
	const hours = 1_000_000

	random := rand.New(rand.NewPCG(1, 2))
	data := []byte("time,direction,gust\n")
	for i := range hours {
		data = time.Date(1900, 1, 1, i, 0, 0, 0, time.UTC).AppendFormat(data, "2006-01-02 15:04")
		data = fmt.Appendf(data, ",%d,%.1f\n", random.IntN(360), 3*random.ExpFloat64())
	}

	for name, q := range map[string]Query{
		"maxima":   {Column: "gust", Date: "time"},
		"a sector": {Column: "gust", Date: "time", Where: `180 <= direction < 270 and time >= "1950"`},
		"all":      {Column: "gust"},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Read("record.csv", data, q); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestStationsPooledByYear(t *testing.T) {
	query := Query{Column: "s", Date: "year"}
	stations := sampleCase{file: "station,year,s|a,2001,1.1|a,2002,1.9|a,2003,1.4|b,2001,0.7|b,2002,2.4|b,2003,1.2"}
	expect(t, shown(Read("t.csv", stations.data(), query)), "warning repeated-dates: there are 6 rows for 3 dates")
	stations.file += "|a,2004,1.3|a,2005,1.0|a,2006,2.0|a,2007,1.6"
	expect(t, shown(Read("t.csv", stations.data(), query)), "warning repeated-dates: there are 10 rows for 7 dates")
	months := sampleCase{file: "month,year,s|1,2001,1.1|1,2002,1.9|1,2003,1.4|2,2001,0.7|2,2002,2.4|2,2003,1.2"}
	expect(t, shown(Read("t.csv", months.data(), query)), "no warning")
}

func TestRecordsWithBoundsAndOddDates(t *testing.T) {
	read := func(file, date string) string {
		return shown(Read("t.csv", sampleCase{file: file}.data(), Query{Column: "v", Date: date}))
	}
	expect(t, read("day,v|2001-03-01,<31|2001-04-01,31|2002-03-01,50|2002-04-01,<31", "day"), "[31 50] years [2001 2002]")
	expect(t, read("day,v|2001-03-01,<31|2001-04-01,20|2002-03-01,50|2002-04-01,40", "day"),
		"refused at 2:2", "no value of 2001 is greater")
	expect(t, read("day,v|1889-00-00,90|1936-03-00,80|1941-04-06,19", "day"), "[90 80 19] years [1889 1936 1941]")

	query := Query{Column: "v", Date: "YEAR,DOY", YearStarts: 3}
	leap := sampleCase{file: "YEAR,DOY,v|2003,60,7|2004,60,9|2004,61,8|2005,59,3"} // 1 March, 29 February, 1 March
	expect(t, shown(Read("t.csv", leap.data(), query)), "[9 8] years [2003 2004]")
}

func TestSeasonAmongZeros(t *testing.T) {
	file := "date,depth"
	for i := range 48 {
		depth := 0
		if month := i % 12; month < 3 || month > 9 {
			depth = 10 + i
		}
		file += fmt.Sprintf("|%d-%02d-15,%d", 2001+i/12, i%12+1, depth)
	}
	expect(t, shown(Read("t.csv", sampleCase{file: file}.data(), Query{Date: "date"})), "warning split-season", "--year-starts 11")
}
