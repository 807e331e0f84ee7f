package table

import (
	"errors"
	"fmt"
	"strings"
	"testing"
)

// describe reads a file, and returns its headers with their units, a column, and the rows that were skipped.
// A missing value is _, text is T, a repeat is =, and a doubtful skip ends in ?.
func describe(data, column string, o Options, missing ...string) string {
	f, err := Read("t", []byte(data), o)
	var k int
	var cells []Cell
	if err == nil {
		k, err = f.Find(column)
	}
	if err == nil {
		cells, err = f.Numbers(k, f.Rows, missing)
	}
	if bad, ok := errors.AsType[*Error](err); ok {
		return fmt.Sprintf("%d:%d (%s) %v", bad.Line, bad.Column, bad.Setting, err)
	} else if err != nil {
		return err.Error()
	}

	var headers []string
	for k, header := range f.Headers {
		if !strings.Contains(header, f.Units[k]) {
			header += "{" + f.Units[k] + "}"
		}
		headers = append(headers, header)
	}
	text := strings.Join(headers, "|") + ":"
	for i, cell := range cells {
		number := fmt.Sprint(cell.Number)
		text += " " + [...]string{number, "_", ">" + number, "=" + number, "T"}[cell.Kind]
		if f.Rows[i].IsHidden {
			text += "h"
		}
	}
	for _, skip := range f.Skipped {
		text += fmt.Sprint("; ", skip.Code, skip.Lines)
		if skip.IsDoubtful {
			text += "?"
		}
	}
	return text
}

// A form is a file, the column that is asked for, and what describe gives; for an error, how that starts.
type form struct{ data, column, want string }

func checkForms(t *testing.T, o Options, forms []form) {
	t.Helper()
	for _, form := range forms {
		got := describe(form.data, form.column, o)
		if start, isStart := strings.CutSuffix(form.want, "…"); got != form.want && (!isStart || !strings.HasPrefix(got, start)) {
			t.Errorf("%.300q\n gives %s\n  want %s", form.data, got, form.want)
		}
	}
}

var measurements = Options{HoldsMeasurements: true}

var commentForms = []form{
	{"# station 12\n# gusts, in m/s\n#\nyear,gust\n2000,24.1\n2001,27.3\n", "gust", "year|gust: 24.1 27.3"},
	{"year,gust\n# a \"new, mast\n2000,24.1\n// moved\n! again\n% once more, 5\n2001,27.3\n#2002,99\n", "gust", "year|gust: 24.1 27.3; comment[6 8]?"},
	{strings.Repeat("# FXX : gust, in 0.1 m/s; see below\n", 50) + "# 260  5.18  52.1\n# STN,YYYYMMDD,  FXX\n#\n  260,20010101,  120\n  260,20010102,     \n", "FXX", "STN|YYYYMMDD|FXX: 120 _"},
	{"SOURCE: an institute, in a town, of a land\n\nFXX = Highest gust, in 0.1 m/s, of the day as measured\n\n# STN,YYYYMMDD,  FXX\n\n260,20010101,120\n260,20010102,90\n", "FXX", "STN|YYYYMMDD|FXX: 120 90"},
	{"#,name,f\n1,a,31.5\n2,b,28\n", "f", "#|name|f: 31.5 28"},
	{"% fines,f\n12,31.5\n14,28\n", "% fines", "% fines|f: 12 14"},
	{"% made by a script\n% year,gust\n2000,24.1\n2001,27\n", "year", "year|gust: 2000 2001"},
	{"# of blows;depth\n12;1,5\n14;3\n", "depth", "# of blows|depth: 1.5 3"},
	{"bar,f\n#4,510\n#5,520\n", "f", "bar|f: 510 520"},
	{"bar,f\nB1,500\n#4,510\n#B2,520\nB3,530\n", "f", "bar|f: 500 510 530; comment[4]?"},
	{"f\n31.5\n#N/A\n#DIV/0!\n# 12\n28\n", "f", "f: 31.5 _ T 28; comment[5]?"},
	{"no,f\n1,31\n2,33\n#3,19\n4,35\n5,30\n", "f", "no|f: 31 33 19 35 30"},
	{"no,f\n#1,31\n2,33\n3,19\n4,35\n#5,30\n", "f", "no|f: 31 33 19 35 30"},
	{"no f\n1 31.5\n2 33.5\n#3 19.5\n4 35.5\n", "f", "no|f: 31.5 33.5 19.5 35.5"},
	{"no,f\n# 1,31\n2,33\n# 3,19\n#B4,20\n5,35\n6,30\n", "f", "no|f: 33 35 30; comment[2 4 5]?"},
	{"no,f,note\n1,31,a\n2,33,b\n// 3,19\n4,35,c\n", "f", "no|f|note: 31 33 35; comment[4]?"},
	{"no f\n1 31.5\n2 33.5\n# 3 19.5\n# recast in 2019\n4 35.5\n", "f", "no|f: 31.5 33.5 35.5; comment[4]?"},
	{"b,f\n200,31\n250,33\n#300,19\n350,35\n", "f", "b|f: 31 33 35; comment[4]?"},
	{"year,v\n2001,20\n2002,22\n#2003,24\n2004,21\n", "v", "year|v: 20 22 21; comment[4]?"},
	{"# gusts of the last years\n24.1\n27.3\n", "value", "value: 24.1 27.3"},
	{"# gust (m/s)\n24.1\n27.3\n", "gust", "gust (m/s): 24.1 27.3"},
	{"#YY  MM GST\n#yr  mo m/s\n2020 01 7.5\n2020 02 8.5\n", "GST", "YY{yr}|MM{mo}|GST{m/s}: 7.5 8.5"},
	{"# year gust\n2000 24.1\n2001 27.3\n", "gust", "year|gust: 24.1 27.3"},
	{"# a gauge\nagency\tdate\tflow\n5s\t10d\t8s\nXX\t2001-03-04\t1200\nXX\t2002-04-01\t900\n", "flow", "agency|date|flow: 1200 900"},
}

