package library

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"hasten/host/internal/mend"
)

// A matcher matches one Lua pattern against one subject, by backtracking.
type matcher struct {
	l                *lua.LState
	subject, pattern string
	captures         []capture
	depth, steps     int
}

type capture struct{ start, end int }

const (
	noMatch = -1

	// The end of a capture that is not a piece of the subject.
	stillOpen    = -1
	onlyPosition = -2
)

// try returns the end of a match that starts at s, or noMatch.
func (m *matcher) try(s int) int {
	m.captures, m.depth = m.captures[:0], 0
	return m.from(s, 0)
}

// from matches pattern[p:] against subject[s:].
func (m *matcher) from(s, p int) int {
	const deepest, pollEvery = 10000, 1 << 16
	if m.depth++; m.depth > deepest {
		fail(m.l, "pattern too complex")
	}
	if m.steps++; m.steps%pollEvery == 0 {
		mend.Of(m.l).Poll(m.l)
	}
	end := m.item(s, p)
	m.depth--
	return end
}

func (m *matcher) item(s, p int) int {
	switch rest := m.pattern[p:]; {
	case rest == "" || rest == "$" && s == len(m.subject):
		return s
	case rest == "$":
		return noMatch
	case strings.HasPrefix(rest, "()"):
		return m.open(capture{s, onlyPosition}, p+2)
	case rest[0] == '(':
		return m.open(capture{s, stillOpen}, p+1)
	case rest[0] == ')':
		return m.close(s, p+1)
	case strings.HasPrefix(rest, "%b"):
		return m.balanced(s, p+2)
	case strings.HasPrefix(rest, "%f"):
		return m.frontier(s, p+2)
	case rest[0] == '%' && len(rest) > 1 && isDigit(rest[1]):
		return m.again(s, int(rest[1]-'1'), p+2)
	}
	return m.repeated(s, p)
}

// repeated matches a character class and its repetition mark, if any.
func (m *matcher) repeated(s, p int) int {
	after := m.classEnd(p)
	class, mark := m.pattern[p:after], byteAt(m.pattern, after)
	fits := func(i int) bool { return i < len(m.subject) && inClass(m.subject[i], class) }
	least, most := 0, len(m.subject)
	switch mark {
	case '*':
	case '+':
		least = 1
	case '?':
		most = 1
	case '-':
		for ; ; s++ {
			if end := m.from(s, after+1); end != noMatch || !fits(s) {
				return end
			}
		}
	default:
		if fits(s) {
			return m.from(s+1, after)
		}
		return noMatch
	}
	n := 0
	for n < most && fits(s+n) {
		n++
	}
	for ; n >= least; n-- {
		if end := m.from(s+n, after+1); end != noMatch {
			return end
		}
	}
	return noMatch
}

func (m *matcher) open(c capture, p int) int {
	m.captures = append(m.captures, c)
	end := m.from(c.start, p)
	if end == noMatch {
		m.captures = m.captures[:len(m.captures)-1]
	}
	return end
}

func (m *matcher) close(s, p int) int {
	i := len(m.captures) - 1
	for i >= 0 && m.captures[i].end != stillOpen {
		i--
	}
	if i < 0 {
		fail(m.l, "invalid pattern capture")
	}
	m.captures[i].end = s
	end := m.from(s, p)
	if end == noMatch {
		m.captures[i].end = stillOpen
	}
	return end
}

func (m *matcher) balanced(s, p int) int {
	if p+2 > len(m.pattern) {
		fail(m.l, "unbalanced pattern")
	}
	opening, closing := m.pattern[p], m.pattern[p+1]
	if s == len(m.subject) || m.subject[s] != opening {
		return noMatch
	}
	for i, depth := s+1, 1; i < len(m.subject); i++ {
		switch m.subject[i] {
		case closing:
			if depth--; depth == 0 {
				return m.from(i+1, p+2)
			}
		case opening:
			depth++
		}
	}
	return noMatch
}

