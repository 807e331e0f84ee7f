package fitting

import (
	"crypto/sha256"
	"fmt"
	"io"
	"math"

	"github.com/codecalibration/calibrate/internal/render/jsonout"
	"github.com/codecalibration/calibrate/internal/version"
	"github.com/codecalibration/calibrate/reliability/fit"
)

// WriteJSON writes the result as docs/evidence.md describes it.
func (r *Result) WriteJSON(out io.Writer) error {
	w := jsonout.New(out)
	w.Object("", func() {
		w.Number("format", 1)
		w.Text("command", "fit")
		w.Text("version", version.Number)
		jsonout.Notes(w, "warnings", r.Warnings)

		w.Text("file", r.Source.Name)
		w.Text("sha256", fmt.Sprintf("%x", sha256.Sum256(r.Source.Data)))
		w.Text("column", r.Column)
		w.Number("n", float64(len(r.Values)))
		w.Number("mean", r.Mean)
		w.Number("std", r.Std)
		w.Number("cov", r.Std/math.Abs(r.Mean))

		w.Text("dist", r.Law)
		r.writeValues(w)
		w.Inline("variable", func() {
			for _, key := range r.Variable {
				if key.Text != "" {
					w.Text(key.Name, key.Text)
				} else {
					w.Number(key.Name, key.Number)
				}
			}
		})

		if r.isModel() {
			w.Text("predicted", r.Predicted)
			w.Number("bias", r.Model.Bias)
			w.Number("model_cov", r.Model.COV)
			w.Number("basic_cov", r.BasicCOV)
		} else {
			r.writeFit(w)
		}
	})
	return w.Close()
}

// writeValues writes the characteristic and the design value, with their fractiles and factors.
func (r *Result) writeValues(w *jsonout.Writer) {
	w.Number("fractile", r.Fractile)
	w.Number("characteristic", r.Characteristic)
	w.Number("k_n", r.K)
	w.Number("design_fractile", r.DesignFractile)
	w.Number("design", r.Design)
	w.Number("k_dn", r.KDesign)
	w.Number("partial_factor", r.PartialFactor())
	w.Bool("predictive", r.IsPredictive)
}

// writeFit writes what only a sample has: the method, what was known beforehand, and the candidates.
func (r *Result) writeFit(w *jsonout.Writer) {
	w.Text("method", r.Method)
	if r.Method == ByTail {
		w.Number("share", r.Share)
	}
	if r.hasKnowledge() {
		w.Inline("known", func() { writeKnowledge(w, r.Known) })
	}

	w.List("candidates", func() {
		for _, c := range r.Candidates {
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
