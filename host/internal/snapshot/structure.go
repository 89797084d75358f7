package snapshot

import (
	"bytes"
	"reflect"
	"runtime"
	"slices"
	"strings"
)

type address struct {
	pointer uintptr
	of      reflect.Type
}

// structure hashes the Go value of an object: by its Fingerprint method where a
// part has one, and otherwise field by field. No address enters the hash.
func (d *digest) structure(v reflect.Value) {
	if v.Kind() == reflect.Pointer || v.Kind() == reflect.Interface || v.Kind() == reflect.Func {
		if v.IsNil() {
			d.text("nil")
			return
		}
	}
	switch known := v.Interface().(type) {
	case interface{ Fingerprint() string }:
		d.text(known.Fingerprint())
	case interface{ Fingerprint() [32]byte }:
		sum := known.Fingerprint()
		d.text(string(sum[:]))
	case []float64:
		d.count(len(known))
		for _, x := range known {
			d.number(x)
		}
	default:
		d.parts(v)
	}
}

func (d *digest) parts(v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer:
		at := address{v.Pointer(), v.Type()}
		order, again := d.visited[at]
		if d.count(order); !again {
			d.visited[at] = len(d.visited) + 1
			d.structure(v.Elem())
		}
	case reflect.Interface:
		d.text(v.Elem().Type().String())
		d.structure(v.Elem())
	case reflect.Struct:
		d.fields(v)
	case reflect.Slice, reflect.Array:
		d.count(v.Len())
		for i := range v.Len() {
			d.structure(v.Index(i))
		}
	case reflect.Map:
		d.entries(v)
	case reflect.Func:
		d.text(runtime.FuncForPC(v.Pointer()).Name())
	default:
		d.scalar(v)
	}
}

func (d *digest) scalar(v reflect.Value) {
	switch {
	case v.Kind() == reflect.String:
		d.text(v.String())
	case v.CanFloat():
		d.number(v.Float())
	case v.CanInt():
		d.word(uint64(v.Int()))
	case v.CanUint():
		d.word(v.Uint())
	case v.Kind() == reflect.Bool && v.Bool():
		d.word(1)
	default:
		d.word(0)
	}
}

// fields leaves out the unexported fields of a struct that has a lock, a
// sync.Once or a pool: they are caches, which change as the value is used.
func (d *digest) fields(v reflect.Value) {
	if !v.CanAddr() {
		addressable := reflect.New(v.Type()).Elem()
		addressable.Set(v)
		v = addressable
	}
	fields := slices.Collect(v.Type().Fields())
	caches := slices.ContainsFunc(fields, synchronises)
	for i, field := range fields {
		if !synchronises(field) && (field.IsExported() || !caches) {
			d.structure(reflect.NewAt(field.Type, v.Field(i).Addr().UnsafePointer()).Elem())
		}
	}
}

func synchronises(field reflect.StructField) bool {
	t := field.Type
	for t.Name() == "" && slices.Contains([]reflect.Kind{reflect.Pointer, reflect.Slice, reflect.Array}, t.Kind()) {
		t = t.Elem()
	}
	return strings.HasPrefix(t.PkgPath(), "sync")
}

func (d *digest) entries(v reflect.Value) {
	var sums [][32]byte
	for key, value := range v.Seq2() {
		sums = append(sums, hashOf(func(entry *digest) {
			for at := range d.visited { // so that a cycle through the map ends
				entry.visited[at] = 1
			}
			entry.structure(key)
			entry.structure(value)
		}))
	}
	slices.SortFunc(sums, func(a, b [32]byte) int { return bytes.Compare(a[:], b[:]) })
	d.count(len(sums))
	for _, sum := range sums {
		d.text(string(sum[:]))
	}
}
