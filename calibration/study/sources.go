package study

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/files"
	"github.com/codecalibration/calibrate/internal/input/limits"
)

// A Source is a file that a study was read from or names.
// Name is what the study calls it, and Path where it was found.
type Source struct {
	Name, Path string
	Data       []byte
}

// Sources returns the study's own file, and then its tables.
func (s *Study) Sources() []Source { return slices.Clone(s.sources) }

// Files returns the paths of the study and of its tables.
func (s *Study) Files() []string {
	paths := []string{s.File}
	for _, source := range s.sources[min(1, len(s.sources)):] {
		paths = append(paths, source.Path)
	}
	return paths
}

// Restore is [Read] for the sources of a result. The study that it returns reads no other file.
func Restore(sources []Source) (*Study, error) {
	if len(sources) == 0 {
		return nil, errors.New("there is no study to restore")
	}
	return parse(&Study{File: sources[0].Name, sources: slices.Clone(sources), isRestored: true})
}

// Load returns a file that the study names, relative to a folder. Its folders may be set apart by / or by \, on
// every system. The source has its Path even after an error.
func (s *Study) Load(name, folder string) (source Source, err error) {
	source = Source{Name: name, Path: name}
	if data, isPacked := s.packedFiles[name]; isPacked {
		source.Data = data
		return source, nil
	}

	if s.isRestored {
		i := slices.IndexFunc(s.sources[1:], func(other Source) bool { return other.Name == name })
		if i < 0 {
			return source, errors.New("it is not among the files that were saved with the study")
		}
		source.Path = cmp.Or(s.sources[1+i].Path, name)
		source.Data = s.sources[1+i].Data
		return source, nil
	}

	// Outside Windows, a backslash can also be part of a file's name.
	literal := within(folder, filepath.FromSlash(name))
	source.Path = within(folder, filepath.FromSlash(strings.ReplaceAll(name, `\`, "/")))
	if _, err := os.Stat(literal); err == nil {
		source.Path = literal
	}

	source.Data, err = files.ReadRegular(source.Path, limits.TableMegabytes)
	if typed := unescaped.Replace(name); err != nil && typed != name {
		source.Path = typed
		err = errors.New(backslashInQuotes)
	}
	return source, err
}

// within returns a path that is relative to a folder, unless it is absolute.
func within(folder, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(folder, path)
}

const backslashInQuotes = `within double quotes, YAML reads \ as the start of a special character, as \t is a tab; ` +
	`write a path with /, or with no quotes or single ones`

// unescaped gives back what was typed, where YAML has made a special character of a backslash and a letter.
var unescaped = strings.NewReplacer(
	"\x00", `\0`, "\a", `\a`, "\b", `\b`, "\t", `\t`, "\n", `\n`, "\v", `\v`, "\f", `\f`, "\r", `\r`, "\x1b", `\e`,
	"\u0085", `\N`, "\u00a0", `\_`, "\u2028", `\L`, "\u2029", `\P`,
)

// loadSource loads a file from beside the study, and lists it among the sources once.
func (s *Study) loadSource(name string) (Source, error) {
	source, err := s.Load(name, filepath.Dir(s.File))
	if err != nil {
		return source, err
	}

	isListed := slices.ContainsFunc(s.sources[1:], func(other Source) bool { return other.Name == name })
	if !isListed {
		s.sources = append(s.sources, source)
	}
	return source, nil
}
