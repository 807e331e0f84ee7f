package reference

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/codecalibration/calibrate/calibration"
	"github.com/codecalibration/calibrate/calibration/study"
)

var (
	studies  = flag.Int("studies", 0, "how many studies to compare; 0 takes the quick ones among the first 64")
	first    = flag.Int("first", 0, "the number of the first study, which is its seed")
	patience = flag.Duration("patience", 0, "leave out, and count, the studies that take the engine longer than this")
)

func TestStudies(t *testing.T) {
	var lock sync.Mutex
	ends := map[string]int{}
	count := cmp.Or(*studies, 64)
	if testing.Short() {
		count = 6
	}
	t.Cleanup(func() {
		for _, end := range slices.Sorted(maps.Keys(ends)) {
			t.Logf("%5d %s", ends[end], end)
		}
		if count > 50 && 3*ends[agrees] < count {
			t.Errorf("only %d of %d studies were compared and agree", ends[agrees], count)
		}
	})
	for seed := *first; seed < *first+count; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			d := generate(seed)
			c := comparison{T: t, text: d.yaml(), sized: d.yaml(), command: commandFor(d)}
			if *studies == 0 && c.isSlow() {
				t.Skip("needs -studies")
			}
			end := c.compare()
			if t.Failed() {
				end = "differ"
			}
			if t.Failed() || *studies == 1 {
				t.Logf("%s by %s:\n%s", c.name, c.method, c.text)
			}
			lock.Lock()
			defer lock.Unlock()
			ends[end]++
		})
	}
}

// generate mixes two to four features, and tunes the strength until β is near 2.
func generate(seed int) *draft {
	d := newDraft(rand.New(rand.NewPCG(uint64(seed), 0)))
	wanted := 2 + d.random.IntN(3)
	var chosen []int
	for _, i := range d.random.Perm(len(features)) {
		isRival := func(j int) bool { return features[i].group != "" && features[j].group == features[i].group }
		if len(chosen) < wanted && !slices.ContainsFunc(chosen, isRival) {
			chosen = append(chosen, i)
		}
	}
	slices.Sort(chosen)
	for _, i := range chosen {
		d.features = append(d.features, features[i].name)
		features[i].add(d)
	}

	s := structuresOf(parse(d.yaml()))[0]
	if s.size() == nil {
		return d
	}
	const lives, pf = 600, 0.025
	isSafeEnough := func(level float64) bool {
		s.set("level", level)
		return s.simulate(lives).failure.probability() < pf
	}
	d.level = bisect(isSafeEnough, 3, 0.3, 8)
	return d
}

// A command is a computation with a method.
type command struct {
	name, method string
	compute      func(context.Context, *study.Study, calibration.Options) (*calibration.Result, error)
}

// FORM is quick, and its default check brings the integral with it.
var (
	byFORM = []command{
		{"check", "form", calibration.Check},
		{"check", "form", calibration.Check},
		{"run", "form", calibration.Run},
		{"design", "form", calibration.Design},
	}
	byOthers = []command{
		{"check", "integral", calibration.Check},
		{"check", "integral", calibration.Check},
		{"check", "integral", calibration.Check},
		{"check", "integral", calibration.Check},
		{"run", "integral", calibration.Run},
		{"design", "integral", calibration.Design},
		{"check", "sorm", calibration.Check},
		{"analyse", "mc", calibration.Analyse},
		{"analyse", "lhs", calibration.Analyse},
		{"analyse", "is", calibration.Analyse},
		{"analyse", "line", calibration.Analyse},
		{"analyse", "directional", calibration.Analyse},
		{"analyse", "subset", calibration.Analyse},
	}
)

// commandFor takes FORM for half of the studies, and for most of those with time, which take the others seconds.
func commandFor(d *draft) command {
	share := 0.5
	if d.time != nil {
		share = 0.85
	}
	if d.random.Float64() < share {
		return oneOf(d, byFORM...)
	}
	return oneOf(d, byOthers...)
}

type comparison struct {
	*testing.T
	command
	// text is the study that the command takes, and sized is that with its design.
	text, sized string
}

const agrees = "agree"

var (
	followedInTime = regexp.MustCompile(`time:`)
	rough          = regexp.MustCompile(`if\(abs|min\(|max\(|present:|date:`)
)

// isSlow is true for the kinds of study that can take the engine many seconds.
func (c *comparison) isSlow() bool {
	if followedInTime.MatchString(c.text) {
		return c.method != "form" || rough.MatchString(c.text)
	}
	return c.method == "integral" && (c.name != "check" || rough.MatchString(c.text))
}

// compare returns how the study ended.
func (c *comparison) compare() string {
	structures := structuresOf(parse(c.text))
	options := calibration.Options{Method: c.method, Workers: 1}
	if c.name == "analyse" {
		options.COV, options.Samples = 0.02, 400_000
		c.text = asBuilt(c.text, structures[0].size())
		structures = structuresOf(parse(c.text))
	}
	ctx := c.Context()
	if *patience > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, *patience)
		defer cancel()
	}
	result, err := c.compute(ctx, parse(c.text), options)
	if err != nil && ctx.Err() != nil {
		return "left out as too slow"
	}
	if err != nil {
		return c.refusal(err)
	}
	if warns(result, "favourable-extreme") {
		if !structuresOf(parse(c.sized))[0].hasFavourableExtreme() {
			c.Error("an extreme that does harm is called favourable")
		}
		return "warned of: favourable-extreme"
	}

	situations := result.Situations
	for _, set := range []*calibration.Set{result.Current, result.Calibrated} {
		if set != nil {
			situations = set.Situations
			for _, s := range structures {
				s.takeFactors(maps.Collect(set.Factors.All()))
			}
		}
	}
	for i, s := range structures {
		c.compareSizes(s, &situations[i])
		c.compareProbabilities(s, c.figuresOf(s, result, &situations[i]))
	}
	return agrees
}

// compareSizes leaves the structure with the sizes that the engine took. Those of a design are checked by their β.
func (c *comparison) compareSizes(s *structure, got *calibration.Situation) {
	if c.name == "analyse" {
		return
	}
	for name, want := range s.size() {
		own := firstOf(got.Sizes.Number(name), got.Z)
		tolerance := 1e-6
		if s.Design.Variables != nil { // the cost is flat around its minimum
			tolerance = 2e-3
		}
		if strings.Contains(c.text, "censored:") { // the literal fractile is from a table
			tolerance = max(tolerance, 1e-4)
		}
		if c.name == "design" && name == "z" {
			s.set(name, own)
		} else if !(math.Abs(own/want-1) < tolerance) {
			c.Errorf("%s is %v, but literally %v", name, own, want)
		}
	}
}
