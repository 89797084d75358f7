// Package numeral converts between numbers and text as Lua 5.1 does.
// It is not offered as a Go API.
package numeral

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// Space is the characters that may surround a numeral.
const Space = " \t\n\v\f\r"

// Parse reads a decimal or hexadecimal numeral, "inf" or "nan".
func Parse(text string) (float64, bool) {
	text = strings.Trim(text, Space)
	if strings.Contains(text, "_") {
		return 0, false
	}
	if strings.ContainsAny(text, "xX") && !strings.ContainsAny(text, "pP") {
		text += "p0"
	}
	x, err := strconv.ParseFloat(text, 64)
	return x, err == nil || errors.Is(err, strconv.ErrRange)
}

// Format writes a number with 14 significant digits.
func Format(x float64) string {
	switch {
	case x != 0 && math.Abs(x) < 1e14 && x == math.Trunc(x):
		return strconv.FormatInt(int64(x), 10)
	case math.IsNaN(x):
		return "nan"
	case math.IsInf(x, 1):
		return "inf"
	case math.IsInf(x, -1):
		return "-inf"
	}
	return strconv.FormatFloat(x, 'g', 14, 64)
}
