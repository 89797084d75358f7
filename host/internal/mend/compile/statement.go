package compile

import (
	"slices"

	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"
)

// statements compiles a list. The locals' scope ends with it unless "until" follows.
func (f *function) statements(list []ast.Stmt, endsScope bool) {
	notLabel := func(s ast.Stmt) bool { _, ok := s.(*ast.LabelStmt); return !ok }
	for i, s := range list {
		f.line = s.Line()
		if l, ok := s.(*ast.LabelStmt); ok {
			f.label(l.Name, endsScope && !slices.ContainsFunc(list[i:], notLabel))
			continue
		}
		f.statement(s)
		f.free = len(f.locals)
	}
}

// scoped compiles a block that begins with the given locals.
func (f *function) scoped(list []ast.Stmt, names ...string) {
	f.enter(false)
	f.declare(names...)
	f.statements(list, true)
	f.leave()
}

func (f *function) statement(s ast.Stmt) {
	switch s := s.(type) {
	case *ast.LocalAssignStmt:
		f.localStatement(s)
	case *ast.AssignStmt:
		f.assign(s)
	case *ast.FuncDefStmt:
		f.define(s)
	case *ast.FuncCallStmt:
		f.call(s.Expr.(*ast.FuncCallExpr), lua.OP_CALL, 0)
	case *ast.ReturnStmt:
		f.returnStatement(s.Exprs)
	case *ast.DoBlockStmt:
		f.scoped(s.Stmts)
	case *ast.IfStmt:
		f.ifStatement(s)
	case *ast.WhileStmt:
		f.while(s)
	case *ast.RepeatStmt:
		f.repeat(s)
	case *ast.NumberForStmt:
		f.numericFor(s)
	case *ast.GenericForStmt:
		f.genericFor(s)
	case *ast.BreakStmt:
		f.breakLoop()
	case *ast.GotoStmt:
		f.goTo(s.Label)
	}
}

func (f *function) localStatement(s *ast.LocalAssignStmt) {
	// The parser tells "local function f" from "local f = function" only by a last line.
	recursive := s.LastLine() != 0
	outlives := f.known != nil && f.block.parent == nil
	switch {
	case recursive && outlives:
		v := f.addUpvalue(upvalue{name: s.Names[0], declared: true})
		f.emit(lua.OP_SETUPVAL, f.push(s.Exprs[0]), v.index, 0)
	case recursive:
		f.declare(s.Names[0])
		f.into(s.Exprs[0], len(f.locals)-1)
	case outlives:
		base := f.pushExactly(s.Exprs, len(s.Names))
		for i, name := range s.Names {
			f.emit(lua.OP_SETUPVAL, base+i, f.addUpvalue(upvalue{name: name, declared: true}).index, 0)
		}
	default:
		f.pushExactly(s.Exprs, len(s.Names))
		f.declare(s.Names...)
	}
}

// A target is the left side of an assignment, as the instruction that stores to it.
type target struct{ op, holder, key, line int }

// target evaluates a left side's table and key. Locals that the same statement
// assigns are copied, so that "i, t[i] = ..." uses the old i.
func (f *function) target(e ast.Expr, all []ast.Expr) target {
	if name, ok := e.(*ast.IdentExpr); ok {
		switch v := f.resolve(name.Value); v.place {
		case inRegister:
			return target{lua.OP_MOVE, v.index, 0, e.Line()}
		case inUpvalue:
			return target{lua.OP_SETUPVAL, 0, v.index, e.Line()}
		}
		return target{lua.OP_SETGLOBAL, 0, f.constant(lua.LString(name.Value)), e.Line()}
	}
	part := func(e ast.Expr, usual func(ast.Expr) int) int {
		if name, ok := e.(*ast.IdentExpr); ok && slices.ContainsFunc(all, func(other ast.Expr) bool {
			assigned, ok := other.(*ast.IdentExpr)
			return ok && assigned.Value == name.Value
		}) {
			return f.push(e)
		}
		return usual(e)
	}
	field := e.(*ast.AttrGetExpr)
	return target{byKey(field.Key, lua.OP_SETTABLE, lua.OP_SETTABLEKS), part(field.Object, f.register), part(field.Key, f.operand), e.Line()}
}

