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

// An object is a JSON object whose values are not yet decoded.
type object = map[string]json.RawMessage

// A resultPair is a JSON result as it is stored, and as this release writes it.
type resultPair struct {
	*Finding
	// mayBeBrief is true for the result within a report, which may leave out its situations.
	mayBeBrief bool
}

// compareJSON compares two results. where names the stored one, and is "" if that is the whole file.
func (f *Finding) compareJSON(where string, stored, computed []byte) {
	resultPair{Finding: f, mayBeBrief: where != ""}.compare(f.root(where), stored, computed)
}

// compare descends into two values only as far as they differ. One that is missing is nil.
func (r resultPair) compare(at place, stored, computed json.RawMessage) {
	if bytes.Equal(stored, computed) {
		r.Checked += countNumbers(stored)
		return
	}
	if !r.isThisRelease() && (stored == nil || computed == nil || at.kind == wording) {
		return
	}

	if storedObject, computedObject, ok := decodeBoth[object](stored, computed); ok {
		r.compareObjects(at, storedObject, computedObject)
	} else if storedList, computedList, ok := decodeBoth[[]json.RawMessage](stored, computed); ok {
		r.compareLists(at, storedList, computedList)
	} else {
		r.compareScalars(at, stored, computed)
	}
}

func (r resultPair) compareObjects(at place, stored, computed object) {
	if at.kind == holder && at.holder == "" {
		delete(stored, "version")
		delete(computed, "version")
	}
	if at.kind == holder && at.holder == "sources" {
		dropContent(stored)
	}
	if at.kind == holder && !r.isThisRelease() {
		r.alignWithRelease(at.holder, stored, computed)
	}
	at = r.enter(at, stored, computed)
	for _, key := range keysOfEither(stored, computed) {
		r.compare(at.member(key), stored[key], computed[key])
	}
}

func (r resultPair) compareLists(at place, stored, computed []json.RawMessage) {
	isHolder := at.kind == holder
	if isHolder && r.mayBeBrief && at.holder == "situations" && len(stored) == 0 {
		return
	}

	partners, isRanking := partnersInRanking(at.holder, stored, computed)
	isRanking = isRanking && isHolder && !r.isThisRelease()
	if !isRanking && len(stored) != len(computed) {
		r.addDifference(at.where, fmt.Sprint(len(stored), " items"), fmt.Sprint(len(computed), " items"))
		return
	}

	for i := range stored {
		item := at
		item.where = childPath(at.where, strconv.Itoa(i))
		switch {
		case !isRanking:
			r.compare(item, stored[i], computed[i])
		case partners[i] != nil:
			r.compare(item, stored[i], partners[i])
		case at.holder != "integrals": // which situations to check is each release's own choice
			r.note("%s is not in the new computation, and was not checked", item.where)
		}
	}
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
func keysOfEither(a, b object) []string {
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

// compareScalars compares numbers as their kind asks, and anything else exactly.
func (r resultPair) compareScalars(at place, stored, computed json.RawMessage) {
	// A value that is missing stays nil.
	var storedValue, computedValue any
	_ = json.Unmarshal(stored, &storedValue)
	_ = json.Unmarshal(computed, &computedValue)

	x, storedIsNumber := storedValue.(float64)
	y, computedIsNumber := computedValue.(float64)
	areNumbers := storedIsNumber && computedIsNumber
	isComparable := r.isThisRelease() || !at.kind.isOfOneRelease()
	if storedIsNumber && isComparable {
		r.Checked++
	}

	isSame := fmt.Sprintf("%#v", storedValue) == fmt.Sprintf("%#v", computedValue)
	if isComparable && !isSame && (!areNumbers || !r.accept(r.judge(at, x, y))) {
		r.addDifference(at.where, string(stored), string(computed))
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
