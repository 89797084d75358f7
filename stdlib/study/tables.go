package study

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"hasten/stdlib/tabular"
)

// A View says what a table of results shows.
type View struct {
	Where    Query
	Measures []string // names of Measures
	Errors   bool     // whether each is followed by its Monte Carlo standard error
}

// Tables shows the usual measures, with their errors.
func (r *Results) Tables() []*tabular.Table {
	return []*tabular.Table{r.table(r.rows, View{Measures: append([]string{"mean"}, UsualMeasures...), Errors: true}, "mean_mcse")}
}

// Table has one row for each cell, method and parameter.
func (r *Results) Table(v View) (*tabular.Table, error) {
	rows, err := r.Rows(v.Where)
	if err != nil {
		return nil, err
	}
	return r.table(rows, v, ""), nil
}

// table leaves out one column, if it is named.
func (r *Results) table(rows []Row, v View, omit string) *tabular.Table {
	t := &tabular.Table{Title: r.title(), Columns: []string{"method", "parameter", "truth", "used", "failed"}, Notes: r.notes(rows)}
	for i := range rows {
		row := &rows[i]
		t.Add(append(row.Point.labels(), row.Method, row.Parameter, OrNil(row.Truth), row.N, row.Failed)...)
	}
	for _, name := range v.Measures {
		m := Measures[slices.IndexFunc(Measures, func(m Measure) bool { return m.Name == name })]
		errors := v.Errors && name+"_mcse" != omit
		if t.Columns = append(t.Columns, name); errors {
			t.Columns = append(t.Columns, name+"_mcse")
		}
		for i := range rows {
			value, mcse := rows[i].Measure(m)
			if t.Rows[i] = append(t.Rows[i], OrNil(value)); errors {
				t.Rows[i] = append(t.Rows[i], OrNil(mcse))
			}
		}
	}
	if r.Partial() { // CSV has no title, so the mark is a column too
		t.Columns = append(t.Columns, "partial")
		for i := range t.Rows {
			t.Rows[i] = append(t.Rows[i], true)
		}
	}
	t.Columns = r.withKeys(t.Columns)
	return t
}

func (p Point) labels() []any {
	labels := make([]any, len(p))
	for i, v := range p {
		labels[i] = v.Label
	}
	return labels
}

// withKeys puts the grid's keys before other columns. A key that has the name of one, such as truth, becomes cell_truth.
func (r *Results) withKeys(columns []string) []string {
	keys := slices.Clone(r.Keys)
	for i, key := range keys {
		if slices.Contains(columns, key) {
			keys[i] = "cell_" + key
		}
	}
	return append(keys, columns...)
}

// Pivot lays measures out as papers do. Rows and columns name grid keys, method
// and parameter; by default methods go across and all else goes down.
func (r *Results) Pivot(v View, layout tabular.Layout) (*tabular.Table, error) {
	t, err := r.Table(v)
	if err != nil {
		return nil, err
	}
	keys, measures := t.Columns[:len(r.Keys)+2], t.Columns[len(r.Keys)+5:len(t.Columns)-oneIf(r.Partial())]
	layout.Rows, layout.Columns = r.columnsOf(layout.Rows, keys), r.columnsOf(layout.Columns, keys)
	if layout.Columns == nil && !slices.Contains(layout.Rows, "method") {
		layout.Columns = []string{"method"}
	}
	if layout.Rows == nil {
		layout.Rows = slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return slices.Contains(layout.Columns, key) })
	}
	if r.Partial() {
		layout.Rows = append(layout.Rows, "partial")
	}
	layout.Values = measures
	pivot, err := t.Pivot(layout)
	if err != nil {
		return nil, err
	}
	dropEmptyColumns(pivot)
	return pivot, nil
}

// columnsOf translates grid keys into the names of their columns.
func (r *Results) columnsOf(names, columns []string) []string {
	names = slices.Clone(names)
	for i, name := range names {
		if at := slices.Index(r.Keys, name); at >= 0 {
			names[i] = columns[at]
		}
	}
	return names
}

// dropEmptyColumns removes, for one, the coverage of a method that gives no intervals.
func dropEmptyColumns(t *tabular.Table) {
	for j := len(t.Columns) - 1; j >= 0; j-- {
		if slices.ContainsFunc(t.Rows, func(row []any) bool { return row[j] != nil }) {
			continue
		}
		t.Columns = slices.Delete(t.Columns, j, j+1)
		if t.Groups != nil {
			t.Groups = slices.Delete(t.Groups, j, j+1)
		}
		for i := range t.Rows {
			t.Rows[i] = slices.Delete(t.Rows[i], j, j+1)
		}
	}
}

