package audit

import (
	"bytes"
	"encoding/json"
	"errors"
	"maps"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/cmd/calibrate/internal/fitting"
	"github.com/codecalibration/calibrate/internal/input/table"
)

var errNoStudy = errors.New("it does not hold its study, so it cannot be computed again; " +
	"run the study with this release to get a file that does")

// Saved returns the result of a study that a file is or carries.
func Saved(data []byte) (*calibration.Result, error) {
	saved, err := carriedBy(data)
	if err != nil {
		return nil, err
	}
	if headOf(saved.result).Command == "fit" {
		return nil, errors.New("it is a result of calibrate fit, and holds no study")
	}
	return calibration.ReadResult(bytes.NewReader(saved.result))
}

// carried is the JSON result that a file is or carries, and whatever else a report carries beside it.
type carried struct {
	result []byte
	beside [][]byte
}

func carriedBy(data []byte) (carried, error) {
	switch {
	case isPDF(data):
		streams := streamsOf(data)
		result, err := resultAmong(streams)
		return carried{result: result, beside: streams}, err
	case table.IsWorkbook("", data):
		return carriedByWorkbook(data)
	}
	return carried{result: asPrinted(data)}, nil
}

// A head says what wrote a JSON result.
type head struct{ Command, Version string }

// headOf is empty for a damaged result, whose reader says what is wrong.
func headOf(result []byte) (h head) {
	_ = json.Unmarshal(result, &h)
	return h
}

func isPDF(data []byte) bool {
	return bytes.HasPrefix(data, []byte("%PDF-"))
}

// resultAmong returns the stream of a PDF that begins as a JSON result does.
func resultAmong(streams [][]byte) ([]byte, error) {
	const headLength = 100
	for _, stream := range streams {
		head := stream[:min(len(stream), headLength)]
		if bytes.HasPrefix(head, []byte("{\n  \"format\": ")) && bytes.Contains(head, []byte(`"command": `)) {
			return stream, nil
		}
	}
	return nil, errNoStudy
}

// carriedByWorkbook returns what a workbook's hidden sheet holds.
func carriedByWorkbook(data []byte) (carried, error) {
	book, err := table.OpenBook("", data)
	if err != nil {
		return carried{}, err
	}
	defer book.Close()

	packed, err := book.Unpack()
	switch {
	case err != nil:
		return carried{}, err
	case packed[table.PackedResult] != nil:
		return carried{result: packed[table.PackedResult], beside: slices.Collect(maps.Values(packed))}, nil
	case slices.Equal(book.Names(), []string{"Summary", "Values", "Chart data"}): // as fit once wrote it
		return carried{}, fitting.ErrNoInput
	}
	return carried{}, errors.New("it is no workbook of run, check, design, analyse or fit, " +
		"or has lost its hidden sheet “" + table.PackedSheet + "”")
}