var headForms = []form{
	{"specimen,strength\n,MPa\nC1,31.5\nC2,28\n", "strength", "specimen|strength{MPa}: 31.5 28"},
	{"no;f;ratio\n[-];[N/mm²];[-]\n1;31,5;1\n2;28;1\n", "f", "no{-}|f{N/mm²}|ratio{-}: 31.5 28"},
	{"strength\n(MPa)\n31.5\n28\n", "strength", "strength{MPa}: 31.5 28"},
	{"Station,Hill\nHeight,10\nLatitude,52.1\nyear,gust\n2000,24.1\n2001,27\n2002,22\n", "gust", "year|gust: 24.1 27 22; block[2 3]"},
	{"Project:,Bridge\nMade in:,2024\n\nspecimen,f\nC1,31.5\nC2,28\n", "f", "specimen|f: 31.5 28"},
	{"Operator,Smith\nspecimen,f\nC1,31.5\nC2,28\n", "f", "specimen|f: 31.5 28"},
	{"lat,lon,height\n52.1,5.2,3\n\ntime,gust\n2020-01-01T00:00,1\n2020-01-01T01:00,2\n2020-01-01T02:00,3\n2020-01-01T03:00,4\n2020-01-01T04:00,5\n", "gust", "time|gust: 1 2 3 4 5; block[2]"},
	{"\"TOA5\",\"mast\",\"1234\"\n\"TIME\",\"REC\",\"WS\"\n\"TS\",\"RN\",\"m/s\"\n\"\",\"\",\"Max\"\n\"2020-01-01 00:00\",0,3.5\n\"2020-01-01 01:00\",1,4.5\n", "WS", "TIME|REC|WS{m/s}: 3.5 4.5; block[1]; header[4]"},
	{"2024\nspecimen,f\nC1,31.5\nC2,28\n", "f", "specimen|f: 31.5 28; block[1]"},
	{"specimen,f\nC1,broken\nC2,28\nC3,29\n", "f", "specimen|f: T 28 29"},
	{"species,f\noak,broken\nash,28\nelm,29\n", "f", "species|f: T 28 29"},
	{"wood,Failure mode,f\noak,shear,not tested\nash,bending,30\nelm,bending,31\n", "f", "wood|Failure mode|f: T 30 31"},
	{"species,f\noak,NA\nash,28\n", "f", "species|f: _ 28"},
	{"f\nbroken\n28\n29\n", "f", "f: T 28 29"},
	{"31.5\n28\nbroken\n29\n30\n31\n", "value", "value: 31.5 28 T 29 30 31"},
	{"specimen,7,28\nC1,20,31\nC2,21,32\n", "28", "specimen|7|28: 31 32"},
	{"2000,24.1\n2001,27.3\n", "x", "1:1 () the first row holds only numbers…"},
	{",Test,,Model,\nid,V,M,V,M\nB1,1,2,3,4\nB2,5,6,7,8\n", "Model V", "id|Test V|Test M|Model V|Model M: 3 7"},
	{",f\n0,31.5\n1,28\n", "f", "f: 31.5 28"},
	{",gust\n2000-01-01,24.1\n2000-01-02,27\n", "gust", "column 1|gust: 24.1 27"},
	{"\"\",\"id\",\"f\"\n\"1\",\"a\",31.5\n\"2\",\"b\",28\n", "f", "id|f: 31.5 28"},
	{"\"id\" \"f\"\n\"1\" \"a b\" 31.5\n\"2\" \"c\" 28\n", "f", "id|f: 31.5 28"},
	{"\"b\"\t\"f\"\n\"x\"\t200\t31.5\n\"y\"\t300\t28\n", "f", "column 1|b|f: 31.5 28"},
	{"\"f\"\n\"1\" 31.5\n\"2\" 28\n", "f", "f: 31.5 28"},
	{"wood\tf\n1\toak\t31.5\n2\tash\t28\n", "f", "wood|f: 31.5 28"},
	{"     b     f\n0  200  31.5\n1  300  28.0\n", "f", "b|f: 31.5 28"},
	{"| id | f |\n|----|----|\n| C1 | 31.5 |\n| C2 | 28 |\n", "f", "id|f: 31.5 28"},
}

