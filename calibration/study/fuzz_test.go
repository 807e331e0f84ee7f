package study_test

import (
	"bytes"
	"maps"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/reports"
	"github.com/codecalibration/calibrate/templates"
)

// FuzzStudy wants mistakes or a study, and of a study that its YAML says the same.
func FuzzStudy(f *testing.F) {
	for _, name := range []string{"member", "danish", "two-actions"} {
		text, _ := templates.YAML(name)
		f.Add(text)
	}
	f.Add([]byte("a: &a {b: *a}\nvariables: {<<: [x, {R: {cov: 0,1}}]}\ndesign: {rules: [{a: b}, c], sections: [1, 2]}\ncorrelation: [[a, b, 1]]"))
	f.Add([]byte("%YAML 1.2\n---\nvariables: {G: {dist: normal}}\nlimit_state: w*a - G\n" +
		"design: {where: A > 1, sections: [{kind: I, Profile: a, G: 1, W: 2, A: 3}, {kind: H, Profile: b, W: NA, A: 2}]}\n" +
		"families: {I: {design: {where: kind == \"I\"}}, all: {}}"))
	f.Add([]byte("situations: {table: [{k: 1, Weight: 2}, {k: 2}], grid: {a: [1, 2]}, weight: a}\n" +
		"families: {low: {situations: {where: k < 2}}}"))
	text, _ := templates.YAML("member")
	s, _ := study.Parse("s.yaml", text)
	var book bytes.Buffer
	if err := reports.StudyWorkbook(f.Context(), &book, s); err != nil {
		f.Fatal(err)
	}
	f.Add(book.Bytes())
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := study.Restore([]study.Source{{Name: "s", Data: data}}) // which can open no file
		if err != nil {
			return
		}
		requireSameAsYAML(t, s)
	})
}

func requireSameAsYAML(t *testing.T, s *study.Study) {
	t.Helper()
	s.Sheets()
	text, err := s.YAML()
	if err != nil {
		t.Fatal(err)
	}
	again, err := study.Restore([]study.Source{{Name: "s", Data: text}})
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	if diff := cmp.Diff(maps.Collect(s.Outline()), maps.Collect(again.Outline())); diff != "" {
		t.Fatal(diff)
	}
}

// FuzzTable gives one file to a study as its sections or its situations, and wants the same of it as FuzzStudy.
func FuzzTable(f *testing.F) {
	const text = `
variables: {G: {dist: normal, mean: 1, cov: V}}
parameters: {h: 3}
limit_state: Wpl_y*age - G*h
`
	f.Add([]byte("Profile;G [kg/m];h;Wpl,y [cm3];b/t\nIPE 200;22,4;200;221;–\nIPE 220;26,2;220;1.285,5;12\n"), true)
	f.Add([]byte("Type,Label,Wpl_y,Label,Wpl_y\n,,in3,,mm3\nW,a,1,c,16\nW,b,2,d,33\n\nA note\n"), true)
	f.Add([]byte("name,V\na,\n"), false)
	f.Add([]byte("1,2\n3,4\n"), false)
	f.Add([]byte("Name,Age (day),V [%],Weight,G,\"a, b\"\nmin,7,10,1,x,\nmean,28,NA,2,y,\"6,10\"\n"), false)
	f.Fuzz(func(t *testing.T, data []byte, areSections bool) {
		key := "situations: {table: t.csv}"
		if areSections {
			key = "design: {sections: t.csv}"
		}
		s, err := study.Restore([]study.Source{{Name: "s", Data: []byte(text + key)}, {Name: "t.csv", Data: data}})
		if err == nil {
			requireSameAsYAML(t, s)
		}
	})
}
