package host_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// A generator writes random Lua programs that end, and whose output Lua 5.1 defines.
// Variables named n hold numbers, v anything, t tables and f functions.
type generator struct {
	*rand.Rand
	scope        []string
	names        int
	inLoop, dots bool
}

const programPrelude = `
local log, calls
local function plain(v) return type(v) == "number" and v + 0 or type(v) == "string" and v or type(v) == "boolean" and tostring(v) or type(v) end
function show(...) for i = 1, select("#", ...) do log[#log + 1] = plain((select(i, ...))) end; return ... end
function spend() calls = calls + 1; if calls > 40 then error("enough") end end
function run(source)
  log, calls, nG, vG = {}, 0, 1, nil
  local ok = pcall(assert(loadstring(source)))
  print(tostring(ok) .. " " .. table.concat(log, " "))
end
`

func randomProgram(seed uint64) string {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1)), scope: []string{"nG", "vG", "n0", "v0", "t0", "show"}, dots: true}
	return "local n0, v0, t0 = 2, false, {3, 4, a = 5}\n" + g.block(3, 8, g.showAll)
}

func (g *generator) one(choices ...func() string) string { return choices[g.IntN(len(choices))]() }
func (g *generator) word(choices ...string) string       { return choices[g.IntN(len(choices))] }

// form returns a choice that fills a template from generators, in order.
func form(template string, parts ...func() string) func() string {
	return func() string {
		filled := make([]any, len(parts))
		for i, part := range parts {
			filled[i] = part()
		}
		return fmt.Sprintf(template, filled...)
	}
}

func (g *generator) variable(kinds string) func() string {
	return func() string {
		return g.word(slices.DeleteFunc(slices.Clone(g.scope), func(name string) bool { return !strings.Contains(kinds, name[:1]) })...)
	}
}

func (g *generator) fresh(kind string) func() string {
	return func() string {
		g.names++
		g.scope = append(g.scope, fmt.Sprint(kind, g.names%7)) // few names, so that some hide others
		return g.scope[len(g.scope)-1]
	}
}

func (g *generator) number(depth int) func() string {
	return func() string {
		if depth <= 0 {
			return g.one(g.variable("n"), g.variable("n"), func() string { return g.word("0", "1", "2", "7", "-3", "0.5", "1e3") })
		}
		n, v := g.number(depth-1), g.value(depth-1)
		return g.one(n, form("(%s + %s)", n, n), form("%s - %s * 3", n, n), form("(%s / 7)", n), form("- %s", n),
			form("math.floor(%s) %% 5", n), form("(%s and %s or %s)", v, n, n), form("select('#', %s)", g.list(depth-1)),
			form("#(%s + 0 .. 'x')", n), form("(show(%s))", n))
	}
}

func (g *generator) value(depth int) func() string {
	return func() string {
		if depth <= 0 {
			return g.one(g.variable("v"), g.variable("nvt"), g.field, func() string { return g.word("nil", "true", "false", "'s'", "4") })
		}
		n, v := g.number(depth-1), g.value(depth-1)
		return g.one(v, n, form("(%s and %s)", v, v), form("(%s or %s)", v, v), form("(%s and %s or %s)", v, v, v), form("(not %s)", v),
			form("((%s) == (%s))", v, v), form("((%s) ~= (%s))", v, v), form("(%s < %s)", n, n), form("(%s >= %s)", n, n),
			form("('a' .. (%s and 'b' or %s + 0 .. 'c'))", v, n), g.table(depth-1), form("(%s)", g.several(depth-1)))
	}
}

func (g *generator) field() string {
	return g.variable("t")() + g.word(".a", ".b", "[1]", "[2]", "[n0 + 0]", "[nG + 0]")
}

func (g *generator) several(depth int) func() string {
	return func() string {
		if g.dots && g.IntN(3) == 0 {
			return "..."
		}
		return g.one(form("%s(%s)", g.variable("fs"), g.list(depth)), form("('abc'):byte(1, %s)", func() string { return g.word("0", "1", "3") }))
	}
}