var bodyForms = []form{
	{"id,f\nC1,31.5\nC2,28\n\nTested wet\nSource: a laboratory, in a town, 2019\n", "f", "id|f: 31.5 28; note[5 6]"},
	{"id,f\nC1,31.5\nC2,28\nNote: cured in water\n", "f", "id|f: 31.5 28; note[4]"},
	{"f\n31.5\n28\nAll cores were drilled in May\n", "f", "f: 31.5 28; note[4]"},
	{"f\n31.5\n28\nbroken\n", "f", "f: 31.5 28 T"},
	{"f\n31.5\nnot tested at all\n28\n", "f", "f: 31.5 T 28"},
	{"f\n31.5\n28\n30.1 MPa\n", "f", "f: 31.5 28 T"},
	{"f\n31.5\n\n28\n---\n", "f", "f: 31.5 28 _"},
	{"id,f\nSeries A\nC1,31.5\nC2,28\n\nSeries B\nC3,29\nC4,\n", "f", "id|f: 31.5 28 29 _; note[2 6]"},
	{"id,f,,,\nC1,31.5,,Mean,30\nC2,28,,SD,2\nC3,30.5,,,\n", "f", "id|f: 31.5 28 30.5"},
	{"id,f,,Mean,30\nC1,31.5,,SD,2\nC2,28,,,\nC3,30.5,,,\n", "f", "id|f: 31.5 28 30.5"},
	{"id,f,,\nC1,31.5,Mean,30\nC2,28,,\nC3,30.5,,\n", "f", "id|f: 31.5 28 30.5"},
	{"id,f\nC1,31.5,wet\nC2,28\n", "f", "id|f: 31.5 28"},
	{"id,f\nC1,31.5\nC2,28\n\nid,E\nC1,30000\nC2,31000\nC3,32000\n", "f", "id|f: 31.5 28; block[5 6 7 8]?"},
	{"a;b;f\n1;2;31\n2;3;28\n\nTime of the first reading;c;d\n1;5;6\n2;5;7\n", "f", "a|b|f: 31 28; block[5 6 7]?"},
	{"7 days\nid,f\nC1,21\nC2,22\n\n28 days\nid,f\nC3,31\nC4,32\n", "f", "id|f: 21 22; block[6 7 8 9]?"},
	{"id,f\n,MPa\nC1,21\nid,f\n,MPa\nC2,22\n", "f", "id|f{MPa}: 21 22; header[4 5]"},
	{"id,f\n,MPa\nC1,21\nid,f\n,psi\nC2,3000\n", "f", "id|f{MPa}: 21; block[4 5 6]?"},
	{"id,size,f\nC1,12\",31.5\nC2,\"6\" core,28\nC3,\",29\nC4,\",30\n", "f", "id|size|f: 31.5 28 29 30"},
	{"id,note,f\nC1,\"two\nlines, \"\"quoted\"\"\",31.5\nC2,,28\n", "f", "id|note|f: 31.5 28"},
	{"id,size,f\nC1,\"12,31.5\nC2,6\",28\n", "f", "2:1 () a quotation mark…"},
	{"id,f\nC1,31.5\n\"C2,28\nC3,29\n", "f", "3:1 () a quotation mark…"},
	{"id,f,note\nC1,31.5\nC2,28,wet\nC3\n", "f", "id|f|note: 31.5 28 _"},
	{"id,wood,f,w\nC1,oak,31.5,12\nC2,28,11\nC3,ash,30,12\n", "f", "3:4 () this row has 3 cells and the header has 4"},
	{"b,d,f\n200,400,31.5\n200,28\n300,500,30\n", "d", "3:3 () this row has 2 cells and the header has 3"},
	{"id,f\nC1,31,5\nC2,28,2\n", "f", "2:3 () this row has 3 cells…"},
	{"id,f,note\nC1,31.5,\nC2,28,2,wet\nC3,30,\n", "f", "3:4 () this row has 4 cells…"},
	{"id,f,note\nC1,31.5,\nC2,28,2,\nC3,30,\n", "f", "3:4 () this row has 4 cells…"},
	{"id,f\r\n\r\nC1,31.5\r\n\r\nC2,broken\r\n\r\nC3,28\r\n\r\nC4,29\r\n", "f", "id|f: 31.5 T 28 29"},
}

