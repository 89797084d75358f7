package compile

import (
	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"
)

// isMultiple reports whether e can give any number of values.
func isMultiple(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.FuncCallExpr:
		return !e.AdjustRet
	case *ast.Comma3Expr:
		return !e.AdjustRet
	}
	return false
}

// multiple pushes n values of a call or "...", or all of them.
func (f *function) multiple(e ast.Expr, n int) {
	if call, ok := e.(*ast.FuncCallExpr); ok {
		f.call(call, lua.OP_CALL, n)
	} else {
		if f.proto.IsVarArg == 0 {
			f.fail("cannot use '...' outside a vararg function")
		}
		f.usesDots = true
		f.emit(lua.OP_VARARG, f.free, n+1, 0)
	}
	f.reserve(max(n, 0))
}

// call leaves its results from the first free register on, without reserving them.
func (f *function) call(e *ast.FuncCallExpr, op, results int) {
	base, line := f.free, f.at(e)
	if e.Func != nil {
		f.push(e.Func)
	} else {
		f.emit(lua.OP_SELF, base, f.register(e.Receiver), f.operand(&ast.StringExpr{Value: e.Method}))
		f.free = base
		f.reserve(2)
	}
	size := 0 // of the function and its arguments; 0 if it varies
	if f.pushAll(e.Args) != all {
		size = f.free - base
	}
	f.emit(op, base, size, results+1)
	f.free, f.line = base, line
}

// pushAll pushes every value of a list and returns their count, or all.
func (f *function) pushAll(list []ast.Expr) int {
	for i, e := range list {
		if i == len(list)-1 && isMultiple(e) {
			f.multiple(e, all)
			return all
		}
		f.push(e)
	}
	return len(list)
}

// pushExactly evaluates a list, cuts or pads it to n values, and returns the first register.
func (f *function) pushExactly(list []ast.Expr, n int) int {
	base := f.free
	for i, e := range list {
		if i == len(list)-1 && isMultiple(e) {
			f.multiple(e, max(n-i, 0))
		} else {
			f.push(e)
		}
	}
	if missing := base + n - f.free; missing > 0 {
		f.emit(lua.OP_LOADNIL, f.reserve(missing), base+n-1, 0)
	}
	f.free = base + n
	return base
}

// table builds a table in a new register.
func (f *function) table(e *ast.TableExpr) int {
	items := 0
	for _, field := range e.Fields {
		items += bit(field.Key == nil)
	}
	// Without a size, a table's first named field makes room for 32.
	fields := max(len(e.Fields)-items, bit(items == 0))
	table := f.reserve(1)
	f.emit(lua.OP_NEWTABLE, table, min(items, maxOperand), min(fields, maxOperand))
	batch := 1
	for i, field := range e.Fields {
		switch {
		case field.Key != nil:
			free := f.free
			f.emit(byKey(field.Key, lua.OP_SETTABLE, lua.OP_SETTABLEKS), table, f.operand(field.Key), f.operand(field.Value))
			f.free = free
		case i == len(e.Fields)-1 && isMultiple(field.Value):
			f.multiple(field.Value, all)
			f.storeItems(table, 0, batch)
		case f.push(field.Value)-table == lua.FieldsPerFlush:
			f.storeItems(table, lua.FieldsPerFlush, batch)
			batch++
		}
	}
	if pending := f.free - table - 1; pending > 0 {
		f.storeItems(table, pending, batch)
	}
	return table
}

// storeItems moves count values (0: all) from the registers after a table into it.
func (f *function) storeItems(table, count, batch int) {
	if batch <= maxOperand {
		f.emit(lua.OP_SETLIST, table, count, batch)
	} else {
		f.emit(lua.OP_SETLIST, table, count, 0)
		f.word(uint32(batch))
	}
	f.free = table + 1
}
