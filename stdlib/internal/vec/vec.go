// Package vec is a small register machine that does arithmetic on columns of
// float64, all held in one slice of memory. It is not offered as a Go API.
package vec

import (
	"fmt"
	"unsafe"
)

const (
	// Width is the number of elements that are worked on together.
	Width = 8
	// Block is the longest column that a program runs on.
	Block = 256
)

// Op is what an instruction does.
type Op uint8

// The operations. All but Dot and Sum work element by element.
const (
	Copy   Op = iota // A
	Add              // A + B
	Sub              // A - B
	Mul              // A * B
	Div              // A / B
	FMA              // A*B + C, rounded once
	Sqrt             // the square root of A
	Abs              // |A|
	Min              // the smaller of A and B; NaN if either is
	Max              // the larger of A and B; NaN if either is
	Exp              // exp(A)
	Expm1            // exp(A) - 1
	Log              // log(A)
	Log1p            // log(1 + A)
	Select           // B where A > 0, and C elsewhere
	Dot              // memory[Dst] += the sum of A*B where A != 0, so that a zero weight hides an Inf or NaN
	Sum              // memory[Dst] += the sum of A
)

// Operand is an offset into memory: of a column, or of one number that stands for every element.
type Operand struct {
	At     int
	Scalar bool
}

// Instr is one instruction. Dst is the offset of a column (of one number for Dot and Sum).
// It may equal the offset of a column operand, but must not overlap an operand in any other way.
type Instr struct {
	Op      Op
	Dst     int
	A, B, C Operand
}

// Program is an assembled list of instructions. It is immutable, so goroutines may share it.
type Program struct {
	code []Instr
}

// Assemble prepares code for Run. It keeps no reference to code.
func Assemble(code []Instr) *Program {
	return &Program{code: append([]Instr(nil), code...)}
}

// Run carries out the program on columns of n elements; n is a multiple of Width, at most Block.
func (p *Program) Run(memory []float64, n int) {
	if n < 0 || n > Block || n%Width != 0 {
		panic(fmt.Sprintf("vec: cannot run on columns of %d elements", n))
	}
	for i := range p.code {
		p.code[i].run(memory, n)
	}
}

// Memory returns size zeros that start on a 64-byte boundary.
func Memory(size int) []float64 {
	m := make([]float64, size+Width)
	skip := int(-uintptr(unsafe.Pointer(&m[0])) % 64 / 8)
	return m[skip : skip+size : skip+size]
}

// Exps sets dst[i] to exp(x[i]). The two may be the same slice.
func Exps(dst, x []float64) {
	for i, v := range x {
		dst[i] = ExpOf(v)
	}
}

// Logs sets dst[i] to log(x[i]). The two may be the same slice.
func Logs(dst, x []float64) {
	for i, v := range x {
		dst[i] = LogOf(v)
	}
}
