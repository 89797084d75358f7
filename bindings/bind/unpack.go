package bind

import (
	"errors"
	"fmt"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// errMismatch says that a value as a whole is not of a Type. Type.read words it.
var errMismatch = errors.New("wrong type")

// A fault is something wrong at a place inside a value.
type fault struct {
	path    string // such as ".plan[2].units"
	text    string // follows the place: " must be ..." or ": ..."
	refusal bool   // the form is right, and only a number is wrong
}

func (f *fault) Error() string { return f.in("value") }

// in words the fault for a place that is an "argument", an "option" or the like.
func (f *fault) in(role string) string {
	if f.path == "" {
		return strings.TrimLeft(f.text, ": ")
	}
	return role + " '" + strings.TrimPrefix(f.path, ".") + "'" + f.text
}

// inside places a fault one step deeper.
func inside(step string, f *fault) *fault {
	return &fault{path: step + f.path, text: f.text, refusal: f.refusal}
}

func (t *Type) read(v lua.LValue) (any, *fault) {
	value, err := t.convert(v)
	if err == nil {
		return value, nil
	}
	var f *fault
	if errors.As(err, &f) {
		return nil, f
	}
	if !errors.Is(err, errMismatch) {
		return nil, &fault{text: ": " + err.Error(), refusal: true}
	}
	text := " must be " + t.want() + ", got " + Describe(v)
	if name, ok := v.(lua.LString); ok {
		text += didYouMean(string(name), t.choices)
	}
	return nil, &fault{text: text, refusal: v.Type() == lua.LTNumber}
}

// Read checks a Lua value, such as a callback's result, against a Type whose
// values are Ts. The error calls the value `what`: "the result of 'setup'".
func Read[T any](t *Type, v lua.LValue, what string) (T, error) {
	value, f := t.read(v)
	if f == nil {
		return value.(T), nil
	}
	var zero T
	if f.path == "" {
		return zero, f.as(what + f.text)
	}
	return zero, f.as("in " + what + ", " + f.in("field"))
}

// take reads one argument, which is nil if the script left it out.
func (v *Values) take(arg *Arg, given lua.LValue) *fault {
	s := slot{name: arg.Name, given: given != lua.LNil}
	if !s.given && arg.required() {
		return &fault{path: "." + arg.Name, text: " is missing; it must be " + arg.Type.want()}
	}
	if !s.given {
		given = ToLua(arg.Default)
	}
	if given != lua.LNil {
		var f *fault
		if s.value, f = arg.Type.read(given); f != nil {
			return inside("."+arg.Name, f)
		}
	}
	v.slots = append(v.slots, s)
	return nil
}

// takeNamed reads a table of named values, which may be nil. Unknown names are
// reported first, since a misspelling also makes its option seem missing.
func (v *Values) takeNamed(args []Arg, others *Arg, table *lua.LTable) *fault {
	var extra *mapping
	if others != nil {
		extra = &mapping{}
		v.slots = append(v.slots, slot{name: others.Name, value: extra})
	}
	for key, value := range pairs(table) {
		name, named := key.(lua.LString)
		switch {
		case !named:
			return &fault{text: fmt.Sprintf(": %s has no name; write %s", Describe(value), byName(args))}
		case hasArg(args, string(name)):
		case others == nil:
			return &fault{text: fmt.Sprintf(": unknown option '%s'%s", string(name), Suggest(string(name), argNames(args)))}
		default:
			if f := extra.add(string(name), others.Type, value); f != nil {
				return f
			}
		}
	}
	for i := range args {
		given := lua.LNil
		if table != nil {
			given = table.RawGetString(args[i].Name)
		}
		if f := v.take(&args[i], given); f != nil {
			return f
		}
	}
	return nil
}

func (f *Function) hasOptions() bool { return len(f.Options) > 0 || f.Others != nil }

// unpack reads the arguments from stack position `at` on.
func (e *entry) unpack(c *Call, at int) error {
	first, top := at, c.L.GetTop()
	for top >= at && c.L.Get(top) == lua.LNil {
		top--
	}
	otherwise := "" // what a list that is taken for the options may have been meant as
	for i := range e.Args {
		arg, given := &e.Args[i], c.L.Get(at)
		if at == top && e.skipsToOptions(arg, given) {
			if _, n := asList(given.(*lua.LTable)); n > 0 {
				otherwise = fmt.Sprintf("; or if the list is meant as '%s', that must be %s", arg.Name, arg.Type.want())
			}
			given = lua.LNil
		} else {
			at++
		}
		if f := c.take(arg, given); f != nil {
			return f.as(f.in("argument"))
		}
	}
	switch {
	case e.Rest != nil:
		return c.takeRest(e.Rest, at)
	case e.hasOptions():
		table, ok := c.L.Get(at).(*lua.LTable)
		if !ok && at <= top {
			return fmt.Errorf("options go by name in braces, as in %s; got %s", e.shown(c, byName(e.optionsOf(c))), Describe(c.L.Get(at)))
		}
		if name := e.misplaced(table); name != "" {
			return fmt.Errorf("'%s' is no option, but goes before them, as in %s", name, e.shown(c, "{...}"))
		}
		if f := c.takeNamed(e.Options, e.Others, table); f != nil {
			return f.as(f.in("option") + otherwise)
		}
		at++
	}
	// Empty braces are as good as empty parentheses.
	if table, ok := c.L.Get(at).(*lua.LTable); at > top || ok && at == top && isEmpty(table) {
		return nil
	}
	return fmt.Errorf("too many arguments (%d); the call is %s", top-first+1, e.shown(c, e.optionNames()))
}

// optionsOf returns the declared options, or those that depend on the object that is called.
func (f *Function) optionsOf(c *Call) []Arg {
	if f.OtherNames == nil {
		return f.Options
	}
	var options []Arg
	for _, name := range f.OtherNames(c.self) {
		options = append(options, Arg{Name: name})
	}
	return options
}

// misplaced returns the name of an argument that a script has put among the options, if any.
func (f *Function) misplaced(options *lua.LTable) string {
	if options == nil || f.Others != nil {
		return ""
	}
	for i := range f.Args {
		if name := f.Args[i].Name; options.RawGetString(name) != lua.LNil && !hasArg(f.Options, name) {
			return name
		}
	}
	return ""
}

// skipsToOptions reports whether the last value of a call is the table of
// options, with the optional argument before it left out.
func (f *Function) skipsToOptions(arg *Arg, given lua.LValue) bool {
	if _, ok := given.(*lua.LTable); !ok || arg.required() || !f.hasOptions() {
		return false
	}
	_, err := arg.Type.convert(given)
	return errors.Is(err, errMismatch)
}

func (c *Call) takeRest(rest *Arg, at int) error {
	var items []any
	for i := at; i <= c.L.GetTop(); i++ {
		item, f := rest.Type.read(c.L.Get(i))
		if f != nil {
			return errors.New(inside(fmt.Sprintf("%s[%d]", rest.Name, i-at+1), f).in("argument"))
		}
		items = append(items, item)
	}
	c.slots = append(c.slots, slot{name: rest.Name, value: items, given: len(items) > 0})
	return nil
}

// signature shows how to call the function: "fit:derive(fn, {level, method})".
func (e *entry) signature() string { return e.title + e.parameters(e.optionNames()) }

// shown is a signature for an error in a call, with the options written as given.
func (e *entry) shown(c *Call, options string) string { return e.name(c) + e.parameters(options) }

func (f *Function) parameters(options string) string {
	var parts []string
	for _, arg := range f.Args {
		if arg.required() {
			parts = append(parts, arg.Name)
		} else {
			parts = append(parts, "["+arg.Name+"]")
		}
	}
	switch {
	case f.Rest != nil:
		parts = append(parts, "...")
	case f.hasOptions() && len(parts) == 0:
		return options
	case f.hasOptions():
		parts = append(parts, options)
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

func (f *Function) optionNames() string {
	names := argNames(f.Options)
	if f.Others != nil {
		names = append(names, "...")
	}
	return "{" + strings.Join(names, ", ") + "}"
}

// byName shows how options are written: the required ones, and the first few others.
func byName(options []Arg) string {
	const few = 3
	var parts []string
	for i, option := range options {
		if option.required() || i < few {
			parts = append(parts, option.Name+" = ...")
		}
	}
	if parts == nil {
		return "{name = ...}"
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

func hasArg(args []Arg, name string) bool {
	for i := range args {
		if args[i].Name == name {
			return true
		}
	}
	return false
}

func argNames(args []Arg) []string {
	names := make([]string, len(args))
	for i := range args {
		names[i] = args[i].Name
	}
	return names
}
