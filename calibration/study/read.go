package study

import (
	"fmt"
	"path/filepath"
	"strings"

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
	megabytes := int64(limits.StudyMegabytes)
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case extension == ".csv" || extension == ".pdf":
		return nil, Mistakes{{Pos{File: path}, "a study is a YAML, JSON or xlsx file; it can name a CSV file as the table of its situations"}}
	case table.IsWorkbook(path, nil):
		megabytes = limits.TableMegabytes
	}
	data, err := files.Read(path, megabytes)
	if err != nil {
		return nil, Mistakes{{Pos{File: path}, err.Error()}}
	}
	return Parse(path, data)
}

// Parse is [Read] for a study in memory. Messages call it by path, and tables are looked for beside path.
func Parse(path string, data []byte) (*Study, error) {
	return parse(&Study{File: path, sources: []Source{{filepath.Base(path), path, data}}})
}

// bullets are what a word processor makes of the hyphen that starts an item.
var bullets = lazy.Regexp(`(?m)^( *)[–—−] `)

func parse(s *Study) (*Study, error) {
	s.tables, s.data = map[string]*Table{}, map[dataKey]*Data{}
	r := &reader{study: s}
	if data := s.sources[0].Data; table.IsWorkbook(s.File, data) {
		s.root = r.parseWorkbook(data)
	} else if text, bad := files.Text(data); bad != nil {
		r.fail(Pos{File: s.File, Line: bad.Line, Column: bad.Column}, "%s", bad.Error())
	} else {
		text = bullets().ReplaceAll(text, []byte("$1- "))
		s.lines = strings.Split(string(text), "\n")
		s.root = r.parseYAML(text)
	}
	if s.root == nil || !r.readStudy(s.root) {
		return nil, s.mistakes
	}
	if len(r.study.mistakes) > 0 {
		return r.study, r.study.Mistakes()
	}
	return r.study, nil
}

// A reader goes on after a mistake, with its best guess of what was meant, so that all are found at once.
type reader struct {
	study    *Study
	reported map[Pos]bool
}

func (r *reader) fail(pos Pos, format string, args ...any) {
	if r.reported == nil {
		r.reported = map[Pos]bool{}
	}
	if !r.reported[pos] && !r.hasGivenUp() {
		r.reported[pos] = true
		r.study.mistakes = append(r.study.mistakes, Mistake{pos, fmt.Sprintf(format, args...)})
	}
}

func (r *reader) hasGivenUp() bool { return len(r.study.mistakes) >= limits.Mistakes }
