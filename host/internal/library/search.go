package library

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"hasten/host/internal/mend"
)

// newMatcher reads a subject and a pattern, and takes a leading ^ off the pattern.
func newMatcher(l *lua.LState) (m *matcher, anchored bool) {
	m = &matcher{l: l, subject: text(l, 1)}
	m.pattern, anchored = strings.CutPrefix(text(l, 2), "^")
	return m, anchored
}

// first returns the first match at or after a position.
func (m *matcher) first(from int, anchored bool) (start, end int) {
	for start = from; start <= len(m.subject); start++ {
		if end = m.try(start); end != noMatch || anchored {
			return start, end
		}
	}
	return start, noMatch
}

func searchStart(l *lua.LState, subject string) int {
	return min(max(fromEnd(optional(l, 3, integer, 1), subject)-1, 0), len(subject))
}

func find(l *lua.LState) int {
	m, anchored := newMatcher(l)
	from := searchStart(l, m.subject)
	if wanted := text(l, 2); lua.LVAsBool(l.Get(4)) || !strings.ContainsAny(wanted, "^$*+?.([%-") {
		if i := strings.Index(m.subject[from:], wanted); i >= 0 {
			return results(l, lua.LNumber(from+i+1), lua.LNumber(from+i+len(wanted)))
		}
		return results(l, lua.LNil)
	}
	start, end := m.first(from, anchored)
	if end == noMatch {
		return results(l, lua.LNil)
	}
	n := results(l, lua.LNumber(start+1), lua.LNumber(end))
	if len(m.captures) > 0 {
		n += results(l, m.values(start, end)...)
	}
	return n
}

func match(l *lua.LState) int {
	m, anchored := newMatcher(l)
	start, end := m.first(searchStart(l, m.subject), anchored)
	if end == noMatch {
		return results(l, lua.LNil)
	}
	return results(l, m.values(start, end)...)
}

func gmatch(l *lua.LState) int {
	m, from := &matcher{subject: text(l, 1), pattern: text(l, 2)}, 0
	return results(l, stateful(l, "an iterator", func(l *lua.LState) int {
		m.l = l
		start, end := m.first(from, false)
		if end == noMatch {
			return 0
		}
		from = max(end, start+1)
		return results(l, m.values(start, end)...)
	}))
}

func gsub(l *lua.LState) int {
	m, anchored := newMatcher(l)
	if with := l.Get(3); !lua.LVCanConvToString(with) && with.Type() != lua.LTTable && with.Type() != lua.LTFunction {
		return badArgument(l, 3, "string/function/table expected")
	}
	limit := optional(l, 4, integer, len(m.subject)+1)
	if anchored {
		limit = min(limit, 1)
	}
	var out strings.Builder
	copied, count := 0, 0
	for from := 0; count < limit; count++ {
		start, end := m.first(from, anchored)
		if end == noMatch {
			break
		}
		out.WriteString(m.subject[copied:start])
		out.WriteString(m.replacement(l.Get(3), start, end))
		checkLength(l, float64(out.Len()))
		copied, from = end, max(end, start+1)
	}
	return results(l, lua.LString(out.String()+m.subject[copied:]), lua.LNumber(count))
}

func (m *matcher) replacement(with lua.LValue, start, end int) string {
	var value lua.LValue
	switch with.(type) {
	case *lua.LTable:
		value = m.l.GetTable(with, m.value(0, start, end))
	case *lua.LFunction:
		value = call(m.l, with, m.values(start, end)...)
	default:
		template, _ := mend.ToText(with)
		return m.expand(template, start, end)
	}
	if lua.LVIsFalse(value) {
		return m.subject[start:end]
	}
	s, ok := mend.ToText(value)
	if !ok {
		fail(m.l, "invalid replacement value (a %s)", value.Type())
	}
	return s
}

// expand puts the captures in the places of %0 to %9.
func (m *matcher) expand(template string, start, end int) string {
	var out []byte
	for i := 0; i < len(template); i++ {
		if template[i] != '%' || i+1 == len(template) {
			out = append(out, template[i])
			continue
		}
		i++
		if c := template[i]; !isDigit(c) {
			out = append(out, c)
		} else if c == '0' {
			out = append(out, m.subject[start:end]...)
		} else {
			out = append(out, m.value(int(c-'1'), start, end).String()...)
		}
	}
	return string(out)
}