const stationFile = `Hilltop
Location: 450900E 207200N, Lat 51.761 Lon -1.262, 63 metres amsl
Estimated data is marked with a * after the value.
Missing data (more than 2 days missing in month) is marked by  ---.
Sunshine from an automatic sensor is marked with a #, and otherwise is from a recorder.
   yyyy  mm   tmax    tmin      af    rain     sun
              degC    degC    days      mm   hours
   1990   1    8.4     2.7       4    62.8     ---
   1990   2    3.2*   -1.8      19    29.3    50.1
   1990   3    ---    -0.6      20    25.9   101.0#
   1990   4   12.6     4.5       0    60.1   150.2#  Provisional
Site closed
`

var alignedForms = []form{
	{stationFile, "tmax", "yyyy|mm|tmax{degC}|tmin{degC}|af{days}|rain{mm}|sun{hours}: 8.4 3.2 _ 12.6; note[12]?"},
	{stationFile, "sun", "yyyy|mm|tmax{degC}|tmin{degC}|af{days}|rain{mm}|sun{hours}: _ 50.1 101 150.2; note[12]?"},
	{"Station Hill\nHeight 10\nyear gust\n2000 24.1\n2001 27\n", "gust", "year|gust: 24.1 27; block[2]"},
	{"wood f\noak 31\nash broken\nelm 30\nfir 31\n", "f", "wood|f: 31 T 30 31"},
	{"year gust\n2000  24.1\n2001  27.3\n", "gust", "year|gust: 24.1 27.3"},
	{"Mast A, gusts\nJahr Wind\n2000 24,1\n2001 27,3\n", "Wind", "Jahr|Wind: 24.1 27.3"},
	{"id f (MPa)\nC1 31.5\nC2 broken\nC3 28\nC4 29\n", "f", "id|f (MPa): 31.5 T 28 29"},
	{"Profile   Mass per m   W\n-------   ----------   ---\nIPE 200   22.4         1 350\nIPE 220                285\nIPE 240   30.7         367\n", "W", "Profile|Mass per m|W: 1350 285 367"},
	{"Profile G W\nIPE 200 22.4 221\nIPE 220 26.2 285\n", "G", "Profile|G|W: 22.4 26.2"},
	{"time gust\n2020-01-01 12:00 24.1\n2020-01-01 13:00 27\n", "gust", "time|gust: 24.1 27"},
	{"a b c\n1 22.5 3\n4 5.5\n7 8.5 9\n10 1.5 2\n", "b", "3:1 () this row has 2 cells and the header has 3…"},
	{"specimen\tf\tw\nC1\t\t31.5\t12\nC100000000\t28\t11\n", "f", "specimen|f|w: 31.5 28"},
	{"id\tf\tw\nC1\t\t12\nC2\t28\t11\n", "f", "id|f|w: _ 28"},
	{"load\n1 350\n1 420\n", "load", "load: 1350 1420"},
	{"Failure load\n1 350\n1 420\n980\n", "Failure load", "Failure load: 1350 1420 980"},
	{"Failure load\n1 350\n2 420\n1 100\n", "Failure load", "Failure load: 1350 2420 1100"},
	{"no load\n1 350\n2 420\n3 380\n", "load", "no|load: 350 420 380"},
	{"d V\n200 350\n250 420\n", "V", "2:1 () 200 350 may be one number or several…"},
	{"Section name\nIPE 200\nIPE 220\n", "Section name", "Section name: T T"},
	{"Water content\n15 %\n12 %\n", "Water content", "Water content: 0.15 0.12"},
}

