package assess

import (
	"context"
	"fmt"
	"slices"
)

// FavourableExtreme returns a variable that has been taken at its extreme over some time although that extreme makes
// the structure, or one of its members, safer. β is then too high. It returns −1 if there is none.
func (a *Assessment) FavourableExtreme() int {
	for i := range a.Case.Family().Variables {
		if a.isFavourable(i) {
			return i
		}
	}
	return -1
}

func (a *Assessment) isFavourable(i int) bool {
	const least = 1e-3 // importance, below which no extreme moves β by more than about 0.005
	v := &a.Case.Family().Variables[i]
	helps := func(importance []float64) bool {
		return v.IsAtExtreme() && importance != nil && v.Sign()*importance[i] > least
	}
	if a.System == nil {
		return helps(a.Importance)
	}
	return slices.ContainsFunc(a.System.Members, func(m Member) bool { return helps(m.Importance) })
}

// unfavourable refuses a combination of Turkstra's in which an action helps. The rule takes each action at an extreme,
// which is on the unsafe side for one that relieves the structure.
type unfavourable struct{ route }

func (r unfavourable) assess(ctx context.Context, c Case) (Assessment, error) {
	a, err := r.route.assess(ctx, c)
	if err != nil {
		return a, err
	}
	a.Case = c
	f := c.Family()
	if k := slices.IndexFunc(f.Actions, a.isFavourable); k >= 0 {
		v := &f.Variables[f.Actions[k]]
		return Assessment{}, fmt.Errorf("the action %s is favourable, and Turkstra's rule would take it at its %s; "+
			"use combination: exact, give it the other extreme, or leave it out, which is on the safe side if it can "+
			"be absent", v.Name.Text, v.ExtremeInWords())
	}
	return a, nil
}
