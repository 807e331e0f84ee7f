package audit

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/codecalibration/calibrate/calibration/study"
	"github.com/codecalibration/calibrate/cmd/calibrate/internal/fitting"
)

// fitKinds has the keys of docs/fit.md. Any other holds figures withUnits.
var fitKinds = map[string]kind{
	"groups": holder, "candidates": holder, "variable": holder, "omitted": holder, "sources": holder,

	"format": input, "options": input,
	"shape": withoutUnits, "log_likelihood": withoutUnits, "aic": withoutUnits, "k_n": withoutUnits,

	"warnings": wording, "cause": wording, "rows": wording,
}

// verifyFit fits the data within a result of calibrate fit again. Nothing in it rests on sampling.
func (f *Finding) verifyFit(ctx context.Context, data []byte, saved carried) error {
	source, options, err := fitting.ReadInput(saved.result, saved.beside)
	if err != nil {
		return err
	}
	result, err := fitting.Compute(source, options)
	if mistakes, ok := errors.AsType[study.Mistakes](err); ok {
		return fmt.Errorf("the data within it cannot be fitted: %s", mistakes.Error())
	} else if err != nil {
		return err
	}

	var computed bytes.Buffer
	if err := result.WriteFigures(&computed); err != nil {
		return err
	}
	f.Input = "data"
	f.Sources = []study.Source{source}
	f.kinds = fitKinds
	f.sampling = &samplingJudge{}
	f.writePDF = result.PDF
	f.writeWorkbook = result.Workbook
	return f.compareFile(ctx, data, saved.result, computed.Bytes())
}

// dropContent leaves the content out of a stored source of fit. Its SHA-256 is compared instead, since the new result
// was computed from that content.
func dropContent(source map[string]json.RawMessage) {
	for _, form := range []string{"text", "base64", "gzip"} {
		delete(source, form)
	}
}
