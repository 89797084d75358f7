package mend

import (
	"reflect"
	"testing"

	lua "github.com/yuin/gopher-lua"
)

// If this fails, a new gopher-lua has moved a field, and the package would corrupt memory.
func TestLayoutsMatchGopherLua(t *testing.T) {
	state := reflect.TypeFor[lua.LState]()
	pointee := func(name string) reflect.Type {
		field, ok := state.FieldByName(name)
		if !ok {
			t.Fatalf("LState has no field %s", name)
		}
		return field.Type.Elem()
	}
	for ours, theirs := range map[reflect.Type]reflect.Type{
		reflect.TypeFor[stateLayout]():    state,
		reflect.TypeFor[registryLayout](): pointee("reg"),
		reflect.TypeFor[frame]():          pointee("currentFrame"),
		reflect.TypeFor[upvalueLayout]():  pointee("uvcache"),
		reflect.TypeFor[tableLayout]():    reflect.TypeFor[lua.LTable](),
	} {
		for field := range ours.Fields() {
			other, ok := theirs.FieldByName(field.Name)
			if !ok || other.Offset != field.Offset || !alike(field.Type, other.Type) {
				t.Errorf("%v.%s is no longer a %v at offset %d", theirs, field.Name, field.Type, field.Offset)
			}
		}
	}
	if reflect.TypeFor[tableLayout]().Size() != reflect.TypeFor[lua.LTable]().Size() {
		t.Error("LTable has a field that Save does not copy")
	}
}

// alike allows our stand-ins for unexported types.
func alike(ours, theirs reflect.Type) bool {
	switch ours.Kind() {
	case reflect.Pointer, reflect.UnsafePointer:
		return theirs.Kind() == reflect.Pointer
	case reflect.Interface:
		return ours == theirs || ours.NumMethod() == 0 && theirs.Kind() == reflect.Interface
	}
	return ours == theirs
}