var decimalForms = []form{
	{"Festigkeit, MPa\n31,5\n28,2\n35,1\n", "Festigkeit", "Festigkeit, MPa: 31.5 28.2 35.1"},
	{"Festigkeit, Würfel, MPa\n31,5\n28\n", "Festigkeit_Würfel", "Festigkeit, Würfel, MPa: 31.5 28"},
	{"f (cube, MPa)\n31,5\n28,2\n", "f", "f (cube, MPa): 31.5 28.2"},
	{"Cores, site A\nf\n31,5\n28,2\n", "f", "f: 31.5 28.2"},
	{"year,gust\n2000,24\n2001,27\n", "gust", "year|gust: 24 27"},
	{"year, mm\n2000,24\n2003,27\n", "mm", "year|mm: 24 27"},
	{"b,d\n200,300\n250,400\n", "d", "b|d: 300 400"},
	{"Festigkeit, Würfel\n31,5\n28,2\n", "Festigkeit", "2:1 (decimal) 31,5 may be one number with a decimal comma…"},
	{"fc,cube\n31,5\n28,2\n", "fc", "2:1 (decimal)…"},
	{"Festigkeit,MPa\n31,5\n28,2\n", "Festigkeit", "2:1 (decimal)…"},
	{"31,5\n28,2\n", "value", "1:1 (decimal)…"},
	{"Probe,Festigkeit, MPa\nA,31,5\nB,28,2\n", "Festigkeit", "1:2 (decimal)…"},
	{"Probe;f, MPa\nA;31,5\nB;28,2\n", "f", "Probe|f, MPa: 31.5 28.2"},
	{"id;F\nA;1.350\nB;980\n", "F", "2:2 (decimal) 1.350 is ambiguous…"},
	{"id;F\nA;1.350\nB;1.420\n", "F", "2:2 (decimal)…"},
	{"F\n1.350\n980\n", "F", "2:1 (decimal)…"},
	{"F\n1,350\n980\n", "F", "2:1 (decimal)…"},
	{"F\n1.350\n1.420,5\n980\n", "F", "F: 1350 1420.5 980"},
	{"N\n850.000\n1.200.000\n", "N", "N: 850000 1.2e+06"},
	{"N\n850,000\n1,200,000\n", "N", "N: 850000 1.2e+06"},
	{"id,F\nA,\"1,350\"\nB,\"1,420.5\"\n", "F", "id|F: 1350 1420.5"},
	{"id,r,other\nA,1.350,\"0,5\"\nB,1.420,\"0,6\"\n", "r", "id|r|other: 1.35 1.42"},
	{"id;r\nA;1.350\nB;0.985\nC;1.02\n", "r", "id|r: 1.35 0.985 1.02"},
	{"r\n1,350\n0,985\n", "r", "r: 1.35 0.985"},
	{"N\n>2e6\n> 2 000 000\n≥2e6\n>=2e6\n<5\n", "N", "N: >2e+06 >2e+06 >2e+06 >2e+06 T"},
	{"id,f\n1,\n2,NA\n3,N/A\n4,n/a\n5,NaN\n6,null\n7,#N/A\n8,-\n9,–\n10,—\n11,--\n12,---\n13,***\n14,.\n15,−3\n", "f", "id|f: _ _ _ _ _ _ _ _ _ _ _ _ _ _ -3"},
}

const threeCubes = "id,f\nC1,30\nC2,34\nC3,38\n" // mean 34, standard deviation 4

