package bind

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// A Record becomes a plain Lua table that keeps its order, prints readably, and
// has :write and :format. Records of records print as rows and columns.
type Record []Item

// An Item is one field of a Record.
type Item struct {
	Name  string
	Value any
}

// RecordOf makes a Record from alternating names and values.
func RecordOf(namesAndValues ...any) Record {
	record := make(Record, len(namesAndValues)/2)
	for i := range record {
		record[i] = Item{Name: namesAndValues[2*i].(string), Value: namesAndValues[2*i+1]}
	}
	return record
}

// Named makes the table of a Record from parallel slices, such as a fit's estimates.
func Named[T any](names []string, values []T) *lua.LTable {
	table := newRecord(len(names))
	for i, name := range names {
		table.RawSetString(name, ToLua(values[i]))
	}
	return table
}

// Matrix makes a table indexed by two names, such as a covariance matrix.
func Matrix(names []string, at func(i, j int) float64) *lua.LTable {
	rows, row := make([]*lua.LTable, len(names)), make([]float64, len(names))
	for i := range rows {
		for j := range row {
			row[j] = at(i, j)
		}
		rows[i] = Named(names, row)
	}
	return Named(names, rows)
}

// Multiple is several results of one call.
type Multiple []any

// ToLua converts nil, a bool, a number, a string, a Lua value, a Record, a value
// with a Class, or a slice or string-keyed map (sorted) of any of these. A nil
// pointer is nil. It panics on anything else, which is a fault of the binding.
func ToLua(value any) lua.LValue {
	switch v := value.(type) {
	case nil:
		return lua.LNil
	case float64:
		return lua.LNumber(v)
	case int:
		return lua.LNumber(v)
	case string:
		return lua.LString(v)
	case bool:
		return lua.LBool(v)
	case lua.LValue:
		return v
	case []float64:
		return newList(len(v), func(i int) lua.LValue { return lua.LNumber(v[i]) })
	case Record:
		table := newRecord(len(v))
		for _, item := range v {
			table.RawSetString(item.Name, ToLua(item.Value))
		}
		return table
	}
	v := reflect.ValueOf(value)
	if v.Kind() == reflect.Pointer && v.IsNil() {
		return lua.LNil
	}
	if k := kindOf(value); k != nil {
		return &lua.LUserData{Value: value, Metatable: k.metatable}
	}
	return reflected(v)
}

func reflected(v reflect.Value) lua.LValue {
	switch {
	case v.CanInt():
		return lua.LNumber(v.Int())
	case v.CanUint():
		return lua.LNumber(v.Uint())
	case v.CanFloat():
		return lua.LNumber(v.Float())
	case v.Kind() == reflect.String:
		return lua.LString(v.String())
	case v.Kind() == reflect.Slice || v.Kind() == reflect.Array:
		return newList(v.Len(), func(i int) lua.LValue { return ToLua(v.Index(i).Interface()) })
	case v.Kind() == reflect.Map && v.Type().Key().Kind() == reflect.String:
		keys := v.MapKeys()
		slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(a.String(), b.String()) })
		table := newRecord(len(keys))
		for _, key := range keys {
			table.RawSetString(key.String(), ToLua(v.MapIndex(key).Interface()))
		}
		return table
	}
	panic(fmt.Sprintf("bind: no Class is declared for %s", v.Type()))
}

func newRecord(fields int) *lua.LTable {
	table := newTable(0, fields)
	table.Metatable = plainMetatable
	return table
}

func newList(n int, item func(i int) lua.LValue) *lua.LTable {
	table := newTable(n, 0)
	table.Metatable = plainMetatable
	for i := range n {
		table.RawSetInt(i+1, item(i))
	}
	return table
}
