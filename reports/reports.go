// Package reports turns a finished result into a terminal summary, a workbook
// and a PDF. All three draw on the same tables and charts, and none computes a β.
package reports

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/internal/render/page"
	"github.com/codecalibration/calibrate/internal/render/pdf"
	"github.com/codecalibration/calibrate/internal/render/workbook"
	"github.com/codecalibration/calibrate/internal/version"
)

// Options change the form of a PDF. The zero value gives A4 pages.
type Options struct{ Letter bool }

// Summary writes one screen of text. It leaves out the warnings, which a program prints with its errors.
func Summary(w io.Writer, result *calibration.Result) error {
	return page.Print(w, newReport(result).terminal())
}

// PDF writes the report that a committee reads.
func PDF(w io.Writer, result *calibration.Result, options Options) error {
	r := newReport(result)
	calibrating, err := r.calibration()
	worked, workedErr := r.worked()
	attachments, attachErr := r.attachments()
	if err := cmp.Or(err, workedErr, attachErr); err != nil {
		return err
	}
	document := page.Document{Title: r.title(), Subtitle: r.subtitle(), Footer: "calibrate " + version.Number, Cover: r.cover(), Attachments: attachments}
	for _, section := range []page.Section{r.basis(), r.reliability(), r.lifeSection(), calibrating, r.rounding(), r.firmness(), r.materialSection(),
		r.designPoints(), r.checks(), worked, r.provenance(".pdf"), r.listing()} {
		if len(section.Blocks) > 0 {
			document.Sections = append(document.Sections, section)
		}
	}
	return pdf.Write(w, document, options.Letter)
}

// Workbook writes an Excel workbook with a row for every situation. It is a study too, which can be edited and computed again.
func Workbook(ctx context.Context, w io.Writer, result *calibration.Result) error {
	r := newReport(result)
	whatIf, err := r.whatIfSheets(ctx)
	packed, packErr := r.packedSheet()
	if err := cmp.Or(err, packErr); err != nil {
		return err
	}
	sheets := append([]workbook.Sheet{{Name: "Summary", Title: r.title(), Blocks: r.workbookSummary()}}, whatIf[:min(len(whatIf), 1)]...)
	addSection := func(name string, s page.Section) {
		if len(s.Blocks) > 0 {
			sheets = append(sheets, workbook.Sheet{Name: name, Title: s.Title, Blocks: s.Blocks})
		}
	}
	addSection("Years", r.lifeSection())
	addSection("Round values", r.rounding())
	addSection("Firmness", r.firmness())
	addSection("Material", r.materialSection())
	sheets = append(sheets, workbook.Sheet{Name: "Situations", List: r.situationSheet()}, workbook.Sheet{Name: "Design points", List: r.designPointSheet()})
	addSection("Basis", r.basis())
	sheets = append(sheets, studySheets(r.Study.Amended(r.amendments()...), true)...)
	addSection("Checks", r.checks())
	addSection("Provenance", r.provenance(".xlsx"))
	return workbook.Write(ctx, w, r.title(), slices.Concat(sheets, whatIf[min(len(whatIf), 1):], []workbook.Sheet{packed}))
}

// A report is a result with what its parts share.
type report struct {
	*calibration.Result
	// views has the current, the calibrated and the rounded set, or the only list of situations. The last is the outcome.
	views     []view
	outcome   []calibration.Situation
	variables []string
	// namesRules is true if a combination alone does not say what governs.
	namesRules bool
}

type view struct {
	name       string           // "" if there is only one
	set        *calibration.Set // nil for design and analyse
	situations []calibration.Situation
}

func newReport(result *calibration.Result) *report {
	r := &report{Result: result}
	switch {
	case r.Calibrated != nil:
		r.views = []view{{"current", r.Current, r.Current.Situations}, {"calibrated", r.Calibrated, r.Calibrated.Situations}}
		if r.Rounded != nil {
			r.views = append(r.views, view{"rounded", r.Rounded, r.Rounded.Situations})
		}
	case r.Current != nil:
		r.views = []view{{"", r.Current, r.Current.Situations}}
	default:
		r.views = []view{{"", nil, r.Situations}}
	}
	r.outcome = r.views[len(r.views)-1].situations
	r.variables = r.namesIn(func(s *calibration.Situation) calibration.Values { return s.Characteristic })
	if r.has(isExact) {
		r.variables = append(r.variables, "actions")
	}
	r.namesRules = r.hasSeveralRules()
	return r
}

// namesIn returns the names that any family has, in the order of their first appearance.
func (r *report) namesIn(values func(*calibration.Situation) calibration.Values) (names []string) {
	seen := map[string]bool{}
	for _, f := range r.Families {
		for name := range values(&r.outcome[f.First]).All() {
			if !seen[name] {
				names, seen[name] = append(names, name), true
			}
		}
	}
	return names
}

// label tells a view's quantity from the same one of the other view.
func (v view) label(quantity string) string {
	if v.name == "" {
		return quantity
	}
	return quantity + ", " + v.name
}

// series starts the series of the view at a place.
func (r *report) series(place int, unnamed string) page.Series {
	return page.Series{Name: capital(cmp.Or(r.views[place].name, unnamed)), IsOutcome: place == len(r.views)-1, Shade: place}
}

func (r *report) last() view { return r.views[len(r.views)-1] }

// isOnTarget is true if every β is the target, by design.
func (r *report) isOnTarget() bool {
	return r.isDesign() && r.By != "design-value" && r.By != "joint-point"
}

func (r *report) title() string {
	return page.Plain(cmp.Or(r.Study.Title, filepath.Base(r.Study.File)))
}

func (r *report) subtitle() string {
	return map[string]string{"run": "Calibration of partial factors", "check": "Reliability under the current factors",
		"design": "Design to the target reliability", "analyse": "Reliability analysis"}[r.Command]
}

func (r *report) isDesign() bool    { return r.Command == "design" }
func (r *report) hasFamilies() bool { return r.Families[0].Name != "" }
func (r *report) hasTarget() bool   { return !math.IsNaN(r.Target) }

func (r *report) hasOneTarget() bool {
	return !slices.ContainsFunc(r.Families, func(f calibration.Family) bool { return f.Target != r.Target })
}

func (r *report) has(property func(*calibration.Situation) bool) bool {
	for i := range r.outcome {
		if property(&r.outcome[i]) {
			return true
		}
	}
	return false
}

func (r *report) hasZ() bool {
	return r.has(func(s *calibration.Situation) bool { return !math.IsNaN(s.Z) })
}

func hasDesignPoint(s *calibration.Situation) bool { return !math.IsNaN(s.FORMBeta) }

func (r *report) hasRules() bool {
	return r.has(func(s *calibration.Situation) bool { return s.Rule != "" })
}

// zName is the design variable's name, if all families agree on it.
func (r *report) zName() string {
	name := r.Families[0].Part.Design.Variable.Text
	if name == "" || slices.ContainsFunc(r.Families, func(f calibration.Family) bool { return f.Part.Design.Variable.Text != name }) {
		return "z"
	}
	return page.Symbol(name)
}

func count(n int, one, many string) string {
	if n == 1 {
		return "one " + one
	}
	digits := fmt.Sprint(n)
	for i := len(digits) - 3; i > 0 && n > 9999; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits + " " + many
}
