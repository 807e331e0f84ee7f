package files

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
)

// Expand returns the files that an argument stands for, in alphabetical order, as the shells of Windows do not.
// The wildcards are * and ?. An argument that has none, or that names an existing file, stands for itself.
func Expand(argument string) ([]string, error) {
	volume := filepath.VolumeName(argument) // which may be \\?\C:
	pattern := argument[len(volume):]
	if !hasWildcard(pattern) || exists(argument) {
		return []string{argument}, nil
	}

	names := strings.Split(filepath.ToSlash(pattern), "/")
	wantsHidden := strings.HasPrefix(names[len(names)-1], ".")
	for i, name := range names {
		names[i] = globOf(name)
	}
	matches, err := filepath.Glob(volume + strings.Join(names, string(filepath.Separator)))
	if err != nil {
		return nil, err
	}

	matches = slices.DeleteFunc(matches, func(path string) bool {
		name := filepath.Base(path)
		isLock := strings.HasPrefix(name, "~$")
		isHidden := strings.HasPrefix(name, ".")
		return isLock || (isHidden && !wantsHidden) || isFolder(path)
	})
	if len(matches) == 0 {
		return nil, errors.New("no file matches this pattern")
	}
	slices.SortFunc(matches, func(a, b string) int {
		return cmp.Or(cmp.Compare(strings.ToLower(a), strings.ToLower(b)), cmp.Compare(a, b))
	})
	return matches, nil
}

// globOf writes one name of a path for [filepath.Glob]. Brackets stand for themselves, and in a name with a wildcard
// a letter matches in either case, as on Windows.
func globOf(name string) string {
	ignoresCase := hasWildcard(name)

	var glob strings.Builder
	for _, r := range name {
		lower, upper := unicode.ToLower(r), unicode.ToUpper(r)
		switch {
		case r == '[':
			glob.WriteString("[[]")
		case r == '\\': // only where it does not separate names
			glob.WriteString(`\\`)
		case ignoresCase && lower != upper:
			glob.WriteString(string([]rune{'[', r, lower, upper, ']'}))
		default:
			glob.WriteRune(r)
		}
	}
	return glob.String()
}

func hasWildcard(text string) bool { return strings.ContainsAny(text, "*?") }

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
