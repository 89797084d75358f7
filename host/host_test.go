package host_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"hasten/host"
)

func must(t testing.TB, m *host.Machine, source string) {
	t.Helper()
	if err := m.Run(t.Context(), "test", source); err != nil {
		t.Fatal(err)
	}
}

func expect(t *testing.T, m *host.Machine, expression string, want any) {
	t.Helper()
	if got, err := m.Eval(t.Context(), expression); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %#v and error %v, want %#v", expression, got, err, want)
	}
}

func register(m *host.Machine, name string, fn func()) {
	m.State().SetGlobal(name, m.State().NewFunction(func(*lua.LState) int { fn(); return 0 }))
}

func TestValuesGoInAndOut(t *testing.T) {
	m, _ := newMachine(t, host.Options{})
	if err := m.Set("x", map[string]any{"z": []int{1, 2}, "a": true, "m": map[string]string{"k": "v"}, "none": nil}); err != nil {
		t.Fatal(err)
	}
	expect(t, m, "x", map[string]any{"z": []any{1.0, 2.0}, "a": true, "m": map[string]any{"k": "v"}})
	expect(t, m, "next(x)", "a")
	cycle := map[string]any{}
	cycle["self"] = cycle
	for _, value := range []any{struct{}{}, map[int]int{1: 1}, cycle} {
		if m.Set("y", value) == nil {
			t.Errorf("Set took a %T", value)
		}
	}
	must(t, m, "cycle = {}; cycle[1] = cycle")
	for _, expression := range []string{"cycle", "print", "dist.weibull", "{1, a = 2}", "1 +"} {
		if _, err := m.Eval(t.Context(), expression); err == nil {
			t.Errorf("Eval took %s", expression)
		}
	}
}

func TestErrorsNameTheLines(t *testing.T) {
	m, _ := newMachine(t, host.Options{})
	register(m, "faulty", func() { panic("boom") })
	for source, want := range map[string]string{
		"local function f()\nerror('bad') end\nf()": "a.lua:2: bad\n  from a.lua:3",
		"\nx = = 1":         "a.lua:2: syntax error near '='",
		"\nfaulty()":        "a.lua:2: internal error, which is a fault in Hasten: boom",
		"error({code = 7})": "code  7\n  from a.lua:1",
		"error(setmetatable({}, {__tostring = function() return 'told' end}))": "told\n  from a.lua:1",
	} {
		failure, ok := errors.AsType[*host.ScriptError](m.Run(t.Context(), "a.lua", source))
		if !ok || failure.Message+failure.Trace != want {
			t.Errorf("%s: got %#v, want %q", source, failure, want)
		}
	}
	expect(t, m, "(pcall(faulty))", false)
}

func TestNothingSwallowsAnInterruptOrExit(t *testing.T) {
	m, output := newMachine(t, host.Options{})
	for _, source := range []string{
		"while true do pcall(function() STOP while true do end end) end",
		"xpcall(function() STOP error('x') end, print) print('went on')",
		"coroutine.resume(coroutine.create(function() STOP while true do end end)) print('went on')",
		"pcall(table.sort, {1, 2, 3}, function() STOP while true do end end) print('went on')",
		"STOP ('a'):rep(60):find(('a*'):rep(30) .. 'b')",
		"pcall(function() STOP study.map{reps = 2, run = function() while true do end end} end) print('went on')",
	} {
		ctx, cancel := context.WithCancel(t.Context())
		register(m, "interrupt", cancel)
		if err := m.Run(ctx, "test", strings.Replace(source, "STOP", "interrupt();", 1)); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", source, err)
		}
		err := m.Run(t.Context(), "test", strings.Replace(source, "STOP", "os.exit(3);", 1))
		if exit, ok := errors.AsType[*host.ExitError](err); !ok || exit.Code != 3 {
			t.Errorf("%s: got %v, want status 3", source, err)
		}
	}
	must(t, m, "os.exit(0) print('went on')")
	expect(t, m, "1 + 1", 2.0)
	if strings.Contains(output.String(), "went on") {
		t.Errorf("a script went on:\n%s", output)
	}
}

func TestCoroutineOutlivesItsRun(t *testing.T) {
	m, _ := newMachine(t, host.Options{})
	must(t, m, "count = coroutine.wrap(function() for i = 1, 3 do coroutine.yield(i) end end); count()")
	expect(t, m, "count()", 2.0)
}

func TestSeeds(t *testing.T) {
	draw := func(seed uint64, source string) string {
		m, output := newMachine(t, host.Options{Seed: seed})
		must(t, m, source+" print(math.random())")
		return output.String()
	}
	if first := draw(0, ""); first != draw(0, "") || first == draw(7, "") || draw(7, "") != draw(0, "math.randomseed(7)") {
		t.Error("the stream does not depend on the seed alone")
	}
}

func TestKeptLocals(t *testing.T) {
	m, _ := newMachine(t, host.Options{KeepLocals: true})
	must(t, m, "local n, table = 1, 'mine'; local function add() n = n + 1; return n end; do local inner = 1 end")
	must(t, m, "add(); n = n * 10")
	expect(t, m, "{n, add(), table, type(_G.table), inner == nil, _G.n == nil}", []any{20.0, 21.0, "mine", "table", true, true})
	must(t, m, "local n = n + 100")
	expect(t, m, "{add(), n}", []any{22.0, 121.0})
	if m.Run(t.Context(), "test", "local first = 1; local n = error('x')") == nil {
		t.Error("want an error")
	}
	expect(t, m, "{first, n}", []any{1.0, 121.0})

	plain, _ := newMachine(t, host.Options{})
	must(t, plain, "local n = 1")
	expect(t, plain, "n", nil)
}

func TestRunFile(t *testing.T) {
	folder := t.TempDir()
	write := func(name, source string) string {
		path := filepath.Join(folder, name)
		if err := os.WriteFile(path, []byte(source), 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
	script := write("main.lua", "io.write(require('beside'), ' ', #arg, arg[2], ...); name = arg[0]")
	write("beside.lua", "error('unfinished')")
	m, output := newMachine(t, host.Options{})
	if err := m.RunFile(t.Context(), script); err == nil || !strings.Contains(err.Error(), "beside.lua:1: unfinished") {
		t.Errorf("got %v", err)
	}
	write("beside.lua", "return 'found'")
	if err := m.RunFile(t.Context(), script, "a", "b"); err != nil || output.String() != "found 2bab" {
		t.Errorf("got %q and error %v", output, err)
	}
	expect(t, m, "name", script)
	if err := m.RunFile(t.Context(), filepath.Join(folder, "absent.lua")); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkNew(b *testing.B) {
	for b.Loop() {
		host.New(host.Options{}).Close()
	}
}

func BenchmarkLua(b *testing.B) {
	for name, body := range map[string]string{
		"arithmetic": "x = x * 0.5 + i", "call": "x = f(i)", "pcall": "pcall(f, i)", "table": "t = {a = i, b = x}", "math": "x = math.sqrt(i)",
	} {
		b.Run(name, func(b *testing.B) {
			m, _ := newMachine(b, host.Options{})
			if err := m.Set("N", b.N); err != nil {
				b.Fatal(err)
			}
			must(b, m, "local x, t = 0; local function f(a) return a end; for i = 1, N do "+body+" end")
		})
	}
}
