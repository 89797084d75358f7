package compile

import lua "github.com/yuin/gopher-lua"

const (
	maxRegisters = 250
	maxOperand   = 1<<9 - 1
	maxWide      = 1<<18 - 1
	jumpBias     = maxWide >> 1

	// ConstantBit marks a B or C operand that is a constant's index, not a register.
	ConstantBit = 1 << 8
)

// An Instruction is one word of a function's code.
type Instruction uint32

// Op is one of gopher-lua's OP_ constants.
func (i Instruction) Op() int { return int(i >> 26) }

// A is the first operand.
func (i Instruction) A() int { return int(i>>18) & 0xff }

// B is the second operand.
func (i Instruction) B() int { return int(i) & maxOperand }

// C is the third operand.
func (i Instruction) C() int { return int(i>>9) & maxOperand }

// Wide is the operand that takes the place of B and C.
func (i Instruction) Wide() int { return int(i) & maxWide }

func (f *function) here() int { return len(f.proto.Code) }

func (f *function) word(w uint32) int {
	f.proto.Code = append(f.proto.Code, w)
	f.proto.DbgSourcePositions = append(f.proto.DbgSourcePositions, f.line)
	return f.here() - 1
}

func (f *function) emit(op, a, b, c int) int { return f.emitWide(op, a, c<<9|b) }

func (f *function) emitWide(op, a, wide int) int {
	if wide > maxWide {
		f.fail("this function has too many constants; read long data from a file")
	}
	return f.word(uint32(op)<<26 | uint32(a)<<18 | uint32(wide))
}

// jump emits a jump for aim to complete.
func (f *function) jump() int { return f.emitWide(lua.OP_JMP, 0, 0) }

func (f *function) aim(target int, jumps ...int) {
	for _, at := range jumps {
		distance := target - at - 1
		if distance < -jumpBias || distance > jumpBias {
			f.fail("this block is too long; split it into functions")
		}
		f.proto.Code[at] |= uint32(distance + jumpBias)
	}
}

func (f *function) constant(v lua.LValue) int {
	index, ok := f.constants[v]
	if !ok {
		index = len(f.proto.Constants)
		f.constants[v] = index
		f.proto.Constants = append(f.proto.Constants, v)
	}
	return index
}

// reserve takes n registers and returns the first.
func (f *function) reserve(n int) int {
	f.free += n
	if f.free > maxRegisters {
		f.fail("this function or expression is too complex; split it, or pass long lists as tables")
	}
	f.proto.NumUsedRegisters = max(f.proto.NumUsedRegisters, uint8(f.free))
	return f.free - n
}

func (f *function) move(dst, src int) {
	if dst != src {
		f.emit(lua.OP_MOVE, dst, src, 0)
	}
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
