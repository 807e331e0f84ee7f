package reports_test

import (
	"bytes"
	"context"
	"errors"
	"testing"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/reports"
)

func TestACancelledPDFWritesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()

	for _, compute := range []computation{calibration.Run, calibration.Check} {
		var out bytes.Buffer
		err := reports.PDFContext(ctx, &out, resultOf(t, compute, "danish"), reports.Options{})
		if !errors.Is(err, context.Canceled) || out.Len() > 0 {
			t.Errorf("wrote %d bytes, with the error %v", out.Len(), err)
		}
	}
}