var summaryForms = []form{
	{threeCubes + "Mean,34\nSt. dev. (MPa),4\nCoV,11.8%\nMin,30\nMax,38\nn,3\n", "f", "id|f: 30 34 38; summary[5]; summary[6]; summary[7]; summary[8]; summary[9]; summary[10]"},
	{threeCubes + "Mean,35\n", "f", "id|f: 30 34 38; summary[5]?"},
	{threeCubes + "Mean A,34\nC4,20\nC5,22\nMean B,21\n", "f", "id|f: 30 34 38 20 22; summary[5]?; summary[8]?"},
	{threeCubes + "Total,102\nC4,20\nC5,22\nTotal,42\nGrand total,144\n", "f", "id|f: 30 34 38 20 22; summary[5 8]; summary[9]"},
	{threeCubes + ",34\n,4\n", "f", "id|f: 30 34 38; summary[5 6]?"},
	{threeCubes + ",31\n", "f", "id|f: 30 34 38 31"},
	{threeCubes + "Keskiarvo,34\nfck,26.4\n", "f", "id|f: 30 34 38; summary[5]?; summary[6]?"},
	{threeCubes + "\nTarget,25\n", "f", "id|f: 30 34 38; summary[6]?"},
	{threeCubes + "Target,25\n", "f", "5:2 () the row \"Target\" seems to sum up the others…"},
	{threeCubes + "max,31\nC5,29\n", "f", "id|f: 30 34 38 31 29"},
	{threeCubes + "max,41\n", "f", "5:2 () the row \"max\" seems to sum up the others…"},
	{"id,f\nMean,34\nC1,30\nC2,34\nC3,38\n", "f", "id|f: 30 34 38; summary[2]"},
	{"level,h\nLow water,1.2\nHigh water,4.4\nMean sea level,2.9\n", "h", "level|h: 1.2 4.4 2.9"},
	{"case,q\ndead,1\nlive,5\nmax,5\nwind,3\n", "q", "case|q: 1 5 5 3"},
	{"id,kind,f\n1,min,31\n2,max,33\n3,mean,32\n4,max,40\n", "f", "id|kind|f: 31 33 32 40"},
	{"id,f\n1,31\n2,33\n3,35\n3a,36\n", "f", "id|f: 31 33 35 36"},
	{threeCubes + "\nlight,20\nlight,21\n", "f", "id|f: 30 34 38 20 21"},
	{"beam,f\none,31\ntwo,33\nthree: wet,36\n", "f", "beam|f: 31 33 36"},
	{"what,h\nMean sea level,1\nMean sea level,3\nMean sea level,2\n", "h", "what|h: 1 3 2"},
	{"what,v\ngust,9\nmean wind,5\ngust,10\nmean wind,8\ngust,12\nmean wind,4\n", "v", "what|v: 9 5 10 8 12 4"},
	{"case,q\nmin,1\nmean,2\nmax,3\n", "q", "case|q: 1 2 3"},
	{"id,f,note\nC1,30,\nC2,38,\nC3,38,max\nC4,31,\n", "f", "id|f|note: 30 38 38 31"},
	{"year,gust\n2000,20\n2001,24\n2002,22\nMean,22\n", "gust", "year|gust: 20 24 22; summary[5]"},
	{"f\n30.1\n34.2\n38.1\n34.1333\n", "f", "f: 30.1 34.2 38.1; summary[5]?"},
	{"f\n30\n34\n38\n34\n", "f", "f: 30 34 38 34"},

	// Below a summary.
	{threeCubes + "Mean,34\nStreuung,4.1\nR_k (5%),27\n", "f", "id|f: 30 34 38; summary[5]; summary[6]?; summary[7]?"},
	{threeCubes + "Mean,34\nf0.05,27\nSD,4\nMean - 1.64 s,27.4\n", "f", "id|f: 30 34 38; summary[5]; summary[6]?; summary[7]…"},
	{threeCubes + "Keskiarvo,34\nP5,27\nP95,41\n", "f", "id|f: 30 34 38; summary[5]?; summary[6]?; summary[7]?"},
	{threeCubes + "5%-Fraktile,27\n", "f", "id|f: 30 34 38; summary[5]?"},
	{"id,f\nP1,30\nP2,34\nP3,38\nMean,34\nP5,27\n", "f", "id|f: 30 34 38; summary[5]; summary[6]?"},
	{"wood,f\noak,30\nash,34\nelm,38\nMean,34\nfk,27\n", "f", "wood|f: 30 34 38; summary[5]; summary[6]?"},
	{"mix,id,f\nA,C1,30\nA,C2,34\nA,C3,38\nA,Mean,34\nA,f0.05,27\n", "f", "mix|id|f: 30 34 38; summary[5]; summary[6]?"},
	{threeCubes + "Mean,34\nC4,27\n", "f", "id|f: 30 34 38 27; summary[5]"},
	{threeCubes + "Mean,34\nD1,27\nD2,29\n", "f", "id|f: 30 34 38 27 29; summary[5]"},
	{"wood,f\noak,30\nash,38\nMean,34\nfir,20\nyew,24\nMean,22\n", "f", "wood|f: 30 38 20 24; summary[4 7]"},

	// Categories.
	{"id,failure,f\nP1,partial,31\nP2,total,33\nP3,partial,29\nP4,total,35\n", "f", "id|failure|f: 31 33 29 35"},
	{"failure,id,f\npartial,P1,31\ntotal,P2,33\npartial,P3,29\ntotal,P4,35\n", "f", "failure|id|f: 31 33 29 35"},
	{"no,density,f\n1,low,31\n2,high,36\n3,low,29\n4,average,35\n", "f", "no|density|f: 31 36 29 35"},
	{"no,density,f\n1,low,30\n2,high,36\n3,average,33\n4,low,29\n5,average,35\n", "f", "no|density|f: 30 36 33 29 35"},
	{"no,wood,f\n1,oak,30\n2,ash,34\n3,elm,38\n4,Mean,34\n", "f", "no|wood|f: 30 34 38; summary[5]?"},
	{"no,id,f\n1,C1,30\n2,C2,34\n3,C3,38\n4,Mean,35\n", "f", "no|id|f: 30 34 38; summary[5]?"},

	// Above the numbered rows.
	{"id,f\nNominal,30\n1,31\n2,33\n3,29\n", "f", "2:2 () the row \"Nominal\" seems to sum up the others…"},
	{"id,Qm,Predicted,\n,,LCPC,ICP\n,kN,kN,kN\nP1,26,24,33\nP2,18,19,21\n", "LCPC", "id|Qm{kN}|LCPC{kN}|ICP{kN}: 24 19"},
	{"id,f\nREF,30\nB1,31\nB2,33\nB3,29\n", "f", "id|f: 30 31 33 29"},
	{"id,f\nNominal,30\n\nC1,31\nC2,33\nC3,29\n", "f", "id|f: 31 33 29; summary[2]?"},
	{"id,f\nplain,30\nplain,32\nC1,31\nC2,33\nC3,29\n", "f", "id|f: 30 32 31 33 29"},
}

