package studylua

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"hasten/bindings/bind"
	"hasten/stdlib/dist"
	"hasten/stdlib/study"
)

// fields visits a table: list items first, then the other keys in the order that the script wrote them.
func fields(table *lua.LTable) iter.Seq2[lua.LValue, lua.LValue] {
	return func(yield func(key, value lua.LValue) bool) {
		for key, value := table.Next(lua.LNil); key != lua.LNil && yield(key, value); {
			key, value = table.Next(key)
		}
	}
}

// A choice is one value of a grid's key.
type choice struct {
	study.Value
	lua lua.LValue
}

// A gridCell has a choice for each key.
type gridCell []choice

func (g gridCell) point() study.Point {
	point := make(study.Point, len(g))
	for i, c := range g {
		point[i] = c.Value
	}
	return point
}

func (g gridCell) table() *lua.LTable {
	names, values := make([]string, len(g)), make([]lua.LValue, len(g))
	for i, c := range g {
		names[i], values[i] = c.Key, c.lua
	}
	return bind.Named(names, values)
}

// readGrid takes keys with their values, which it crosses, or a list of cells.
func readGrid(h bind.Host, grid *lua.LTable) ([]gridCell, error) {
	if grid == nil {
		return []gridCell{nil}, nil
	}
	if grid.RawGetInt(1) != lua.LNil {
		return readCells(h, grid)
	}
	var axes [][]choice
	var lengths []int
	for key, values := range fields(grid) {
		name, ok := key.(lua.LString)
		if !ok {
			return nil, errors.New("the keys of grid must be names, as in grid = {n = {25, 50}}")
		}
		axis, err := readAxis(h, string(name), values)
		if err != nil {
			return nil, err
		}
		axes, lengths = append(axes, axis), append(lengths, len(axis))
	}
	combinations, err := study.Cross(lengths)
	cells := make([]gridCell, len(combinations))
	for i, positions := range combinations {
		for axis, at := range positions {
			cells[i] = append(cells[i], axes[axis][at])
		}
	}
	return cells, err
}

// readAxis takes a list of values, a table of them by their labels, or a single one.
func readAxis(h bind.Host, key string, values lua.LValue) ([]choice, error) {
	table, ok := values.(*lua.LTable)
	if !ok {
		c, err := readChoice(h, key, values, 1)
		return []choice{c}, err
	}
	var axis []choice
	for at, value := range fields(table) {
		c, err := readChoice(h, key, value, len(axis)+1)
		if err != nil {
			return nil, err
		}
		if label, named := at.(lua.LString); named {
			c.Label = string(label)
		} else if at != lua.LNumber(len(axis)+1) {
			return nil, fmt.Errorf("grid.%s has no value at position %d; is a name misspelt?", key, len(axis)+1)
		}
		axis = append(axis, c)
	}
	if axis == nil {
		return nil, fmt.Errorf("grid.%s is empty; give it at least one value", key)
	}
	return axis, nil
}

func readCells(h bind.Host, list *lua.LTable) ([]gridCell, error) {
	var cells []gridCell
	var keys []string
	for at, item := range fields(list) {
		table, ok := item.(*lua.LTable)
		if !ok || at != lua.LNumber(len(cells)+1) || len(cells) == study.MaxCells || table.RawGetInt(1) != lua.LNil {
			return nil, fmt.Errorf("grid must give lists by name, as in {n = {25, 50}}, or list up to %d cells, as in {{n = 25, r = 18}, {n = 50, r = 40}}", study.MaxCells)
		}
		var cell gridCell
		for key, value := range fields(table) {
			c, err := readChoice(h, key.String(), value, len(cells)+1)
			if err != nil {
				return nil, err
			}
			if cell = append(cell, c); cells == nil {
				keys = append(keys, c.Key)
			}
		}
		if len(cell) != len(keys) || slices.ContainsFunc(cell, func(c choice) bool { return !slices.Contains(keys, c.Key) }) {
			return nil, fmt.Errorf("cell %d of the grid has other keys than the first, which has %s", len(cells)+1, strings.Join(keys, ", "))
		}
		slices.SortFunc(cell, func(a, b choice) int { return slices.Index(keys, a.Key) - slices.Index(keys, b.Key) })
		cells = append(cells, cell)
	}
	return cells, nil
}

// readChoice labels a value by its position if it has nothing better to show.
func readChoice(h bind.Host, key string, v lua.LValue, position int) (choice, error) {
	if simple, ok := simpleValue(v); ok {
		if x, isNumber := simple.(float64); isNumber && math.IsNaN(x) {
			return choice{}, fmt.Errorf("a value of %s is nan", key)
		}
		return choice{study.Simple(key, simple), v}, nil
	}
	identity, err := identityOf(h, v, 0)
	if err != nil {
		return choice{}, fmt.Errorf("a value of %s: %w", key, err)
	}
	label := labelOf(v)
	if label == "" {
		label = "#" + strconv.Itoa(position)
	}
	return choice{study.Value{Key: key, Label: label, Identity: identity}, v}, nil
}

func simpleValue(v lua.LValue) (any, bool) {
	switch v := v.(type) {
	case lua.LNumber:
		return float64(v), true
	case lua.LString:
		return string(v), true
	case lua.LBool:
		return bool(v), true
	}
	return nil, false
}

const deepestValue = 20

// identityOf is equal for equal values, whatever the order of a table's keys.
func identityOf(h bind.Host, v lua.LValue, depth int) (string, error) {
	if simple, ok := simpleValue(v); ok {
		return study.Simple("", simple).Identity, nil
	}
	table, ok := v.(*lua.LTable)
	if !ok {
		c, err := freeze(h, v)
		if err != nil {
			return "", err
		}
		return c.fingerprint(), nil
	}
	if depth == deepestValue {
		return "", errors.New("it is nested too deeply, or holds itself")
	}
	var parts []string
	for key, value := range fields(table) {
		left, err := identityOf(h, key, depth+1)
		if err != nil {
			return "", err
		}
		right, err := identityOf(h, value, depth+1)
		if err != nil {
			return "", err
		}
		parts = append(parts, left+"="+right)
	}
	slices.Sort(parts)
	return "{" + strings.Join(parts, ",") + "}", nil
}

// labelOf shows a value on one line: a table by its name field if it has one. It is empty if that cannot be done.
func labelOf(v lua.LValue) string {
	switch v := v.(type) {
	case lua.LNumber, lua.LString, lua.LBool:
		return v.String()
	case *lua.LUserData:
		switch object := v.Value.(type) {
		case *dist.Family:
			return object.Name
		case fmt.Stringer:
			if text := object.String(); !strings.Contains(text, "\n") {
				return text
			}
		}
	case *lua.LTable:
		if name, ok := v.RawGetString("name").(lua.LString); ok {
			return string(name)
		}
		var parts []string
		for key, value := range fields(v) {
			part := labelOf(value)
			if part == "" {
				return ""
			}
			if key != lua.LNumber(len(parts)+1) {
				part = labelOf(key) + " = " + part
			}
			parts = append(parts, part)
		}
		return "{" + strings.Join(parts, ", ") + "}"
	}
	return ""
}
