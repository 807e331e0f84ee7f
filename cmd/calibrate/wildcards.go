package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/codecalibration/calibrate/internal/input/files"
)

// inputArguments says which arguments of a command are files to read. Only those may hold wildcards.
type inputArguments int

const (
	noArgument inputArguments = iota
	firstArgument
	everyArgument
)

// maxNamedMatches is how many files a message lists.
const maxNamedMatches = 10

// expandWildcards returns the arguments, with each pattern of files to read replaced by its matches.
func (c command) expandWildcards(args []string) (expanded []string, err error) {
	for i, arg := range args {
		isInput := c.reads == everyArgument || (c.reads == firstArgument && i == 0)
		if !isInput {
			expanded = append(expanded, arg)
			continue
		}

		matches, err := files.Expand(arg)
		if err != nil {
			return nil, mistakeInFile(arg, err)
		}
		if c.reads == firstArgument && len(matches) > 1 {
			return nil, fmt.Errorf("%s reads one file, but %s matches %d: %s; name one of them",
				c.name, arg, len(matches), listMatches(matches))
		}
		expanded = append(expanded, matches...)
	}
	return expanded, nil
}

func listMatches(matches []string) string {
	if len(matches) > maxNamedMatches {
		matches = slices.Concat(matches[:maxNamedMatches], []string{"…"})
	}
	return strings.Join(matches, ", ")
}
