package bind

import (
	"fmt"
	"slices"
	"strings"
)

// Definitions returns the definition files for the Lua language server (LuaLS),
// by file name.
func Definitions() map[string]string {
	files := map[string]string{}
	for _, m := range modules {
		var d definitions
		d.module(m.Module)
		files[m.Name+".lua"] = d.String()
	}
	var d definitions
	d.line("---@meta _")
	d.function("help", "help", helpFunction())
	d.class(resultClass)
	files["globals.lua"] = d.String()
	return files
}

type definitions struct{ strings.Builder }

func (d *definitions) line(format string, args ...any) { fmt.Fprintf(d, format+"\n", args...) }

func (d *definitions) comment(help string) {
	d.line("")
	for line := range strings.SplitSeq(strings.TrimSpace(help), "\n") {
		d.line("---%s", line)
	}
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

// standardLibraries are defined by LuaLS itself, under their name and "lib".
var standardLibraries = []string{"math", "string", "table", "os", "io"}

func (d *definitions) module(m *Module) {
	standard := slices.Contains(standardLibraries, m.Name)
	class := m.Name
	if standard {
		d.line("---@meta _")
		class += "lib"
	} else {
		d.line("---@meta %s", m.Name)
	}
	d.comment(m.Help)
	d.line("---@class %s", class)
	for _, c := range m.Constants {
		luaType := ToLua(c.Value).Type().String()
		if k := kindOf(c.Value); k != nil {
			luaType = k.Name
		}
		d.line("---@field %s %s # %s", c.Name, luaType, oneLine(c.Help))
	}
	d.line("%s = {}", m.Name)
	for _, f := range m.Functions {
		d.function(m.Name+"."+f.Name, m.Name+"."+f.Name, f)
	}
	for _, c := range m.Classes {
		d.class(c)
	}
	if !standard {
		d.line("\nreturn %s", m.Name)
	}
}

func (d *definitions) class(c *Class) {
	var overload []string
	if c.Call != nil {
		for _, p := range d.parameters(c.Name+".call", c.Call) {
			overload = append(overload, p.name+": "+p.kind)
		}
	}
	d.comment(c.Help)
	d.line("---@class %s", c.Name)
	for _, f := range c.Fields {
		d.line("---@field %s %s # %s", f.Name, f.Type, oneLine(f.Help))
	}
	if c.Dynamic != nil {
		d.line("---@field [string] any")
	}
	if c.Call != nil {
		d.line("---@overload fun(%s)%s", strings.Join(overload, ", "), strings.TrimSuffix(": "+c.Call.Returns, ": "))
	}
	local := strings.ReplaceAll(c.Name, ".", "_")
	d.line("local %s = {}", local)
	for _, f := range c.methodsFor(c.Type) {
		d.function(local+":"+f.Name, c.Name+"."+f.Name, f)
	}
}

// function defines a function under a Lua name. Its types are named after scope.
func (d *definitions) function(name, scope string, f *Function) {
	parameters := d.parameters(scope, f)
	d.comment(f.Help)
	var names []string
	for _, p := range parameters {
		d.line("---@param %s %s # %s", p.name, p.kind, oneLine(p.help))
		names = append(names, strings.TrimSuffix(p.name, "?"))
	}
	if f.Returns != "" {
		d.line("---@return %s", f.Returns)
	}
	list := strings.Join(names, ", ")
	if holder, member, _ := strings.Cut(strings.ReplaceAll(name, ":", "."), "."); slices.Contains(keywords, member) {
		d.line("%s[%q] = function(%s) end", holder, member, list)
		return
	}
	d.line("function %s(%s) end", name, list)
}

var keywords = strings.Fields("and break do else elseif end false for function goto if in local nil not or repeat return then true until while")

// parameters lists a function's parameters, after defining the class of its options.
func (d *definitions) parameters(scope string, f *Function) []row {
	var parameters []row
	for _, arg := range f.Args {
		if slices.Contains(keywords, arg.Name) {
			arg.Name += "_"
		}
		parameters = append(parameters, row{arg.luaName(), arg.Type.luaType(), arg.Help})
	}
	if f.Rest != nil {
		parameters = append(parameters, row{"...", f.Rest.Type.luaType(), f.Rest.Help})
	}
	if !f.hasOptions() {
		return parameters
	}
	options := row{"options?", scope + ".options", "Named options."}
	d.line("\n---@class %s", options.kind)
	for _, option := range f.Options {
		help := oneLine(option.Help)
		if option.Default != nil {
			help += " Default: " + literal(ToLua(option.Default)) + "."
		}
		d.line("---@field %s %s # %s", option.luaName(), option.Type.luaType(), help)
		if option.required() {
			options.name = "options"
		}
	}
	if f.Others != nil {
		d.line("---@field [string] %s # %s", f.Others.Type.luaType(), oneLine(f.Others.Help))
	}
	return append(parameters, options)
}