func (r *Results) title() string {
	size := counted(r.Total, "replication")
	if len(r.cells) > 1 {
		size += " in " + counted(len(r.cells), "cell")
		if reps := r.cells[0].Reps; !slices.ContainsFunc(r.cells, func(c *outcome) bool { return c.Reps != reps }) {
			size = counted(reps, "replication") + " in each of " + counted(len(r.cells), "cell")
		}
	}
	if r.Partial() {
		return fmt.Sprintf("Simulation study, partial: interrupted after %d of %s, seed %d", r.Done, counted(r.Total, "replication"), r.Seed)
	}
	return fmt.Sprintf("Simulation study: %s, seed %d", size, r.Seed)
}

// mostNotes bounds each kind of note under a table.
const mostNotes = 8

func (r *Results) notes(rows []Row) []string {
	shown := map[string]bool{}
	for i := range rows {
		shown[rows[i].Point.identity()] = true
	}
	cells := slices.DeleteFunc(slices.Clone(r.cells), func(c *outcome) bool { return !shown[c.Point.identity()] })
	return slices.Concat(redrawNotes(cells), intervalNotes(rows), issueNotes(cells))
}

func redrawNotes(cells []*outcome) []string {
	var done, redraws, redrawn int
	most := cells[0]
	for _, c := range cells {
		done, redraws, redrawn = done+c.done, redraws+c.redraws, redrawn+c.redrawn
		if c.redraws > most.redraws {
			most = c
		}
	}
	if redraws == 0 {
		return nil
	}
	note := fmt.Sprintf("Redrawn: %s, in %d of %s", counted(redraws, "sample"), redrawn, counted(done, "replication"))
	if len(cells) > 1 {
		note += fmt.Sprintf("; most, %d, at %s", most.redraws, most.Point)
	}
	return []string{note + "."}
}

// intervalNotes says, for each method and parameter, how many estimates came without an interval where others had one.
func intervalNotes(rows []Row) (notes []string) {
	var names []string
	lacking, having := map[string]int{}, map[string]int{}
	for i := range rows {
		row := &rows[i]
		name := row.Parameter + " by " + row.Method
		if _, seen := having[name]; !seen {
			names = append(names, name)
		}
		lacking[name] += row.N - row.Intervals
		having[name] += row.Intervals
	}
	for _, name := range names {
		if lacking[name] > 0 && having[name] > 0 {
			notes = append(notes, fmt.Sprintf("%d of %s", lacking[name], name))
		}
	}
	if notes == nil {
		return nil
	}
	return []string{"Estimates without an interval, which length and coverage leave out: " + strings.Join(notes, ", ") + "."}
}

// A Problem is an Issue with its place in a study.
type Problem struct {
	Issue
	Point  Point
	Method string
}

func problemsOf(cells []*outcome) (problems []Problem) {
	for _, c := range cells {
		for _, issue := range c.issues {
			problems = append(problems, Problem{issue, c.Point, methodName(c.series.Methods, issue.method)})
		}
	}
	return problems
}

// issueNotes shows the commonest failures, then the commonest warnings, each summed over the cells.
func issueNotes(cells []*outcome) (notes []string) {
	var groups []Problem
	for _, p := range problemsOf(cells) {
		if i := slices.IndexFunc(groups, func(g Problem) bool {
			return g.Warning == p.Warning && g.Method == p.Method && g.pattern == p.pattern
		}); i >= 0 {
			groups[i].Count += p.Count
		} else {
			groups = append(groups, p)
		}
	}
	if groups == nil {
		return nil
	}
	slices.SortStableFunc(groups, func(a, b Problem) int {
		return cmp.Or(oneIf(a.Warning)-oneIf(b.Warning), b.Count-a.Count)
	})
	for _, g := range groups[:min(len(groups), mostNotes)] {
		notes = append(notes, g.Line(g.Method, g.Point.String()))
	}
	if len(groups) > mostNotes {
		notes = append(notes, fmt.Sprintf("results:failures() lists these and %d more.", len(groups)-mostNotes))
	}
	return append(notes, "To look into one in the REPL: "+groups[0].Replay())
}

// Replay is the Lua call that repeats the problem's first replication.
func (p *Problem) Replay() string {
	fields := fmt.Sprintf("rep = %d", p.First)
	if len(p.Point) > 0 {
		fields += ", " + p.Point.Lua()
	}
	return "results:replay{" + fields + "}"
}

// Failures lists the groups of failures and warnings in each cell.
func (r *Results) Failures() *tabular.Table {
	t := &tabular.Table{Title: "Failures and warnings", Columns: r.withKeys([]string{"method", "kind", "count", "rep", "message"})}
	for _, p := range problemsOf(r.cells) {
		t.Add(append(p.Point.labels(), p.Method, p.kind(), p.Count, p.First, p.Message)...)
	}
	return t
}
