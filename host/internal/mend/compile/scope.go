package compile

import (
	"slices"

	lua "github.com/yuin/gopher-lua"
)

const (
	maxLocals   = 200
	maxUpvalues = 255
)

type local struct {
	info           *lua.DbgLocalInfo
	used, captured bool
}

type place int

const (
	inGlobals place = iota
	inRegister
	inUpvalue
)

// A variable says where a name's value is kept.
type variable struct {
	place place
	index int
}

type upvalue struct {
	name     string
	from     variable // in the enclosing function
	declared bool     // a top-level local of an interactive chunk
}

type block struct {
	parent *block
	base   int // the number of locals active outside it
	loop   bool
	breaks []int
	labels []mark
	gotos  []mark // whose label has not been seen yet
}

// A mark is a label or a goto.
type mark struct {
	name             string
	at, line, locals int
}

// declare names the registers after the active locals.
func (f *function) declare(names ...string) {
	for _, name := range names {
		info := &lua.DbgLocalInfo{Name: name, StartPc: f.here() - 1}
		f.proto.DbgLocals = append(f.proto.DbgLocals, info)
		f.locals = append(f.locals, &local{info: info})
	}
	if len(f.locals) > maxLocals {
		f.fail("a function can have at most %d local variables; keep some in a table", maxLocals)
	}
	f.reserve(len(f.locals) - f.free)
}

func (f *function) endLocals(base int) {
	for _, l := range f.locals[base:] {
		l.info.EndPc = f.here()
	}
	f.locals, f.free = f.locals[:base], base
}

func (f *function) resolve(name string) variable {
	for i, l := range slices.Backward(f.locals) {
		if l.info.Name == name {
			l.used = true
			return variable{inRegister, i}
		}
	}
	for i, u := range slices.Backward(f.upvalues) {
		if u.name == name {
			return variable{inUpvalue, i}
		}
	}
	if f.known != nil && f.known(name) {
		return f.addUpvalue(upvalue{name: name})
	}
	if f.parent == nil {
		return variable{}
	}
	from := f.parent.resolve(name)
	if from.place == inGlobals {
		return from
	}
	if from.place == inRegister {
		f.parent.locals[from.index].captured = true
	}
	return f.addUpvalue(upvalue{name: name, from: from})
}

func (f *function) addUpvalue(u upvalue) variable {
	if len(f.upvalues) == maxUpvalues {
		f.fail("a function can use at most %d outer variables; keep some in a table", maxUpvalues)
	}
	f.upvalues = append(f.upvalues, u)
	return variable{inUpvalue, len(f.upvalues) - 1}
}

func (f *function) enter(loop bool) {
	f.block = &block{parent: f.block, base: len(f.locals), loop: loop}
}

// closeCaptured gives closures their own copies of the block's locals.
func (f *function) closeCaptured() {
	if slices.ContainsFunc(f.locals[f.block.base:], func(l *local) bool { return l.captured }) {
		f.emit(lua.OP_CLOSE, f.block.base, 0, 0)
	}
}

func (f *function) leave() {
	f.closeCaptured()
	b := f.block
	f.endLocals(b.base)
	f.aim(f.here(), b.breaks...)
	f.block = b.parent
	for _, g := range b.gotos {
		g.locals = b.base
		f.seekLabel(g)
	}
}

func (f *function) breakLoop() {
	for b := f.block; b != nil; b = b.parent {
		if b.loop {
			f.emit(lua.OP_CLOSE, b.base, 0, 0)
			b.breaks = append(b.breaks, f.jump())
			return
		}
	}
	f.fail("no loop to break")
}

func (f *function) goTo(name string) {
	f.emit(lua.OP_CLOSE, 0, 0, 0)
	f.seekLabel(mark{name: name, at: f.jump(), line: f.line, locals: len(f.locals)})
}

func (f *function) seekLabel(g mark) {
	if i := slices.IndexFunc(f.block.labels, func(l mark) bool { return l.name == g.name }); i >= 0 {
		f.connect(g, f.block.labels[i])
		return
	}
	f.block.gotos = append(f.block.gotos, g)
}

// label defines a label. One that ends its block is outside the scope of the block's locals.
func (f *function) label(name string, last bool) {
	if slices.ContainsFunc(f.block.labels, func(l mark) bool { return l.name == name }) {
		f.fail("label '%s' is already defined", name)
	}
	l := mark{name: name, at: f.here(), locals: len(f.locals)}
	if last {
		l.locals = f.block.base
	}
	f.block.labels = append(f.block.labels, l)
	waiting := f.block.gotos
	f.block.gotos = nil
	for _, g := range waiting {
		f.seekLabel(g)
	}
}

// connect completes a goto: its jump, and the closing of locals before it.
func (f *function) connect(g, label mark) {
	if g.locals < label.locals {
		f.line = g.line
		f.fail("goto %s jumps into the scope of local '%s'", g.name, f.locals[g.locals].info.Name)
	}
	f.proto.Code[g.at-1] |= uint32(label.locals) << 18
	f.aim(label.at, g.at)
}
