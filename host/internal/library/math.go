package library

import (
	"math"

	lua "github.com/yuin/gopher-lua"
)

func mathFunctions() functions {
	f := functions{
		"log": logarithm, "random": randomNumber, "randomseed": randomSeed, "modf": splitFraction,
		"max": extreme(func(x, best float64) bool { return x > best }),
		"min": extreme(func(x, best float64) bool { return x < best }),
		"frexp": func(l *lua.LState) int {
			fraction, exponent := math.Frexp(number(l, 1))
			return results(l, lua.LNumber(fraction), lua.LNumber(exponent))
		},
		"ldexp": func(l *lua.LState) int { return results(l, lua.LNumber(math.Ldexp(number(l, 1), integer(l, 2)))) },
	}
	for name, fn := range map[string]func(float64) float64{
		"abs": math.Abs, "ceil": math.Ceil, "floor": math.Floor, "sqrt": math.Sqrt, "exp": math.Exp, "log10": log10,
		"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "asin": math.Asin, "acos": math.Acos, "atan": math.Atan,
		"sinh": math.Sinh, "cosh": math.Cosh, "tanh": math.Tanh,
		"deg": func(x float64) float64 { return x / (math.Pi / 180) },
		"rad": func(x float64) float64 { return x * (math.Pi / 180) },
	} {
		f[name] = func(l *lua.LState) int { return results(l, lua.LNumber(fn(number(l, 1)))) }
	}
	for name, fn := range map[string]func(x, y float64) float64{"atan2": math.Atan2, "fmod": math.Mod, "mod": math.Mod, "pow": math.Pow} {
		f[name] = func(l *lua.LState) int { return results(l, lua.LNumber(fn(number(l, 1), number(l, 2)))) }
	}
	return f
}

func finishMath(_ *lua.LState, t *lua.LTable) {
	t.RawSetString("huge", lua.LNumber(math.Inf(1)))
	t.RawSetString("pi", lua.LNumber(math.Pi))
}

// log is math.Log, which on amd64 is wrong for subnormal numbers.
func log(x float64) float64 {
	if x < 0x1p-1022 {
		return math.Log(x*0x1p54) - 54*math.Ln2
	}
	return math.Log(x)
}

// log10 is exact at powers of ten.
func log10(x float64) float64 {
	y := log(x) / math.Ln10
	if whole := math.Round(y); math.Abs(whole) <= 22 && math.Pow10(int(whole)) == x {
		return whole
	}
	return y
}

// logarithm takes a base, as later versions of Lua do; Lua 5.1 would ignore it.
func logarithm(l *lua.LState) int {
	x := number(l, 1)
	if l.Get(2) == lua.LNil {
		return results(l, lua.LNumber(log(x)))
	}
	base := number(l, 2)
	y := log(x) / log(base)
	if whole := math.Round(y); whole != 0 && math.Pow(base, whole) == x && x > 0 && !math.IsInf(x, 0) {
		y = whole
	}
	return results(l, lua.LNumber(y))
}

func splitFraction(l *lua.LState) int {
	whole, fraction := math.Modf(number(l, 1))
	if math.IsInf(whole, 0) {
		fraction = 0
	}
	return results(l, lua.LNumber(whole), lua.LNumber(fraction))
}

func extreme(better func(x, best float64) bool) lua.LGFunction {
	return func(l *lua.LState) int {
		best := number(l, 1)
		for i := 2; i <= l.GetTop(); i++ {
			if x := number(l, i); better(x, best) {
				best = x
			}
		}
		return results(l, lua.LNumber(best))
	}
}

func randomNumber(l *lua.LState) int {
	stream, low, count := machineOf(l).Stream(), 1, l.GetTop()
	switch count {
	case 0:
		return results(l, lua.LNumber(stream.Uniform()))
	case 1:
	case 2:
		low = integer(l, 1)
	default:
		return fail(l, "wrong number of arguments to 'random'")
	}
	high := integer(l, count)
	if high < low {
		return badArgument(l, count, "interval is empty")
	}
	return results(l, lua.LNumber(low+stream.IntN(high-low+1)))
}

func randomSeed(l *lua.LState) int {
	x := number(l, 1)
	seed := math.Float64bits(x) // so that 0.1 and 0.2 are different seeds
	if x == math.Trunc(x) && math.Abs(x) < 1<<63 {
		seed = uint64(int64(x))
	}
	machineOf(l).SetSeed(seed)
	return 0
}
