package mend

import (
	"testing"

	lua "github.com/yuin/gopher-lua"
)

// gopher-lua's call stack grows in segments of 8 frames, and its own protected
// call loses a segment when it returns at the edge of one.
func TestProtectAtEveryDepth(t *testing.T) {
	state := New().Main
	state.SetGlobal("try", state.NewFunction(func(l *lua.LState) int {
		l.Push(lua.LBool(Protect(l, 0, nil) == nil))
		return 1
	}))
	fn, err := Load(state, "test", `
		local function down(n, f) if n == 0 then return try(f) and 100 or 200 end; return 1 + down(n - 1, f) end
		local wrong = 0
		for n = 0, 40 do
			if down(n, function() end) ~= 100 + n or down(n, function() return -{} end) ~= 200 + n then wrong = wrong + 1 end
			if down(n, 1) ~= 200 + n then wrong = wrong + 1 end
		end
		return wrong`, nil)
	if err != nil {
		t.Fatal(err)
	}
	state.Push(fn)
	if failure := Protect(state, 0, nil); failure != nil || state.Get(-1) != lua.LNumber(0) || state.GetTop() != 1 {
		t.Errorf("got %v wrong results, %d values on the stack, and error %v", state.Get(-1), state.GetTop(), failure)
	}
}
