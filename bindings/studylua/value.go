package studylua

import (
	"encoding/binary"
	"math"

	lua "github.com/yuin/gopher-lua"

	"hasten/bindings/bind"
)

// A plain value is a tag and what belongs to it. This is part of the journal's format.
const (
	tagNil       = 'z'
	tagFalse     = 'f'
	tagTrue      = 't'
	tagNumber    = 'n' // and its 8 bytes
	tagString    = 's' // and its length and bytes
	tagTable     = '{' // and the numbers of its list items and other fields, and its keys and values in turn
	tagElsewhere = 'x' // for a value that is not plain; never in a journal
)

// printable is the metatable of the tables that Hasten returns.
var printable = bind.Named[any](nil, nil).Metatable

// appendValue reports false for a value that holds a function, an object, a table with a metatable of the script's, or itself.
func appendValue(dst []byte, v lua.LValue, depth int) ([]byte, bool) {
	switch v := v.(type) {
	case *lua.LNilType:
		return append(dst, tagNil), true
	case lua.LBool:
		if v {
			return append(dst, tagTrue), true
		}
		return append(dst, tagFalse), true
	case lua.LNumber:
		return binary.LittleEndian.AppendUint64(append(dst, tagNumber), math.Float64bits(float64(v))), true
	case lua.LString:
		return append(binary.AppendUvarint(append(dst, tagString), uint64(len(v))), v...), true
	case *lua.LTable:
		return appendTable(dst, v, depth)
	}
	return nil, false
}

func appendTable(dst []byte, table *lua.LTable, depth int) (_ []byte, plain bool) {
	if depth == deepestValue || table.Metatable != lua.LNil && table.Metatable != printable {
		return nil, false
	}
	var items, others uint64
	for key := range fields(table) {
		if key == lua.LNumber(items+1) {
			items++
		} else {
			others++
		}
	}
	dst = binary.AppendUvarint(binary.AppendUvarint(append(dst, tagTable), items), others)
	for key, value := range fields(table) {
		if dst, plain = appendValue(dst, key, depth+1); !plain {
			return nil, false
		}
		if dst, plain = appendValue(dst, value, depth+1); !plain {
			return nil, false
		}
	}
	return dst, true
}

// readValue undoes appendValue. Tables come back printable.
func readValue(state *lua.LState, data []byte) (value lua.LValue, rest []byte) {
	switch tag, data := data[0], data[1:]; tag {
	case tagFalse, tagTrue:
		return lua.LBool(tag == tagTrue), data
	case tagNumber:
		return lua.LNumber(math.Float64frombits(binary.LittleEndian.Uint64(data))), data[8:]
	case tagString:
		length, n := binary.Uvarint(data)
		return lua.LString(data[n:][:length]), data[n:][length:]
	case tagTable:
		items, n := binary.Uvarint(data)
		others, m := binary.Uvarint(data[n:])
		table := state.CreateTable(int(items), int(others))
		table.Metatable, data = printable, data[n+m:]
		for range items + others {
			var key lua.LValue
			key, data = readValue(state, data)
			value, data = readValue(state, data)
			table.RawSet(key, value)
		}
		return table, data
	default:
		return lua.LNil, data
	}
}
