package snapshot

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"math"
	"reflect"

	lua "github.com/yuin/gopher-lua"
)

// Fingerprint is a hash of the code and data. Line numbers, file names and the
// names of locals are no part of it.
func (s *Snapshot) Fingerprint() [32]byte {
	return hashOf(func(d *digest) {
		d.values(s.roots)
		for _, object := range s.objects {
			d.object(object)
		}
	})
}

// A digest writes values so that different ones give different bytes.
type digest struct {
	out     *bufio.Writer
	visited map[address]int
}

func hashOf(write func(*digest)) [32]byte {
	hash := sha256.New()
	d := &digest{out: bufio.NewWriterSize(hash, 512), visited: map[address]int{}}
	write(d)
	_ = d.out.Flush() // a hash takes every write
	return [32]byte(hash.Sum(nil))
}

func (d *digest) word(w uint64) {
	_, _ = d.out.Write(binary.LittleEndian.AppendUint64(d.out.AvailableBuffer(), w))
}

func (d *digest) count(n int) { d.word(uint64(n)) }

func (d *digest) number(x float64) {
	if math.IsNaN(x) {
		x = math.NaN() // its sign depends on the processor
	}
	d.word(math.Float64bits(x))
}

func (d *digest) text(texts ...string) {
	for _, s := range texts {
		d.count(len(s))
		_, _ = d.out.WriteString(s)
	}
}

func (d *digest) values(values []lua.LValue) {
	d.count(len(values))
	for _, v := range values {
		d.value(v)
	}
}

func (d *digest) value(v lua.LValue) {
	d.count(int(v.Type()))
	switch v := v.(type) {
	case reference:
		d.text(v.String())
		d.count(int(v))
	case lua.LNumber:
		d.number(float64(v))
	case *lua.LTable: // one of Hasten's metatables
		d.text(v.RawGetString("__metatable").String())
	case *lua.LFunction:
		d.structure(reflect.ValueOf(v.GFunction))
	default:
		d.text(v.String())
	}
}

func (d *digest) object(object any) {
	switch object := object.(type) {
	case *table:
		d.text("table", object.builtin)
		d.values(object.items)
		d.count(len(object.fields))
		for _, field := range object.fields {
			d.value(field.key)
			d.value(field.value)
		}
		d.value(object.metatable)
	case *function:
		d.text("function")
		d.code(object.proto)
		d.value(object.environment)
		for _, upvalue := range object.upvalues {
			d.value(upvalue)
		}
	case *cell:
		d.text("cell")
		d.value(object.value)
	case *lua.LUserData:
		d.text("object")
		d.structure(reflect.ValueOf(&object.Value).Elem())
	case builtinValue:
		d.text("builtin", string(object))
	}
}

func (d *digest) code(proto *lua.FunctionProto) {
	for _, n := range []int{int(proto.NumParameters), int(proto.IsVarArg), int(proto.NumUpvalues), len(proto.Code), len(proto.FunctionPrototypes)} {
		d.count(n)
	}
	for _, instruction := range proto.Code {
		d.word(uint64(instruction))
	}
	d.values(proto.Constants)
	for _, inner := range proto.FunctionPrototypes {
		d.code(inner)
	}
}
