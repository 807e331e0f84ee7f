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

// compareJSON descends only as far as the two differ. A result within a report may leave out its situations.
func (f *Finding) compareJSON(where string, stored, computed json.RawMessage, mayBeBrief bool) {
	key := where[strings.LastIndexAny(where, ".:")+1:]
	below := func(key string) string {
		if strings.HasSuffix(where, " result") {
			return where + ":" + key
		}
		return strings.TrimPrefix(where+"."+key, ".")
	}
	var storedMap, computedMap map[string]json.RawMessage
	var storedList, computedList []json.RawMessage
	switch {
	case bytes.Equal(stored, computed):
		f.Checked += countNumbers(stored)
	case key == "version" || (mayBeBrief && key == "situations" && string(stored) == "[]"):
	case !f.isOwn() && (stored == nil || computed == nil || slices.Contains([]string{"warnings", "unmet", "checks", "evaluations", "samples"}, key)):
	case json.Unmarshal(stored, &storedMap) == nil && json.Unmarshal(computed, &computedMap) == nil:
		for _, key := range slices.Compact(slices.Sorted(slices.Values(slices.AppendSeq(slices.Collect(maps.Keys(storedMap)), maps.Keys(computedMap))))) {
			f.compareJSON(below(key), storedMap[key], computedMap[key], mayBeBrief)
		}
	case json.Unmarshal(stored, &storedList) == nil && json.Unmarshal(computed, &computedList) == nil:
		if len(storedList) != len(computedList) {
			f.differ(where, fmt.Sprint(len(storedList), " items"), fmt.Sprint(len(computedList), " items"))
			return
		}
		for i := range storedList {
			f.compareJSON(below(strconv.Itoa(i)), storedList[i], computedList[i], mayBeBrief)
		}
	default:
		f.compareScalars(where, stored, computed)
	}
}

func (f *Finding) compareScalars(where string, stored, computed json.RawMessage) {
	var a, b any
	_, _ = json.Unmarshal(stored, &a), json.Unmarshal(computed, &b) // one that is missing stays nil
	x, isNumber := a.(float64)
	y, isComputed := b.(float64)
	if isNumber {
		f.Checked++
	}
	if !(isNumber && isComputed && agree(x, y)) && fmt.Sprintf("%#v", a) != fmt.Sprintf("%#v", b) {
		f.differ(where, string(stored), string(computed))
	}
}

func countNumbers(data []byte) (count int) {
	isInText, isInNumber := false, false
	for i := 0; i < len(data); i++ {
		c := data[i]
		isDigit := c >= '0' && c <= '9'
		switch {
		case isInText && c == '\\':
			i++
		case c == '"':
			isInText = !isInText
		case isDigit && !isInText && !isInNumber:
			count++
		}
		isInNumber = !isInText && (isDigit || (isInNumber && strings.IndexByte(".eE+-", c) >= 0))
	}
	return count
}
