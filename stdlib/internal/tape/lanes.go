package tape

import (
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
	parameters    []input
	before, after vectors
	segments      []vectors
	totals        []int
	outputs       []vec.Operand
}

// CompileLanes makes the program.
func CompileLanes(source Source) *Lanes {
	c := lower(source, noSegment)
	l := newLayout(c)
	p := &Lanes{layout: l, binding: l.binding(), kept: make([][]int, c.segments)}
	for i, segment := range p.binding.segments { // from here on a column is one number, the current row's
		for _, v := range segment.kept {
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
			if isBefore(arg) && !isBefore(v) {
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
		p.segments = append(p.segments, compile(func(v *value) bool { return v.over() == i && v.moving }))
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
		for i, steps := range p.segments {
			kept := p.binding.segments[i].kept
			for rows := m.rows[i]; len(rows) > 0; rows = rows[len(kept):] {
				for j, v := range kept {
					memory[v.id] = rows[j]
				}
				steps.run(memory, m.scratch, lanes)
			}
		}
		p.after.run(memory, m.scratch, lanes)
		for k, output := range p.outputs {
			read(outputs[k][from:from+lanes], memory, output)
		}
	}
}
