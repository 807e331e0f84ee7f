package fitting

import (
	"io"
	"math"

	"github.com/codecalibration/calibrate/internal/input/dataset"
	"github.com/codecalibration/calibrate/internal/render/jsonout"
	"github.com/codecalibration/calibrate/internal/version"
	"github.com/codecalibration/calibrate/reliability/fit"
)

// WriteJSON writes the result as docs/fit.md describes it, with the data within it.
func (r *Result) WriteJSON(out io.Writer) error { return r.writeJSON(out, true) }

// WriteFigures writes the JSON result without the content of the file, which its SHA-256 stands for.
func (r *Result) WriteFigures(out io.Writer) error { return r.writeJSON(out, false) }

func (r *Result) writeJSON(out io.Writer, withData bool) error {
	t := r.task
	w := jsonout.New(out)
	w.Object("", func() {
		w.Number("format", 1)
		w.Text("command", "fit")
		w.Text("version", version.Number)
		jsonout.Notes(w, "warnings", r.Warnings)

		w.Text("file", t.source.Name)
		w.Text("sha256", checksum(t.source.Data))
		writeAccount(w, t.set.Account)
		w.OptionalText("predicted", t.prediction())
		w.OptionalText("stress", t.set.StressHeader)
		r.outcome.writeJSON(w)

		writeOptions(w, t.Options)
		writeSource(w, t.source, withData)
	})
	return w.Close()
}

// writeAccount writes what was read, and what was left out.
func writeAccount(w *jsonout.Writer, a dataset.Account) {
	w.OptionalText("sheet", a.Sheet)
	w.Text("column", a.Header)
	w.OptionalText("unit", a.Unit)
	w.Text("rows", a.Rows.String())
	w.Number("left_out", float64(a.Missing))
	w.List("omitted", func() {
		for _, o := range a.Omissions {
			w.Inline("", func() {
				w.Text("code", o.Code)
				w.Text("cause", o.Cause)
				w.Number("count", float64(len(o.Rows)))
				w.Text("rows", o.Rows.String())
			})
		}
	})
}

func writeCounts(w *jsonout.Writer, s dataset.Sample) {
	w.Number("n", float64(len(s.Values)))
	w.Number("censored", float64(countCensored(s)))
}

func writeMoments(w *jsonout.Writer, mean, std float64) {
	w.Number("mean", mean)
	w.Number("std", std)
	w.Number("cov", std/math.Abs(mean))
}

func writeCandidates(w *jsonout.Writer, candidates []fit.Fit) {
	w.List("candidates", func() {
		for _, c := range candidates {
			mean, std := c.Distribution.Moments()
			w.Inline("", func() {
				w.Text("dist", c.Law)
				w.Number("mean", mean)
				w.Number("std", std)
				w.Number("shape", c.Shape)
				w.Number("log_likelihood", c.LogLikelihood)
				w.Number("aic", c.AIC)
				w.Number("anderson_darling", c.AndersonDarling)
			})
		}
	})
}

func writeKnowledge(w *jsonout.Writer, k fit.Knowledge) {
	writeIfGiven := func(key string, number float64) {
		if number != 0 {
			w.Number(key, number)
		}
	}
	writeIfGiven("cov", k.COV)
	writeIfGiven("prior_mean", k.Mean)
	writeIfGiven("prior_cov", k.PriorCOV)
	writeIfGiven("prior_n", k.N)
	writeIfGiven("prior_dof", k.DOF)
}
