package pdf_test

import (
	"bytes"
	"context"
	"errors"
	"testing"

	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/render/pdf"
)

func TestALongTableStopsWhenCancelled(t *testing.T) {
	const rows, cancelledAt = 5000, 100

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()

	lastRow := 0
	table := page.Table{Columns: []string{"Row"}, Count: rows, Most: rows}
	table.Row = func(i int) []any {
		lastRow = i
		if i == cancelledAt {
			cancel()
		}
		return []any{page.AsWritten.Of(float64(i))}
	}
	document := page.Document{Sections: []page.Section{{Title: "Long", Blocks: []page.Block{table, table}}}}

	var out bytes.Buffer
	err := pdf.WriteContext(ctx, &out, document, false)
	if !errors.Is(err, context.Canceled) || out.Len() > 0 || lastRow != cancelledAt {
		t.Errorf("went on to row %d and wrote %d bytes, with the error %v", lastRow, out.Len(), err)
	}
}
