package estimate

import (
	"fmt"
	"strings"
)

// MethodInWords says how the parameters were estimated, as it would follow "The distribution is lognormal, ".
func (e *Estimate) MethodInWords() string {
	text := e.fitInWords()
	if e.IsFloored {
		text += fmt.Sprintf(", with its c.o.v. raised to the floor of %g", e.options.MinCOV)
	}
	return text
}

func (e *Estimate) fitInWords() string {
	known := e.options.knowledgeInWords()
	switch {
	case known != "" && e.IsCensored():
		return "fitted by maximum likelihood " + known
	case known != "":
		return known
	case e.Method == ByTail && e.options.IsLoad:
		return "fitted to the highest " + percent(e.options.Share)
	case e.Method == ByTail:
		return "fitted to the lowest " + percent(e.options.Share)
	case e.Method == ByLikelihood:
		return "fitted by maximum likelihood"
	case e.law.IsGEV():
		return "fitted by L-moments"
	case e.Law == "lognormal":
		return "fitted by the moments of the logarithms"
	}
	return "fitted by moments"
}

// knowledgeInWords returns "" if nothing is known apart from the sample.
func (o Options) knowledgeInWords() string {
	var known []string
	k := o.Known
	if o.IsCOVPending {
		known = append(known, "a known c.o.v.")
	} else if k.COV > 0 {
		known = append(known, fmt.Sprintf("a known c.o.v. of %g", k.COV))
	}
	if k.N > 0 {
		known = append(known, fmt.Sprintf("a prior mean of %g that is worth %g tests", k.Mean, k.N))
	}
	if k.PriorCOV > 0 {
		known = append(known, fmt.Sprintf("a prior c.o.v. of %g with %g degrees of freedom", k.PriorCOV, k.DOF))
	}
	if known == nil {
		return ""
	}
	return "with " + strings.Join(known, " and ")
}

// percent writes a share with a space at which no line may break.
func percent(share float64) string { return fmt.Sprintf("%.4g\u00a0%%", 100*share) }
