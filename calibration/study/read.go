package study

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/codecalibration/calibrate/codes"
	"github.com/codecalibration/calibrate/internal/input/files"
	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/input/table"
	"github.com/codecalibration/calibrate/internal/text/lazy"
)

// Read reads a study file, and the tables that it names.
//
// Its error is [Mistakes]. Unless the file cannot be read at all, the
// study is returned with it, so that package calibration can add the mistakes
// that it finds in names and values.
func Read(path string) (*Study, error) {
	wholeFile := Pos{File: path}
	extension := strings.ToLower(filepath.Ext(path))
	if extension == ".csv" || extension == ".pdf" {
		const message = "a study is a YAML, JSON or xlsx file; it can name a CSV file as the table of its situations"
		return nil, Mistakes{{Pos: wholeFile, Message: message}}
	}

	megabytes := int64(limits.StudyMegabytes)
	if table.IsWorkbook(path, nil) {
		megabytes = limits.TableMegabytes
	}
	data, err := files.Read(path, megabytes)
	if err != nil {
		return nil, Mistakes{{Pos: wholeFile, Message: err.Error()}}
	}
	return Parse(path, data)
}

// Parse is [Read] for a study in memory. Messages call it by path, and tables are looked for beside path.
func Parse(path string, data []byte) (*Study, error) {
	source := Source{Name: filepath.Base(path), Path: path, Data: data}
	return parse(&Study{File: path, sources: []Source{source}})
}

// parse fills a study from the first of its sources.
func parse(s *Study) (*Study, error) {
	r := &reader{study: s, hiddenRows: map[Pos]bool{}, codeFactors: map[string][]codes.Factor{}}

	data := s.sources[0].Data
	if table.IsWorkbook(s.File, data) {
		s.root = r.parseWorkbook(data)
	} else {
		s.root = r.parseText(data)
	}
	if s.root == nil {
		return nil, s.mistakes
	}

	isStudy := r.readStudy(s.root)
	switch {
	case !isStudy:
		return nil, s.mistakes
	case len(s.mistakes) > 0:
		return s, s.Mistakes()
	}
	return s, nil
}

// bullets are what a word processor makes of the hyphen that starts an item.
var bullets = lazy.Regexp(`(?m)^( *)[–—−] `)

// parseText returns the tree of a YAML or JSON file in any usual encoding, or nil.
func (r *reader) parseText(data []byte) *node {
	text, bad := files.Text(data)
	if bad != nil {
		r.fail(Pos{File: r.study.File, Line: bad.Line, Column: bad.Column}, "%s", bad.Error())
		return nil
	}

	text = bullets().ReplaceAll(text, []byte("$1- "))
	r.study.lines = strings.Split(string(text), "\n")
	return r.parseYAML(text)
}

// A reader fills a study. It goes on after a mistake, with its best guess of what was meant,
// so that all are found at once.
type reader struct {
	study       *Study
	reported    map[Pos]bool
	codeFactors map[string][]codes.Factor // by the name of the code
	hiddenRows  map[Pos]bool              // of the study's workbook, by their sheet and line
}

// fail records a mistake, unless there is one at that place already.
func (r *reader) fail(pos Pos, format string, args ...any) {
	if r.reported[pos] || r.hasGivenUp() {
		return
	}
	if r.reported == nil {
		r.reported = map[Pos]bool{}
	}
	r.reported[pos] = true
	r.study.mistakes = append(r.study.mistakes, Mistake{Pos: pos, Message: fmt.Sprintf(format, args...)})
}

// hasGivenUp reports whether there are so many mistakes that no more are looked for.
func (r *reader) hasGivenUp() bool {
	return len(r.study.mistakes) >= limits.Mistakes
}
