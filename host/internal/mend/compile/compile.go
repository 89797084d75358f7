// Package compile turns gopher-lua's syntax trees into code for its virtual
// machine. It is not offered as a Go API.
//
// It stands in for lua.Compile, which gives wrong answers for ordinary programs:
// multiple assignment, "and" and "or" into a local, list literals, break and goto
// past a captured local, and more (host/testdata/lua51/language.lua has them). Some
// faults lie in its last pass over the finished code, out of reach of a rewritten tree.
//
// Registers form a stack: the active locals, then temporaries. The machine
// clears every register above a call or "...", so those are always built on top.
package compile

import (
	"fmt"

	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"
)

// An Error is a program that parses but cannot be compiled.
type Error struct {
	Line    int
	Message string
}

func (e *Error) Error() string { return fmt.Sprintf("%d: %s", e.Line, e.Message) }

// An Outer is an upvalue of a chunk compiled by Interactive.
type Outer struct {
	Name     string
	Declared bool // by this chunk, and not an earlier one
}

// Chunk compiles a file or string.
func Chunk(name string, body []ast.Stmt) (*lua.FunctionProto, error) {
	f := newFunction(name, nil)
	return f.proto, f.chunk(body)
}

// Interactive compiles a chunk whose top-level locals outlive it. They, and the
// earlier ones for which known is true, become its upvalues.
func Interactive(name string, body []ast.Stmt, known func(name string) bool) (*lua.FunctionProto, []Outer, error) {
	f := newFunction(name, nil)
	f.known = known
	err := f.chunk(body)
	outers := make([]Outer, len(f.upvalues))
	for i, u := range f.upvalues {
		outers[i] = Outer{Name: u.name, Declared: u.declared}
	}
	return f.proto, outers, err
}

// A function is a Lua function being compiled.
type function struct {
	proto     *lua.FunctionProto
	parent    *function
	constants map[lua.LValue]int
	locals    []*local // the active ones, by register
	upvalues  []upvalue
	block     *block
	free      int // the first unused register
	line      int // of the instructions being emitted
	usesDots  bool
	known     func(name string) bool // set for an interactive chunk
}

func newFunction(source string, parent *function) *function {
	return &function{proto: &lua.FunctionProto{SourceName: source}, parent: parent, constants: map[lua.LValue]int{}, line: 1}
}

func (f *function) chunk(body []ast.Stmt) (err error) {
	defer func() {
		switch failure := recover().(type) {
		case nil:
		case *Error:
			err = failure
		default:
			panic(failure)
		}
	}()
	f.proto.IsVarArg = lua.VarArgIsVarArg
	f.enter(false)
	f.statements(body, true)
	f.finish()
	return nil
}

func (f *function) fail(format string, args ...any) {
	panic(&Error{Line: f.line, Message: fmt.Sprintf(format, args...)})
}

// closure compiles a function expression into register dst.
func (f *function) closure(e *ast.FunctionExpr, method bool, dst int) {
	child := newFunction(f.proto.SourceName, f)
	child.body(e, method)
	f.proto.FunctionPrototypes = append(f.proto.FunctionPrototypes, child.proto)
	f.emitWide(lua.OP_CLOSURE, dst, len(f.proto.FunctionPrototypes)-1)
	for _, u := range child.upvalues {
		if u.from.place == inRegister {
			f.emit(lua.OP_MOVE, 0, u.from.index, 0)
		} else {
			f.emit(lua.OP_GETUPVAL, 0, u.from.index, 0)
		}
	}
}

func (f *function) body(e *ast.FunctionExpr, method bool) {
	f.line = e.Line()
	f.proto.LineDefined, f.proto.LastLineDefined = e.Line(), e.LastLine()
	f.enter(false)
	if method {
		f.declare("self")
	}
	f.declare(e.ParList.Names...)
	f.proto.NumParameters = uint8(len(f.locals))
	var arg *local // Lua 5.1's table of the extra arguments, for a function without "..."
	if e.ParList.HasVargs {
		f.proto.IsVarArg = lua.VarArgIsVarArg | lua.VarArgHasArg
		f.declare("arg")
		arg = f.locals[len(f.locals)-1]
	}
	f.statements(e.Stmts, true)
	if arg != nil && arg.used && !f.usesDots {
		f.proto.IsVarArg |= lua.VarArgNeedsArg
	}
	f.line = e.LastLine()
	f.finish()
}

func (f *function) finish() {
	f.emit(lua.OP_RETURN, 0, 1, 0)
	if pending := f.block.gotos; len(pending) > 0 {
		f.line = pending[0].line
		f.fail("no visible label '%s' for goto", pending[0].name)
	}
	f.endLocals(0)
	f.proto.NumUpvalues = uint8(len(f.upvalues))
	for _, u := range f.upvalues {
		f.proto.DbgUpvalues = append(f.proto.DbgUpvalues, u.name)
	}
	// A tail call moves one register fewer than the function declares.
	f.proto.NumUsedRegisters += 2
}
