package mend

import (
	"iter"
	"maps"
	"slices"

	lua "github.com/yuin/gopher-lua"
)

// maxGap is how far past its end a list may be assigned to. gopher-lua fills
// the gap, at 16 bytes an index and several times that while it grows.
const maxGap = 5_000_000

// listIndex returns a key's position if gopher-lua keeps it in a table's list.
func listIndex(key lua.LValue) (int, bool) {
	x, ok := key.(lua.LNumber)
	return int(x), ok && x >= 1 && x < lua.LNumber(lua.MaxArrayIndex) && x == lua.LNumber(int(x))
}

// CheckIndex refuses an assignment that would fill memory with a gap.
func CheckIndex(state *lua.LState, t *lua.LTable, key lua.LValue) {
	if i, ok := listIndex(key); ok && i > len(tableFields(t).array)+maxGap {
		state.RaiseError("index %d is too far past the end of the list; use tostring(%d) as the key", i, i)
	}
}

// Items returns t[1] to t[#t], in the table's own memory.
func Items(t *lua.LTable) []lua.LValue {
	fields := tableFields(t)
	for n := len(fields.array); n > 0 && fields.array[n-1] == lua.LNil; n-- {
		fields.array = fields.array[:n-1]
	}
	return fields.array
}

// SetItems makes items the table's list.
func SetItems(t *lua.LTable, items []lua.LValue) { tableFields(t).array = items }

// Fields yields the entries outside the list, in the order of their first assignment.
func Fields(t *lua.LTable) iter.Seq2[lua.LValue, lua.LValue] {
	return func(yield func(key, value lua.LValue) bool) {
		for _, key := range tableFields(t).keys {
			if value := t.RawGetH(key); value != lua.LNil && !yield(key, value) {
				return
			}
		}
	}
}

// Next is Lua's next; ok is false for a key that was never in the table.
// Unlike LTable.Next, it allows the list to shrink during a traversal.
func Next(t *lua.LTable, key lua.LValue) (next, value lua.LValue, ok bool) {
	fields, position := tableFields(t), 0
	if start, inList := listIndex(key); inList || key == lua.LNil {
		for i := start; i < len(fields.array); i++ {
			if fields.array[i] != lua.LNil {
				return lua.LNumber(i + 1), fields.array[i], true
			}
		}
	} else if position, ok = fields.k2i[key]; ok {
		position++
	} else {
		return lua.LNil, lua.LNil, false
	}
	for _, key := range fields.keys[position:] {
		if value := t.RawGetH(key); value != lua.LNil {
			return key, value, true
		}
	}
	return lua.LNil, lua.LNil, true
}

// Save returns a function that gives a table its present contents, order and metatable again.
func Save(t *lua.LTable) (restore func()) {
	saved := tableFields(t).clone()
	return func() { *tableFields(t) = saved }
}

func (t *tableLayout) clone() tableLayout {
	return tableLayout{
		t.Metatable, slices.Clone(t.array), maps.Clone(t.dict), maps.Clone(t.strdict), slices.Clone(t.keys), maps.Clone(t.k2i),
	}
}
