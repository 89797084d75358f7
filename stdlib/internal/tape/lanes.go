package tape

import (
	"math"
	"slices"

	"hasten/stdlib/internal/vec"
)

// Lanes is a program for the same formulas as Totals that takes many parameter points
// at once. With short data it is several times faster a point, because no lane is
// padding and no step waits for the one before.
type Lanes struct {
	layout        *layout
	binding       binding
	kept          [][]int // by segment: the registers that binding leaves the columns in
	keptLevels    [][]int // by segment: which of those follow from the levels alone
	parameters    []input
	before, after vectors
	levels        []vectors // by segment: the steps that need repeating only where a level changes
	segments      []vectors // the other steps
	totals        []int
	outputs       []vec.Operand
}

// CompileLanes makes the program.
func CompileLanes(source Source) *Lanes {
	c := lower(source, noSegment)
	l := newLayout(c)
	p := &Lanes{layout: l, binding: l.binding(), kept: make([][]int, c.segments), keptLevels: make([][]int, c.segments)}
	ofLevels := c.ofLevels(source)
	for i, segment := range p.binding.segments { // from here on a column is one number, the current row's
		for j, v := range segment.kept {
			if ofLevels[v.id] {
				p.keptLevels[i] = append(p.keptLevels[i], j)
			}
			p.kept[i] = append(p.kept[i], l.register[v.id])
			l.register[v.id] = 0
		}
	}
	isBefore := func(v *value) bool { return v.pace() == oncePerPoint && !v.deferred }
	for _, v := range c.values {
		if v.op == opParameter || v.op == vec.Dot && v.moving || v.moving && slices.Contains(c.outputs, v) {
			l.reserve(v)
		}
		for _, arg := range v.args {
			if isBefore(arg) && !isBefore(v) || arg.moving && ofLevels[arg.id] && !ofLevels[v.id] {
				l.reserve(arg)
			}
		}
	}
	compile := func(test func(*value) bool) vectors {
		run := c.where(test)
		l.assign(run)
		return l.vectors(run)
	}
	p.parameters, p.before = l.inputs(opParameter, noSegment), compile(isBefore)
	for i := range c.segments {
		p.levels = append(p.levels, compile(func(v *value) bool { return v.over() == i && v.moving && ofLevels[v.id] }))
		p.segments = append(p.segments, compile(func(v *value) bool { return v.over() == i && v.moving && !ofLevels[v.id] }))
	}
	p.after = compile(func(v *value) bool { return v.deferred && v.op != vec.Dot })
	for _, v := range c.where(func(v *value) bool { return v.deferred && v.op == vec.Dot }) {
		p.totals = append(p.totals, l.register[v.id])
	}
	for _, v := range c.outputs {
		p.outputs = append(p.outputs, l.operand(v))
	}
	return p
}

// ofLevels marks, by id, the values on rows that read no columns but the source's Levels.
func (c *code) ofLevels(source Source) []bool {
	marked := make([]bool, len(c.values))
	for _, v := range c.values {
		if v.op == opColumn {
			marked[v.id] = slices.ContainsFunc(source.Levels, source.Columns[v.index].Same)
		} else if v.perRow() && !v.isInput() {
			marked[v.id] = !slices.ContainsFunc(v.args, func(arg *value) bool { return arg.perRow() && !marked[arg.id] })
		}
	}
	return marked
}

// LanesMachine runs a Lanes program on one goroutine.
type LanesMachine struct {
	program         *Lanes
	memory, scratch []float64
	rows            [][]float64 // by segment: the kept columns, row after row
}

// Machine makes a machine, to which data must be bound if the formulas have sums over rows.
func (p *Lanes) Machine() *LanesMachine {
	return &LanesMachine{program: p, memory: p.layout.memory(), scratch: p.layout.code.scratch(), rows: make([][]float64, len(p.kept))}
}

// Bind sets the data, one Rows for each segment. It keeps no reference to them.
func (m *LanesMachine) Bind(data []Rows) {
	for i := range m.rows {
		m.rows[i] = m.rows[i][:0]
	}
	m.program.binding.run(m.memory, m.scratch, data, func(segment, n int) {
		for row := range n {
			for _, at := range m.program.kept[segment] {
				m.rows[segment] = append(m.rows[segment], m.memory[at+row])
			}
		}
	})
}

// Eval computes outputs[k][i] from the parameters[j][i], for each i below n.
// Unlike in Totals, a zero weight does not hide an Inf or NaN in its row.
func (m *LanesMachine) Eval(n int, parameters, outputs [][]float64) {
	p, memory := m.program, m.memory
	for from := 0; from < n; from += vec.Block {
		lanes := min(n-from, vec.Block)
		for _, parameter := range p.parameters {
			write(memory, parameter.at, parameters[parameter.index][from:from+lanes])
		}
		for _, at := range p.totals {
			clear(memory[at : at+roundUp(lanes)])
		}
		p.before.run(memory, m.scratch, lanes)
		for i := range p.segments {
			m.runRows(i, lanes)
		}
		p.after.run(memory, m.scratch, lanes)
		for k, output := range p.outputs {
			read(outputs[k][from:from+lanes], memory, output)
		}
	}
}

func (m *LanesMachine) runRows(segment, lanes int) {
	p, memory := m.program, m.memory
	kept := p.binding.segments[segment].kept
	for rows, stale := m.rows[segment], true; len(rows) > 0; rows, stale = rows[len(kept):], false {
		for _, j := range p.keptLevels[segment] {
			stale = stale || math.Float64bits(memory[kept[j].id]) != math.Float64bits(rows[j])
		}
		for j, v := range kept {
			memory[v.id] = rows[j]
		}
		if stale {
			p.levels[segment].run(memory, m.scratch, lanes)
		}
		p.segments[segment].run(memory, m.scratch, lanes)
	}
}
