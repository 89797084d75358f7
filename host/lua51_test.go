package host_test

import (
	"flag"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"

	"hasten/bindings/luatest"
	"hasten/host"
)

var programs = flag.Int("programs", 400, "how many random programs to hold against lua5.1")

func newMachine(t testing.TB, o host.Options) (*host.Machine, *strings.Builder) {
	output := new(strings.Builder)
	o.Stdout, o.Stderr = output, output
	m := host.New(o)
	t.Cleanup(m.Close)
	return m, output
}

func TestScripts(t *testing.T) { luatest.Run(t, "testdata/*.lua") }

func TestAnswersOfLua51(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the reference output has Unix's line ends")
	}
	for _, name := range []string{"language", "library"} {
		m, output := newMachine(t, host.Options{})
		if err := m.RunFile(t.Context(), "testdata/lua51/"+name+".lua"); err != nil {
			t.Fatal(err)
		}
		reference, err := os.ReadFile("testdata/lua51/" + name + ".out")
		if err != nil {
			t.Fatal(err)
		}
		got, want := strings.Split(output.String(), "\n"), strings.Split(string(reference), "\n")
		if len(got) != len(want) {
			t.Fatalf("%s: got %d lines, want %d", name, len(got), len(want))
		}
		for i := range want {
			if got[i] != want[i] {
				t.Errorf("%s\ngot  %s\nwant %s", want[max(i-1, 0)], got[i], want[i])
			}
		}
	}
}

// againstLua51 runs a script here and in Lua 5.1, and returns the lines of both.
func againstLua51(t *testing.T, script string) (got, want []string) {
	lua, err := exec.LookPath("lua5.1")
	if err != nil {
		t.Skip("lua5.1, the reference, is not installed")
	}
	command := exec.Command(lua, "-")
	command.Stdin = strings.NewReader(script)
	reference, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("lua5.1: %v\n%s", err, reference[max(len(reference)-500, 0):])
	}
	m, output := newMachine(t, host.Options{})
	if err := m.Run(t.Context(), "script", script); err != nil {
		t.Fatal(err)
	}
	got, want = strings.Split(output.String(), "\n"), strings.Split(string(reference), "\n")
	if len(got) != len(want) {
		t.Fatalf("got %d lines, want %d", len(got), len(want))
	}
	return got, want
}

func TestRandomPrograms(t *testing.T) {
	var script strings.Builder
	script.WriteString(programPrelude)
	for seed := range *programs {
		script.WriteString("run [[" + randomProgram(uint64(seed)) + "]]\n")
	}
	got, want := againstLua51(t, script.String())
	finished, wrong := 0, 0
	for seed := range *programs {
		if strings.HasPrefix(want[seed], "true") {
			finished++
		}
		if got[seed] != want[seed] {
			if wrong++; wrong == 1 {
				t.Errorf("program %d:\n%s\ngot  %s\nwant %s", seed, randomProgram(uint64(seed)), got[seed], want[seed])
			}
		}
	}
	if wrong > 0 || finished < *programs/2 {
		t.Errorf("of %d programs, %d disagree and %d run to their end", *programs, wrong, finished)
	}
}

func TestRandomPatternsAndFormats(t *testing.T) {
	got, want := againstLua51(t, `
		local state = 1
		local function draw(n) state = state * 16807 % 2147483647; return state % n + 1 end
		local function pick(list) return list[draw(#list)] end
		local function join(list, most) local s = ""; for _ = 1, draw(most) do s = s .. pick(list) end; return s end
		local function try(f, ...) return (function(ok, ...) if ok then print(...) else print("error") end end)(pcall(f, ...)) end
		local pieces = {"a", "b", ".", "%a", "%d", "%S", "%p", "[ab]", "[^a]", "[0-9(]", "*", "+", "-", "?", "(", ")", "(.)", "(a*)", "()",
			"^", "$", "%b()", "%f[%w]", "%1", "%(", "["}
		for _ = 1, 3000 do
			local subject, pattern = join({"a", "b", "1", " ", "(", ")", "ab"}, 8), join(pieces, 5)
			try(function() return pattern, subject, subject:find(pattern, draw(5) - 2) end)
			try(function() return pattern, subject, subject:gsub(pattern, pick{"<%0>", "%1", ""}) end)
			local x = (draw(2e6) - 1e6) / pick{1, 3, 8, 1000} * tonumber("1e" .. pick{0, 0, 0, -3, -9, 8, 30})
			local layout = "%" .. pick{"", "", "-", "+", "0", " "} .. pick{"", "12"} .. pick{"", ".0", ".3", ".14"} .. pick{"e", "f", "g"}
			print(layout, layout:format(x), x .. "")
		end`)
	for i := range want {
		if got[i] != want[i] {
			t.Fatalf("line %d:\ngot  %s\nwant %s", i, got[i], want[i])
		}
	}
}
