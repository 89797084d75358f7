package statplot

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"hasten/stdlib/dist"
	"hasten/stdlib/likelihood"
	"hasten/stdlib/plot"
)

// mostOverlaid is the most levels whose bands can be told apart in one panel.
const mostOverlaid = 6

// overTime draws a function of time for each level. A probability plot of
// several causes also has a panel for each, since only there is a line straight.
func (v *view) overTime(kind Kind) (panels []plot.Panel, err error) {
	causes, apart := []int{v.Cause}, len(v.levels) > mostOverlaid && v.Band
	if kind == Probability && v.Cause == likelihood.AllCauses && len(v.Model.Causes) > 1 && !apart {
		for cause := range v.Model.Causes {
			causes = append(causes, cause)
		}
	}
	for _, cause := range causes {
		units, err := v.units(cause, kind != PDF && kind != Hazard)
		if err != nil {
			return nil, err
		}
		empty, grid := v.timePanel(kind, units)
		empty.Title = v.causeTitle(cause)
		if len(causes) > 1 {
			empty.Title = cmp.Or(empty.Title, "all causes")
		}
		for _, group := range grouped(empty, units, apart) {
			if err := v.addUnits(&group.Panel, kind, group.units, grid); err != nil {
				return nil, err
			}
			panels = append(panels, group.Panel)
		}
	}
	alignY(panels)
	return panels, nil
}

// A group is a panel with the units that it is to show.
type group struct {
	plot.Panel
	units []unit
}

// grouped puts units in one panel, or each in its own, named by the title.
func grouped(empty plot.Panel, units []unit, apart bool) []group {
	if !apart {
		return []group{{empty, units}}
	}
	groups := make([]group, len(units))
	for i, u := range units {
		groups[i].Panel = empty
		groups[i].Title = strings.TrimPrefix(empty.Title+", "+u.label, ", ")
		u.label = ""
		groups[i].units = []unit{u}
	}
	return groups
}

func (v *view) addUnits(p *plot.Panel, kind Kind, units []unit, grid []float64) error {
	for k, u := range units {
		fitted, observed := plot.Layer{Label: u.label, Series: k + 1}, plot.Layer{Label: u.label, Series: k + 1}
		if u.label == "" {
			fitted.Label, observed = "fitted", plot.Layer{Label: "data"}
		}
		if u.rows == nil {
			fitted.Dash = plot.Dashed
		}
		if err := v.addFitted(p, kind, u, grid, fitted); err != nil {
			return err
		}
		u.addEmpirical(p, kind, observed)
	}
	kind.tamePoles(p)
	markSteps(p, breaksOf(units))
	return nil
}

func breaksOf(units []unit) (breaks []float64) {
	for _, u := range units {
		breaks = append(breaks, u.life.Law.Breaks...)
	}
	return breaks
}

// timePanel returns empty axes for some units, and the times at which to compute their curves.
func (v *view) timePanel(kind Kind, units []unit) (plot.Panel, []float64) {
	if kind == Probability {
		return v.paperPanel(units)
	}
	p := plot.Panel{X: plot.Axis{Label: "Time", Scale: v.scale(plot.Linear)}, Y: kind.axis()}
	return p, v.grid(p.X.Scale, append(v.times(), 0), breaksOf(units))
}

// paperPanel spans the data, and reaches out to where each line without points
// comes into view. The lines run on to the edges.
func (v *view) paperPanel(units []unit) (plot.Panel, []float64) {
	paper, time := v.paper(units[0].cause)
	time = v.scale(time)
	var fractions []float64
	for _, u := range units {
		if u.empirical != nil {
			fractions = append(fractions, positions(u.empirical, u.entered, plot.Layer{}).Y...)
		}
	}
	if len(fractions) < 2 {
		fractions = append(fractions, 0.01, 0.9)
	}
	least, most := extent(paper, fractions)
	first, last := extent(time, v.times())
	p := plot.Panel{X: plot.Axis{Label: "Time", Scale: time, Include: []float64{first, last}}, Y: paperAxis(paper)}
	p.Y.Include = []float64{least, most}
	for _, u := range units {
		switch middle := paper.Value((paper.Position(least) + paper.Position(most)) / 2); {
		case u.rows == nil:
			p.X.Include = append(p.X.Include, u.life.Quantiles([]float64{least, most})...)
		case u.empirical == nil || u.empirical.At(u.empirical.End) == 1:
			p.X.Include = append(p.X.Include, u.life.Quantiles([]float64{middle})...)
		}
	}
	first, last = extent(time, p.X.Include)
	beyond := (time.Position(last) - time.Position(first)) / 10
	if beyond == 0 {
		beyond = 1
	}
	return p, v.grid(time, []float64{time.Value(time.Position(first) - beyond), time.Value(time.Position(last) + beyond)}, breaksOf(units))
}

func (v *view) addFitted(p *plot.Panel, kind Kind, u unit, grid []float64, style plot.Layer) (err error) {
	style.X, style.Curve, style.Guide = grid, true, kind == Probability
	line := style
	line.Kind, line.Y = plot.Line, kind.of(u.life, grid)
	if v.Band {
		band := style
		band.Kind, band.Guide = plot.Band, kind != Survival && kind != CDF
		if band.Lower, band.Upper, err = v.bandOverTime(kind, u, grid); err != nil {
			return err
		}
		if band.Guide && !line.Guide && finite(line.Y[0]) { // a band with no bound may double the axis, and no more
			_, top := extent(plot.Linear, line.Y)
			_, bandTop := extent(plot.Linear, band.Upper)
			p.Y.Include = append(slices.Clip(p.Y.Include), min(bandTop, 2*top))
		}
		p.Add(band)
	}
	p.Add(line)
	return nil
}

// bandOverTime is normal on the family's probability paper, or for a density or hazard on the log scale.
func (v *view) bandOverTime(kind Kind, u unit, grid []float64) (lower, upper []float64, err error) {
	if kind == PDF || kind == Hazard {
		return v.limits(v.quantity(u, func(d *dist.Distribution) []float64 { return kind.of(d, grid) }), plot.Log)
	}
	paper, _ := v.paper(u.cause)
	failed := v.quantity(u, func(d *dist.Distribution) []float64 {
		return mapped(CDF.of(d, grid), func(f float64) float64 {
			if f > 1-1e-9 { // too few digits are left for a difference
				return math.NaN()
			}
			return f
		})
	})
	if lower, upper, err = v.limits(failed, paper); kind == CDF || kind == Probability {
		return lower, upper, err
	}
	value := func(f float64) float64 { return kind.ofSurvival(1 - f) }
	if kind == Survival {
		lower, upper = upper, lower
	}
	return mapped(lower, value), mapped(upper, value), err
}

func (u unit) addEmpirical(p *plot.Panel, kind Kind, style plot.Layer) {
	switch {
	case u.empirical == nil:
	case kind == Probability:
		if points := positions(u.empirical, u.entered, style); points.X != nil {
			p.Add(points)
		}
	default:
		style.Fine = true
		steps := staircase(u.empirical, func(s float64) float64 { return kind.ofSurvival(u.entered * s) }, style)
		if u.entered < 1 { // nothing is known before the first entry
			steps.X, steps.Y = slices.Delete(steps.X, 0, 1), slices.Delete(steps.Y, 0, 1)
		}
		p.Add(steps)
	}
}