func (g *generator) list(depth int) func() string {
	return func() string {
		v := g.value(depth)
		if depth <= 0 {
			return g.one(v, form("%s, %s", v, v))
		}
		return g.one(v, form("%s, %s, %s", v, v, v), g.several(depth-1), form("%s, %s", v, g.several(depth-1)))
	}
}

func (g *generator) table(depth int) func() string {
	return func() string {
		v := g.value(depth)
		return g.one(form("{}"), form("{%s}", g.list(depth)), form("{%s, a = %s}", v, g.several(depth)), form("{b = %s, %s}", v, g.list(depth)))
	}
}

func (g *generator) showAll() string {
	return "show(" + strings.Join(g.scope, ", ") + ", t0[1], t0[2], t0.a, t0.b)"
}

func (g *generator) block(depth, statements int, last func() string) string {
	defer func(outer int) { g.scope = g.scope[:outer] }(len(g.scope))
	var lines []string
	for range 1 + g.IntN(statements) {
		lines = append(lines, g.statement(depth))
	}
	return strings.Join(append(lines, last()), ";\n")
}

// body is a block with the given locals, inside a loop or a function.
func (g *generator) body(depth int, loop, dots bool, last func() string, locals ...string) func() string {
	return func() string {
		defer func(outer int, loop, dots bool) { g.scope, g.inLoop, g.dots = g.scope[:outer], loop, dots }(len(g.scope), g.inLoop, g.dots)
		g.scope, g.inLoop, g.dots = append(g.scope, locals...), loop, dots
		return g.block(depth-1, 3, last)
	}
}

func (g *generator) statement(depth int) string {
	n, v, list := g.number(2), g.value(2), g.list(2)
	target := func() string { return g.one(g.variable("v"), g.variable("v"), g.field) }
	if depth <= 0 || g.IntN(2) == 0 {
		return g.one(form("local %[2]s = %[1]s", n, g.fresh("n")), form("local %[2]s, %[3]s = %[1]s", list, g.fresh("v"), g.fresh("v")),
			form("local %[2]s = %[1]s", g.table(1), g.fresh("t")), form("%s = %s", g.variable("n"), n), form("%s = %s", target, v),
			form("%s, %s = %s, %s", g.variable("n"), g.variable("n"), g.number(0), g.number(1)),
			form("%s, %s, %s = %s", target, target, target, list), form("show(%s(%s))", g.variable("fs"), list))
	}
	nothing := form("")
	leave := func() string {
		if g.inLoop && g.IntN(2) == 0 {
			return "break"
		}
		return g.word("", "", "", "", "", "", "error('stop')")
	}
	inner, loop := g.body(depth, g.inLoop, g.dots, leave), g.body(depth, true, g.dots, nothing)
	function := func(dots bool, last func() string) func() string { return g.body(depth, false, dots, last, "vP", "vQ") }
	keep := form("kept = function() nK = nK + 1; return nK, %s end", g.variable("nv"))
	return g.one(
		form("if %s then %s end", v, inner), form("if %s then %s elseif %s then %s else %s end", v, inner, v, inner, inner),
		form("for nI = 1, 3 do %s end", g.body(depth, true, g.dots, nothing, "nI")),
		form("for _, vI in ipairs{1, 's'} do %s end", g.body(depth, true, g.dots, nothing, "vI")),
		form("do local i = 0; while i < 3 and (i == 0 or %s) do i = i + 1; %s end end", v, loop),
		form("do local i = 0; repeat i = i + 1; local nK = i; %s; %s until nK > 1 end; show(kept())", keep, loop),
		form("for i = 1, 2 do do local nK = i; %s; %s end end; show(kept())", keep, g.body(depth, true, g.dots, leave)),
		form("local %[2]s = function(vP, vQ, ...) spend(); %[1]s end", function(true, form("return %s", list)), g.fresh("f")),
		form("local function %s(vP, vQ) spend(); %s end", g.fresh("f"), function(false, form("return %s", list))),
		form("show((pcall(function(vP, vQ) %s end, %s)))", function(false, form("error('x')")), list),
		form("do local co = coroutine.wrap(function(vP, vQ) %s end); show(co(%s)); show(co(%s)) end",
			function(false, form("vP, vQ = coroutine.yield(%s); return vQ, vP", list)), list, list))
}
