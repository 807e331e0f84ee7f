package audit

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// releaseSpecificKeys hold wording or counts of work, which may change from one release to the next.
var releaseSpecificKeys = []string{"warnings", "unmet", "checks", "evaluations", "samples"}

// compareJSON compares the two values at the path where, and descends only as far as they differ.
// mayBeBrief is true for the result within a report, which may leave out its situations.
func (f *Finding) compareJSON(where string, stored, computed json.RawMessage, mayBeBrief bool) {
	if bytes.Equal(stored, computed) {
		f.Checked += countNumbers(stored)
		return
	}

	key := where[strings.LastIndexAny(where, ".:")+1:]
	isLeftOut := mayBeBrief && key == "situations" && string(stored) == "[]"
	if key == "version" || isLeftOut {
		return
	}
	if !f.isThisRelease() && (stored == nil || computed == nil || slices.Contains(releaseSpecificKeys, key)) {
		return
	}

	if storedMap, computedMap, ok := decodeBoth[map[string]json.RawMessage](stored, computed); ok {
		for _, key := range keysOfEither(storedMap, computedMap) {
			f.compareJSON(childPath(where, key), storedMap[key], computedMap[key], mayBeBrief)
		}
		return
	}

	if storedList, computedList, ok := decodeBoth[[]json.RawMessage](stored, computed); ok {
		if len(storedList) != len(computedList) {
			f.addDifference(where, fmt.Sprint(len(storedList), " items"), fmt.Sprint(len(computedList), " items"))
			return
		}
		for i := range storedList {
			f.compareJSON(childPath(where, strconv.Itoa(i)), storedList[i], computedList[i], mayBeBrief)
		}
		return
	}

	f.compareScalars(where, stored, computed)
}

// decodeBoth decodes two JSON values as a T, and reports whether both are one.
func decodeBoth[T any](first, second json.RawMessage) (a, b T, ok bool) {
	err := json.Unmarshal(first, &a)
	if err == nil {
		err = json.Unmarshal(second, &b)
	}
	return a, b, err == nil
}

// keysOfEither returns the keys of two objects, sorted and each once.
func keysOfEither(a, b map[string]json.RawMessage) []string {
	keys := slices.Collect(maps.Keys(a))
	keys = slices.AppendSeq(keys, maps.Keys(b))
	slices.Sort(keys)
	return slices.Compact(keys)
}

// childPath names a value within another, as in "sets.current" or "the hidden result:sets".
func childPath(where, key string) string {
	if strings.HasSuffix(where, " result") {
		return where + ":" + key
	}
	return strings.TrimPrefix(where+"."+key, ".")
}

// compareScalars compares numbers within the tolerance, and anything else exactly.
func (f *Finding) compareScalars(where string, stored, computed json.RawMessage) {
	// A value that is missing stays nil.
	var storedValue, computedValue any
	_ = json.Unmarshal(stored, &storedValue)
	_ = json.Unmarshal(computed, &computedValue)

	x, storedIsNumber := storedValue.(float64)
	y, computedIsNumber := computedValue.(float64)
	if storedIsNumber {
		f.Checked++
	}
	if storedIsNumber && computedIsNumber && agree(x, y) {
		return
	}
	if fmt.Sprintf("%#v", storedValue) != fmt.Sprintf("%#v", computedValue) {
		f.addDifference(where, string(stored), string(computed))
	}
}

// countNumbers counts the numbers in JSON, without the cost of decoding it.
func countNumbers(data []byte) (count int) {
	var isInText, isInNumber bool
	for i := 0; i < len(data); i++ {
		c := data[i]
		isDigit := c >= '0' && c <= '9'
		switch {
		case isInText && c == '\\':
			i++ // the escaped character
		case c == '"':
			isInText = !isInText
		case isDigit && !isInText && !isInNumber:
			count++
		}
		continuesNumber := isInNumber && strings.IndexByte(".eE+-", c) >= 0
		isInNumber = !isInText && (isDigit || continuesNumber)
	}
	return count
}
