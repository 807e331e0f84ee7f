package fitting

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"unicode/utf8"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/internal/input/limits"
	"github.com/codecalibration/calibrate/internal/render/jsonout"
)

// This file writes the options and the data into a JSON result, and reads them back.

// largeFile is the size in bytes above which a JSON result holds its data compressed, and a report holds them only
// once, beside its result.
const largeFile = 1 << 20

// ErrNoInput is for a result that was written before fit stored its options and its data.
var ErrNoInput = errors.New("this result of calibrate fit does not hold its options and its data, so it cannot be " +
	"computed again; run calibrate fit with this release on the data, which are attached to its PDF")

func checksum(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

func writeOptions(w *jsonout.Writer, o *Options) {
	w.Inline("options", func() {
		for _, s := range o.given() {
			s.write(w, keyOf(s))
		}
	})
}

// writeSource writes the file as the result of a study writes its own, with the path that the lines to paste name.
func writeSource(w *jsonout.Writer, source study.Source, withData bool) {
	w.List("sources", func() {
		w.Inline("", func() {
			w.Text("name", source.Name)
			w.Text("path", source.Path)
			w.Text("sha256", checksum(source.Data))
			switch {
			case !withData:
			case len(source.Data) > largeFile:
				w.Text("gzip", base64.StdEncoding.EncodeToString(compressed(source.Data)))
			case utf8.Valid(source.Data):
				w.Text("text", string(source.Data))
			default:
				w.Text("base64", base64.StdEncoding.EncodeToString(source.Data))
			}
		})
	})
}

func compressed(data []byte) []byte {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed) // the level is valid
	_, _ = w.Write(data)                                 // into memory
	_ = w.Close()
	return packed.Bytes()
}

// A savedSource is the file within a JSON result. It has its content in one of three forms, or in none.
type savedSource struct {
	Name, Path, SHA256 string
	Text               string
	Base64, Gzip       []byte
}

// ReadInput returns the data and the options of a JSON result. beside are the files that its report carries, among
// which large data are found by their SHA-256.
func ReadInput(result []byte, beside [][]byte) (source study.Source, o Options, err error) {
	var saved struct {
		Options map[string]any
		Sources []savedSource
	}
	if err := json.Unmarshal(result, &saved); err != nil {
		return source, o, fmt.Errorf("the result is damaged: %w", err)
	}
	if saved.Options == nil || len(saved.Sources) != 1 {
		return source, o, ErrNoInput
	}
	if o, err = readOptions(saved.Options); err != nil {
		return source, o, fmt.Errorf("its options cannot be used: %w", err)
	}

	file := saved.Sources[0]
	data, err := file.content(beside)
	return study.Source{Name: file.Name, Path: file.Path, Data: data}, o, err
}

func (s savedSource) content(beside [][]byte) ([]byte, error) {
	if s.Gzip != nil {
		var data []byte
		r, err := gzip.NewReader(bytes.NewReader(s.Gzip))
		if err == nil {
			data, err = io.ReadAll(io.LimitReader(r, limits.TableMegabytes<<20))
		}
		if err != nil {
			return nil, fmt.Errorf("the data within it are damaged: %w", err)
		}
		return data, nil
	}
	if data := slices.Concat(s.Base64, []byte(s.Text)); len(data) > 0 {
		return data, nil
	}

	for _, data := range beside {
		if checksum(data) == s.SHA256 {
			return data, nil
		}
	}
	return nil, fmt.Errorf("it does not carry %s with the SHA-256 that it states; "+
		"if this result was taken out of a PDF, verify the PDF", s.Name)
}

// readOptions takes each value as if it had been typed, so that it meets the same checks.
func readOptions(saved map[string]any) (o Options, err error) {
	settings := map[string]Setting{}
	for _, topic := range o.Topics() {
		for _, s := range topic.Settings {
			settings[keyOf(s)] = s
		}
	}

	for _, key := range slices.Sorted(maps.Keys(saved)) {
		setting, isKnown := settings[key]
		if !isKnown {
			return o, fmt.Errorf("this release has no option %q", key)
		}
		values, isList := saved[key].([]any)
		if !isList {
			values = []any{saved[key]}
		}
		for _, value := range values {
			if err := setting.Set(fmt.Sprint(value)); err != nil {
				return o, fmt.Errorf("%s: %w", key, err)
			}
		}
	}
	err = o.Complete()
	return o, err
}
