package bindings_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/yuin/gopher-lua/parse"

	"hasten/bindings/bind"
	"hasten/bindings/luatest"
)

// functions returns every declared function and method by a name for messages.
func functions() map[string]*bind.Function {
	all := map[string]*bind.Function{}
	for _, m := range bind.Modules() {
		for _, f := range m.Functions {
			all[m.Name+"."+f.Name] = f
		}
		for _, c := range m.Classes {
			for _, f := range c.Methods {
				all[c.Name+":"+f.Name] = f
			}
			if c.Call != nil {
				all[c.Name+"()"] = c.Call
			}
		}
		for _, e := range m.Extensions {
			for _, f := range e.Methods {
				all[e.Type.String()+":"+f.Name] = f
			}
		}
	}
	return all
}

func arguments(f *bind.Function) []bind.Arg {
	args := slices.Concat(f.Args, f.Options)
	for i, extra := range []*bind.Arg{f.Rest, f.Others} {
		if extra != nil {
			args = append(args, *extra)
			args[len(args)-1].Name = []string{"rest", "others"}[i] // scripts never write their names
		}
	}
	return args
}

// A scope checks the declarations that share one set of names.
type scope struct {
	t     *testing.T
	title string
	seen  []string
}

var luaName = regexp.MustCompile(`^[a-zA-Z][\w.]*$`)

func (s *scope) declare(name, help string) {
	s.t.Helper()
	if !luaName.MatchString(name) || slices.Contains(s.seen, name) {
		s.t.Errorf("%s: the name %q is malformed or used twice", s.title, name)
	}
	s.seen = append(s.seen, name)
	if !strings.Contains(help, ".") {
		s.t.Errorf("%s: %s needs a sentence of help, and has %q", s.title, name, help)
	}
}

func (s *scope) declareArgs(args []bind.Arg) {
	s.t.Helper()
	for _, arg := range args {
		s.declare(arg.Name, arg.Help)
		if arg.Default != nil {
			if _, err := bind.Read[any](arg.Type, bind.ToLua(arg.Default), "the default of "+arg.Name); err != nil {
				s.t.Errorf("%s: %v", s.title, err)
			}
		}
		(&scope{t: s.t, title: s.title + " " + arg.Name}).declareArgs(arg.Type.Fields())
	}
}

func TestEverythingHasANameAndHelp(t *testing.T) {
	top := &scope{t: t, title: "modules and classes"}
	for _, m := range bind.Modules() {
		top.declare(m.Name, m.Help)
		members := &scope{t: t, title: m.Name}
		for _, f := range m.Functions {
			members.declare(f.Name, f.Help)
		}
		for _, c := range m.Constants {
			members.declare(c.Name, c.Help)
		}
		for _, c := range m.Classes {
			top.declare(c.Name, c.Help)
			members := &scope{t: t, title: c.Name}
			for _, f := range c.Fields {
				members.declare(f.Name, f.Help)
			}
			for _, f := range c.Methods {
				members.declare(f.Name, f.Help)
			}
		}
	}
	for title, f := range functions() {
		if f.Help == "" || f.Rest != nil && (len(f.Options) > 0 || f.Others != nil) {
			t.Errorf("%s has no help, or both Rest and options", title)
		}
		(&scope{t: t, title: title}).declareArgs(arguments(f))
	}
}

func TestExamplesRun(t *testing.T) {
	t.Chdir(t.TempDir())
	for title, f := range functions() {
		if f.Example == "" {
			continue
		}
		if err := luatest.New(t).Run("example", f.Example); err != nil {
			t.Errorf("the example of %s: %v", title, err)
		}
	}
}

func TestDefinitionsAreLuaAndNameOnlyDefinedTypes(t *testing.T) {
	var all strings.Builder
	for name, source := range bind.Definitions() {
		if _, err := parse.Parse(strings.NewReader(source), name); err != nil {
			t.Error(err)
		}
		all.WriteString(source)
	}
	annotation := regexp.MustCompile(`(?m)^---@(?:param \S+|field \S+|return|overload) ([^#\n]*)`)
	className := regexp.MustCompile(`\b[a-z]+\.[A-Z][\w.]*`)
	for _, match := range annotation.FindAllStringSubmatch(all.String(), -1) {
		for _, class := range className.FindAllString(match[1], -1) {
			if !strings.Contains(all.String(), "---@class "+class+"\n") {
				t.Errorf("%s is no declared class, in %q", class, match[0])
			}
		}
	}
}