func (m *matcher) frontier(s, p int) int {
	if byteAt(m.pattern, p) != '[' {
		fail(m.l, "missing '[' after '%%f' in pattern")
	}
	after := m.classEnd(p)
	if set := m.pattern[p:after]; inClass(byteAt(m.subject, s-1), set) || !inClass(byteAt(m.subject, s), set) {
		return noMatch
	}
	return m.from(s, after)
}

// classEnd returns the end of the character class that starts at p.
func (m *matcher) classEnd(p int) int {
	switch m.pattern[p] {
	case '%':
		if p+1 == len(m.pattern) {
			fail(m.l, "malformed pattern (ends with '%%')")
		}
		return p + 2
	case '[':
		first := p + 1 // a ']' here is a member
		if byteAt(m.pattern, first) == '^' {
			first++
		}
		for i := first; i < len(m.pattern); i++ {
			if m.pattern[i] == '%' {
				i++
			} else if m.pattern[i] == ']' && i > first {
				return i + 1
			}
		}
		fail(m.l, "malformed pattern (missing ']')")
	}
	return p + 1
}

// again matches the text of capture i.
func (m *matcher) again(s, i, p int) int {
	if i < 0 || i >= len(m.captures) || m.captures[i].end == stillOpen {
		fail(m.l, "invalid capture index")
	}
	if c := m.captures[i]; c.end != onlyPosition && strings.HasPrefix(m.subject[s:], m.subject[c.start:c.end]) {
		return m.from(s+c.end-c.start, p)
	}
	return noMatch
}

// value returns capture i. Without captures, the first is the whole match.
func (m *matcher) value(i, start, end int) lua.LValue {
	switch {
	case i == 0 && len(m.captures) == 0:
		return lua.LString(m.subject[start:end])
	case i >= len(m.captures):
		fail(m.l, "invalid capture index")
	case m.captures[i].end == stillOpen:
		fail(m.l, "unfinished capture")
	case m.captures[i].end == onlyPosition:
		return lua.LNumber(m.captures[i].start + 1)
	}
	return lua.LString(m.subject[m.captures[i].start:m.captures[i].end])
}

func (m *matcher) values(start, end int) []lua.LValue {
	values := make([]lua.LValue, max(len(m.captures), 1))
	for i := range values {
		values[i] = m.value(i, start, end)
	}
	return values
}

func byteAt(s string, i int) byte {
	if i < 0 || i >= len(s) {
		return 0
	}
	return s[i]
}

func isDigit(c byte) bool  { return c-'0' < 10 }
func isLetter(c byte) bool { return c|0x20-'a' < 26 }

func inClass(c byte, class string) bool {
	switch class[0] {
	case '.':
		return true
	case '%':
		return inNamedClass(c, class[1])
	case '[':
		members, negated := strings.CutPrefix(class[1:len(class)-1], "^")
		return inSet(c, members) != negated
	}
	return c == class[0]
}

func inSet(c byte, members string) bool {
	for i := 0; i < len(members); i++ {
		found := c == members[i]
		if members[i] == '%' && i+1 < len(members) {
			found = inNamedClass(c, members[i+1])
			i++
		} else if i+2 < len(members) && members[i+1] == '-' {
			found = members[i] <= c && c <= members[i+2]
			i += 2
		}
		if found {
			return true
		}
	}
	return false
}

func inNamedClass(c, name byte) bool {
	var in bool
	switch name | 0x20 {
	case 'a':
		in = isLetter(c)
	case 'c':
		in = c < ' ' || c == 0x7f
	case 'd':
		in = isDigit(c)
	case 'l':
		in = c-'a' < 26
	case 'p':
		in = c > ' ' && c < 0x7f && !isLetter(c) && !isDigit(c)
	case 's':
		in = c == ' ' || c-'\t' < 5
	case 'u':
		in = c-'A' < 26
	case 'w':
		in = isLetter(c) || isDigit(c)
	case 'x':
		in = isDigit(c) || c|0x20-'a' < 6
	case 'z':
		in = c == 0
	default:
		return c == name
	}
	return in == (name >= 'a') // a capital names the complement
}
