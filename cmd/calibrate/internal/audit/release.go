package audit

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/codecalibration/calibrate/internal/num/tie"
)

// This file pairs the parts of another release's result with those of this one.

// rankings are the lists whose order a tie or the error of sampling can change, with the keys that name an item.
var rankings = map[string][]string{
	"candidates":   {"dist"},
	"integrals":    {"id"},
	"alternatives": {"factors"},
	"assumptions":  {"kind", "name", "where"},
	"ranges":       {"kind", "name", "where"},
}

// partnersInRanking returns for each item the one of the same name among the others, or nil. It returns false if the
// list is not one of the rankings.
func partnersInRanking(key string, items, others []json.RawMessage) (partners []json.RawMessage, isRanking bool) {
	namingKeys, isRanking := rankings[key]
	if !isRanking {
		return nil, false
	}
	nameOf := func(item json.RawMessage) (name string) {
		var members map[string]any
		_ = json.Unmarshal(item, &members) // any other value has no name
		for _, key := range namingKeys {
			name += fmt.Sprintf("%v\n", members[key])
		}
		return name
	}

	byName := map[string][]json.RawMessage{}
	for _, item := range others {
		name := nameOf(item)
		byName[name] = append(byName[name], item)
	}
	partners = make([]json.RawMessage, len(items))
	for i, item := range items {
		name := nameOf(item)
		if namesakes := byName[name]; len(namesakes) > 0 {
			partners[i] = namesakes[0]
			byName[name] = namesakes[1:]
		}
	}
	return partners, true
}

// alignWithRelease changes the two objects under a holder, so that keys of the same name mean the same.
func (f *Finding) alignWithRelease(holder string, stored, computed object) {
	switch holder {
	case "given":
		// Up to 0.2.1, the probability of the conditions was FORM's under every method.
		if slices.Contains([]string{"0.2.0", "0.2.1"}, f.Release) && stored["form_probability"] == nil {
			if byFORM := computed["form_probability"]; byFORM != nil {
				stored["form_probability"] = stored["probability"]
				delete(stored, "probability")
			}
		}
	case "sweep":
		if before, now, _ := decodeBoth[string](stored["parameter"], computed["parameter"]); before != now {
			f.note("β is charted against another parameter now, so that chart was not checked")
			clear(stored)
		}
	}
}

// hasTiedMembers reports whether two limit states of a system have the same β.
func hasTiedMembers(components json.RawMessage) bool {
	var members map[string]struct{ Beta *float64 }
	_ = json.Unmarshal(components, &members) // there are none without a system
	var betas []float64
	for _, member := range members {
		if member.Beta != nil {
			betas = append(betas, *member.Beta)
		}
	}
	slices.Sort(betas)
	for i := 1; i < len(betas); i++ {
		if betas[i]-betas[i-1] <= tie.Tolerance {
			return true
		}
	}
	return false
}
