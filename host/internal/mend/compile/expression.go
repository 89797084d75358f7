package compile

import (
	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"

	"hasten/host/internal/mend/numeral"
)

// all is the count of a list of values whose length is known only at run time.
const all = -1

var arithmetic = map[string]int{
	"+": lua.OP_ADD, "-": lua.OP_SUB, "*": lua.OP_MUL, "/": lua.OP_DIV, "%": lua.OP_MOD, "^": lua.OP_POW,
}

// at moves to an expression's line, and returns the line to go back to.
func (f *function) at(e ast.Expr) (previous int) {
	previous = f.line
	if e.Line() > 0 {
		f.line = e.Line()
	}
	return previous
}

// push evaluates e into a new register.
func (f *function) push(e ast.Expr) int {
	f.into(e, f.free)
	return f.reserve(1)
}

// register returns a register that holds e: its own, if e is a local.
func (f *function) register(e ast.Expr) int {
	if name, ok := e.(*ast.IdentExpr); ok {
		if v := f.resolve(name.Value); v.place == inRegister {
			return v.index
		}
	}
	return f.push(e)
}

// operand returns a constant or a register that holds e.
func (f *function) operand(e ast.Expr) int {
	if v := f.literal(e); v != nil {
		if index := f.constant(v); index < ConstantBit {
			return index | ConstantBit
		}
	}
	return f.register(e)
}

// literal returns the value of a string or signed numeral, and otherwise nil.
func (f *function) literal(e ast.Expr) lua.LValue {
	switch e := e.(type) {
	case *ast.StringExpr:
		return lua.LString(e.Value)
	case *ast.NumberExpr:
		x, ok := numeral.Parse(e.Value)
		if !ok {
			f.fail("malformed number near '%s'", e.Value)
		}
		return lua.LNumber(x)
	case *ast.UnaryMinusOpExpr:
		// The table of constants cannot tell -0 from 0.
		if x, ok := f.literal(e.Expr).(lua.LNumber); ok && x != 0 {
			return -x
		}
	}
	return nil
}

// into evaluates e into dst, a local or the first free register. A local is
// written only by the last instruction, so e may use its old value.
func (f *function) into(e ast.Expr, dst int) {
	base, line := f.free, f.at(e)
	if v := f.literal(e); v != nil {
		f.emitWide(lua.OP_LOADK, dst, f.constant(v))
	} else {
		f.compute(e, dst)
	}
	f.free, f.line = base, line
}

func (f *function) compute(e ast.Expr, dst int) {
	base := f.free
	switch e := e.(type) {
	case *ast.NilExpr:
		f.emit(lua.OP_LOADNIL, dst, dst, 0)
	case *ast.TrueExpr:
		f.emit(lua.OP_LOADBOOL, dst, 1, 0)
	case *ast.FalseExpr:
		f.emit(lua.OP_LOADBOOL, dst, 0, 0)
	case *ast.IdentExpr:
		f.load(e.Value, dst)
	case *ast.AttrGetExpr:
		f.emit(byKey(e.Key, lua.OP_GETTABLE, lua.OP_GETTABLEKS), dst, f.register(e.Object), f.operand(e.Key))
	case *ast.ArithmeticOpExpr:
		f.emit(arithmetic[e.Operator], dst, f.operand(e.Lhs), f.operand(e.Rhs))
	case *ast.UnaryMinusOpExpr:
		f.emit(lua.OP_UNM, dst, f.register(e.Expr), 0)
	case *ast.UnaryNotOpExpr:
		f.emit(lua.OP_NOT, dst, f.register(e.Expr), 0)
	case *ast.UnaryLenOpExpr:
		f.emit(lua.OP_LEN, dst, f.register(e.Expr), 0)
	case *ast.StringConcatOpExpr:
		f.emit(lua.OP_CONCAT, dst, base, f.pushChain(e))
	case *ast.RelationalOpExpr:
		holds := f.compare(e, true)
		f.emit(lua.OP_LOADBOOL, dst, 0, 1)
		f.aim(f.emit(lua.OP_LOADBOOL, dst, 1, 0), holds)
	case *ast.LogicalOpExpr:
		f.into(e.Lhs, base)
		f.emit(lua.OP_TEST, base, 0, bit(e.Operator == "or"))
		decided := f.jump()
		f.move(base, f.push(e.Rhs))
		f.aim(f.here(), decided)
		f.move(dst, base)
	case *ast.FunctionExpr:
		f.closure(e, false, dst)
	case *ast.TableExpr:
		f.move(dst, f.table(e))
	default:
		f.multiple(e, 1)
		f.move(dst, base)
	}
}

func (f *function) load(name string, dst int) {
	switch v := f.resolve(name); v.place {
	case inRegister:
		f.move(dst, v.index)
	case inUpvalue:
		f.emit(lua.OP_GETUPVAL, dst, v.index, 0)
	default:
		f.emitWide(lua.OP_GETGLOBAL, dst, f.constant(lua.LString(name)))
	}
}

// byKey chooses the faster instruction for a key that is a literal string.
func byKey(key ast.Expr, general, byName int) int {
	if _, ok := key.(*ast.StringExpr); ok {
		return byName
	}
	return general
}

// pushChain pushes the operands of "a .. b .. c" and returns the last register.
func (f *function) pushChain(e ast.Expr) int {
	if chain, ok := e.(*ast.StringConcatOpExpr); ok {
		f.push(chain.Lhs)
		return f.pushChain(chain.Rhs)
	}
	return f.push(e)
}

// jumpIf returns jumps that are taken when the truth of e is as given.
func (f *function) jumpIf(e ast.Expr, truth bool) []int {
	base, line := f.free, f.at(e)
	defer func() { f.free, f.line = base, line }()
	switch e := e.(type) {
	case *ast.UnaryNotOpExpr:
		return f.jumpIf(e.Expr, !truth)
	case *ast.RelationalOpExpr:
		return []int{f.compare(e, truth)}
	case *ast.LogicalOpExpr:
		if decisive := e.Operator == "or"; decisive == truth {
			return append(f.jumpIf(e.Lhs, truth), f.jumpIf(e.Rhs, truth)...)
		}
		decided := f.jumpIf(e.Lhs, !truth)
		jumps := f.jumpIf(e.Rhs, truth)
		f.aim(f.here(), decided...)
		return jumps
	}
	f.emit(lua.OP_TEST, f.register(e), 0, bit(truth))
	return []int{f.jump()}
}

func (f *function) compare(e *ast.RelationalOpExpr, truth bool) (jump int) {
	left, right := f.operand(e.Lhs), f.operand(e.Rhs)
	switch e.Operator {
	case "==":
		f.emit(lua.OP_EQ, bit(truth), left, right)
	case "~=":
		f.emit(lua.OP_EQ, bit(!truth), left, right)
	case "<":
		f.emit(lua.OP_LT, bit(truth), left, right)
	case "<=":
		f.emit(lua.OP_LE, bit(truth), left, right)
	case ">":
		f.emit(lua.OP_LT, bit(truth), right, left)
	case ">=":
		f.emit(lua.OP_LE, bit(truth), right, left)
	}
	return f.jump()
}