func (f *function) store(t target, value int) {
	f.line = t.line
	switch t.op {
	case lua.OP_MOVE:
		f.move(t.holder, value)
	case lua.OP_SETUPVAL, lua.OP_SETGLOBAL:
		f.emitWide(t.op, value, t.key)
	default:
		f.emit(t.op, t.holder, t.key, value)
	}
}

func (f *function) assign(s *ast.AssignStmt) {
	targets := make([]target, len(s.Lhs))
	for i, e := range s.Lhs {
		targets[i] = f.target(e, s.Lhs)
	}
	if len(s.Lhs) > 1 || len(s.Rhs) > 1 {
		base := f.pushExactly(s.Rhs, len(targets))
		for i, t := range slices.Backward(targets) {
			f.store(t, base+i)
		}
		return
	}
	switch t := targets[0]; t.op {
	case lua.OP_MOVE:
		f.into(s.Rhs[0], t.holder)
	case lua.OP_SETUPVAL, lua.OP_SETGLOBAL:
		f.store(t, f.register(s.Rhs[0]))
	default:
		f.store(t, f.operand(s.Rhs[0]))
	}
}

func (f *function) define(s *ast.FuncDefStmt) {
	name, method := s.Name.Func, s.Name.Func == nil
	if method {
		name = &ast.AttrGetExpr{Object: s.Name.Receiver, Key: &ast.StringExpr{Value: s.Name.Method}}
		name.SetLine(s.Line())
	}
	t := f.target(name, nil)
	value := f.reserve(1)
	f.closure(s.Func, method, value)
	f.store(t, value)
}

func (f *function) returnStatement(values []ast.Expr) {
	base := f.free
	if len(values) != 1 {
		f.emit(lua.OP_RETURN, base, f.pushAll(values)+1, 0)
		return
	}
	if call, ok := values[0].(*ast.FuncCallExpr); ok && !call.AdjustRet {
		f.call(call, lua.OP_TAILCALL, all)
		f.emit(lua.OP_RETURN, base, 0, 0)
	} else if isMultiple(values[0]) {
		f.emit(lua.OP_RETURN, base, f.pushAll(values)+1, 0)
	} else {
		f.emit(lua.OP_RETURN, f.register(values[0]), 2, 0)
	}
}

func (f *function) ifStatement(s *ast.IfStmt) {
	otherwise := f.jumpIf(s.Condition, false)
	f.scoped(s.Then)
	if len(s.Else) == 0 {
		f.aim(f.here(), otherwise...)
		return
	}
	end := f.jump()
	f.aim(f.here(), otherwise...)
	f.scoped(s.Else)
	f.aim(f.here(), end)
}

func (f *function) while(s *ast.WhileStmt) {
	start := f.here()
	f.enter(true)
	f.block.breaks = f.jumpIf(s.Condition, false)
	f.scoped(s.Stmts)
	f.aim(start, f.jump())
	f.leave()
}

func (f *function) repeat(s *ast.RepeatStmt) {
	start := f.here()
	f.enter(true)
	f.enter(false)
	f.statements(s.Stmts, false)
	done := f.jumpIf(s.Condition, true)
	f.closeCaptured()
	f.aim(start, f.jump())
	f.aim(f.here(), done...)
	f.leave()
	f.leave()
}

func (f *function) numericFor(s *ast.NumberForStmt) {
	f.enter(true)
	step := s.Step
	if step == nil {
		step = &ast.NumberExpr{Value: "1"}
	}
	base := f.push(s.Init)
	f.push(s.Limit)
	f.push(step)
	f.declare("(for index)", "(for limit)", "(for step)")
	prepare := f.emitWide(lua.OP_FORPREP, base, 0)
	f.scoped(s.Stmts, s.Name)
	f.line = s.Line()
	f.aim(f.here(), prepare)
	f.aim(prepare+1, f.emitWide(lua.OP_FORLOOP, base, 0))
	f.leave()
}

func (f *function) genericFor(s *ast.GenericForStmt) {
	f.enter(true)
	base := f.pushExactly(s.Exprs, 3)
	f.declare("(for generator)", "(for state)", "(for control)")
	prepare := f.jump()
	f.scoped(s.Stmts, s.Names...)
	f.line = s.Line()
	f.aim(f.emit(lua.OP_TFORLOOP, base, 0, len(s.Names)), prepare)
	f.aim(prepare+1, f.jump())
	f.leave()
}