// Situations and sections may have words and formulas for cells, and any names.
var situationForms = []form{
	{"name,q\nmin,1\nmax,3\nmean,2\n", "q", "name|q: 1 3 2"},
	{"name,law\na,normal\n\nb,gumbel\n", "law", "name|law: T T"},
	{"name,L,q\na,m,t\nb,2,3\n\nc,2*L,q\nd,4,5\nbase,,\n", "q", "name|L|q: T 3 T 5 _"},
	{"name,q\n#4,1\n#5,2\n", "q", "name|q: 1 2"},
	{"name,G\nIPE 200,22.4\nIPE 220,26\n", "G", "name|G: 22.4 26"},
	{"name,L,q\na,1,2\nthe long span at last,,3\n", "q", "name|L|q: 2 3"},
	{"L, m\n2,5\n3,4\n", "m", "L|m: 5 4"},
	{"name,q,\na,1,5\nb,2,6\n", "q", "2:3 () this cell is outside the table…"},
	{"Profile;Depth;Modulus\n;h;Wpl,y\n;mm;x10^3 mm3\nIPE 200;200;221\nIPE 220;220;285\n\n* rolled to order\n", "Wpl_y", "Profile|h{mm}|Wpl,y{x10^3 mm3}: 221 285; note[7]"},
	{"Profile;A [cm2]\nIPE 200;28,5\n\nWide flanges\nProfile;A [cm2]\nHEA 200;53,8\n", "A", "Profile|A [cm2]: 28.5 53.8; note[4]; header[5]"},
}

