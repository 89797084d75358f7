package bind

import (
	"reflect"

	lua "github.com/yuin/gopher-lua"
)

// A Module is a global table that can also be required. One named after a
// standard library, such as math, adds to that library.
//
// Every Help is Markdown made of full sentences, the first of which stands
// alone in lists.
type Module struct {
	Name, Help string
	Functions  []*Function
	Constants  []Constant
	Classes    []*Class
	Extensions []Extension
}

// A Constant is a value in a module's table, such as a family.
type Constant struct {
	Name, Help string
	Value      any // converted by ToLua
}

// A Function is a module's function or an object's method.
type Function struct {
	Name, Help string
	Args       []Arg  // positional, not counting a method's object
	Rest       *Arg   // any further positional arguments, read with List; excludes Options
	Options    []Arg  // named, in one table after Args
	Others     *Arg   // options under any other names, read with Map or Keys
	Returns    string // a LuaLS type such as "number[]" or a Class name; empty for nothing
	Example    string // Lua, shown by help
	Run        func(c *Call) (any, error)
	// OtherNames, for an object's Call, gives the names that Others takes, to show in errors.
	OtherNames func(self any) []string
}

// An Arg is a positional argument, a named option or a field of a Table.
// It is required unless it has a Default or is Optional.
type Arg struct {
	Name     string
	Type     *Type
	Default  any // read as if the script had passed ToLua(Default)
	Optional bool
	Help     string
}

func (a *Arg) required() bool { return a.Default == nil && !a.Optional }

// A Class gives Lua fields and methods to the Go values of one type.
type Class struct {
	Name string // such as "likelihood.Fit"
	Help string
	From string       // how a script gets one, such as "model:fit", for error messages
	Type reflect.Type // a concrete type, or else the first declared interface that a value implements

	Fields  []Field
	Methods []*Function
	Call    *Function // makes the object callable; its Name is not used

	// Dynamic gives further fields, whose names depend on the object.
	Dynamic func(self any) Record
	// Advice says what a script should write in place of a name that the object lacks, or is empty.
	Advice func(self any, name string) string
	// Label names the object in the errors of Call, such as "dist.weibull".
	Label func(self any) string
	// Metamethods are raw operators, such as "__add". They replace the usual ones.
	Metamethods map[string]lua.LGFunction
	// Private marks an object that changes, and so cannot be shared with worker
	// machines. It is the advice given to a script that tries.
	Private string
}

// A Field is a read-only property, computed each time it is read.
type Field struct {
	Name, Help string
	Type       string // a LuaLS type
	Get        func(c *Call) (any, error)
	// Cached keeps the converted value with the object, so that indexing a long
	// list in a loop does not convert it again and again.
	Cached bool
}

// FieldOf declares a field that cannot fail.
func FieldOf[T any](name, luaType, help string, get func(self T) any) Field {
	return Field{Name: name, Type: luaType, Help: help, Get: func(c *Call) (any, error) {
		return get(Self[T](c)), nil
	}}
}

// An Extension adds methods to the objects of other modules: all whose Go type
// is, or implements, Type. A class's own method of the same name wins.
type Extension struct {
	Type    reflect.Type
	Methods []*Function
}
