package audit

import (
	"bytes"
	"errors"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/input/table"
)

var errNoStudy = errors.New("it does not hold its study, so it cannot be computed again; " +
	"run the study with this release to get a file that does")

// Saved returns the result that a file is or carries.
func Saved(data []byte) (*calibration.Result, error) {
	saved, err := savedJSON(data)
	if err != nil {
		return nil, err
	}
	return calibration.ReadResult(bytes.NewReader(saved))
}

// savedJSON returns the JSON of the result that a file is or carries.
func savedJSON(data []byte) ([]byte, error) {
	switch {
	case isPDF(data):
		return resultAmong(streamsOf(data))
	case table.IsWorkbook("", data):
		return resultInWorkbook(data)
	}
	return asPrinted(data), nil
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

// resultInWorkbook returns the JSON result from a workbook's hidden sheet.
func resultInWorkbook(data []byte) ([]byte, error) {
	book, err := table.OpenBook("", data)
	if err != nil {
		return nil, err
	}
	defer book.Close()

	packed, err := book.Unpack()
	if err != nil {
		return nil, err
	}
	if packed[table.PackedResult] == nil {
		return nil, errors.New("it is no workbook of run, check, design or analyse, " +
			"or has lost its hidden sheet “" + table.PackedSheet + "”")
	}
	return packed[table.PackedResult], nil
}