func TestComments(t *testing.T)              { checkForms(t, measurements, commentForms) }
func TestHeadersAndPreambles(t *testing.T)   { checkForms(t, measurements, headForms) }
func TestNotesAndUnevenRows(t *testing.T)    { checkForms(t, measurements, bodyForms) }
func TestAlignedColumns(t *testing.T)        { checkForms(t, measurements, alignedForms) }
func TestDecimalsAndMarks(t *testing.T)      { checkForms(t, measurements, decimalForms) }
func TestRowsThatSumUp(t *testing.T)         { checkForms(t, measurements, summaryForms) }
func TestSituationsAndSections(t *testing.T) { checkForms(t, Options{}, situationForms) }

func TestTheDecimalSettingSettles(t *testing.T) {
	checkForms(t, Options{HoldsMeasurements: true, Decimal: "comma"}, []form{
		{"id;F\nA;1.350\nB;980\nC;1,350\n", "F", "id|F: 1350 980 1.35"},
		{"fc,cube\n31,5\n28,2\n", "fc_cube", "fc,cube: 31.5 28.2"},
		{"31,5\n28,2\n", "value", "value: 31.5 28.2"},
	})
	checkForms(t, Options{HoldsMeasurements: true, Decimal: "point"}, []form{
		{"id;F\nA;1.350\nB;980\nC;1,350\n", "F", "id|F: 1.35 980 1350"},
		{"age, strength\n28,31\n7,20\n", "strength", "age|strength: 31 20"},
		{"F\n1,350\n980\n", "F", "F: 1350 980"},
	})
}

func TestGivenMarksMatchAsTextOrAsNumbers(t *testing.T) {
	got := describe("id;f\n1;-999.0\n2;−999,0\n3;M\n4;999\n5;999.9\n", "f", measurements, "-999", "m", "999,9")
	if want := "id|f: _ _ _ 999 _"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestNotesAreKept(t *testing.T) {
	f, err := Read("t", []byte("# from a mast\nGusts\nyear,gust\n2000,24.1,a storm\n2001,20\n\nSource: made up\n"), measurements)
	if want := "from a mast|Gusts|a storm|Source: made up"; err != nil || strings.Join(f.Notes, "|") != want {
		t.Errorf("got %+v, %v; want the notes %s", f, err, want)
	}
}

func TestTheLimitCountsRowsOfData(t *testing.T) {
	checkForms(t, Options{MaxRows: 2}, []form{
		{"# one\n# two\nf\n1\n2\n", "f", "f: 1 2"},
		{"f\n1\n2\n3\n", "f", "it has more rows than the limit of 2"},
		{"f\n" + strings.Repeat("1\n", 3000), "f", "it has more rows than the limit of 2"},
	})
}

func TestTheTableWithTheColumnIsRead(t *testing.T) {
	const stations = "id,height\n1,38\n2,524\n\nid,gust\n1,20\n1,21\n"
	long := stations + strings.Repeat("2,22\n", 7)
	for _, c := range []struct {
		named string
		form
	}{
		{"gust", form{stations, "gust", "id|gust: 20 21; block[2 3]?"}},
		{"", form{long, "gust", "id|gust: 20 21 22 22 22 22 22 22 22; block[2 3]?"}},
		{"height", form{long, "height", "id|height: 38 524; block[5 6 7 8 9 10 11 12 13 14]?"}},
	} {
		checkForms(t, Options{HoldsMeasurements: true, Column: c.named}, []form{c.form})
	}
}

func TestAdviceOnDecimalsFollowsTheFile(t *testing.T) {
	for data, want := range map[string]string{
		"G;W\n98.1;2,230\n89.1;2,010\n": point,
		"G;W\n98,1;2.230\n89,1;2.010\n": comma,
		"G;W\n98;2,230\n89;980\n":       point,
		"G;W\n98;2,230\n89;2,010\n":     "",
		"G;W\n98;2.230\n89;2.010\n":     "",
	} {
		f, err := Read("t", []byte(data), measurements)
		if err == nil {
			_, err = f.Numbers(1, f.Rows, nil)
		}
		if bad, ok := errors.AsType[*Error](err); !ok || bad.Setting != "decimal" || bad.Example != want {
			t.Errorf("%q gives %#v, want the mark %q", data, err, want)
		}
	}
	checkForms(t, measurements, []form{
		{",0\n0,31.5\n1,28\n", "0", "0: 31.5 28"},
		{"31,5\n28,2.5\n", "value", "1:1 () the first row holds only numbers…"},
	})
}
