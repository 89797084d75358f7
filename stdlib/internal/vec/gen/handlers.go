package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The registers that pass from handler to handler.
var (
	stepPointer = reg.RSI
	dstBase     = reg.RDI
	srcBase     = reg.R8
	length      = reg.R9 // of a column, in bytes
)

// The registers within a handler: the bytes left, and pointers to the result and the operands.
var (
	left     = reg.RAX
	pointers = [...]reg.GPPhysical{reg.RDX, reg.RBX, reg.RCX, reg.R10}
)

// The layout of vec's step.
const (
	stepSize    = 24
	firstOffset = 8
)

// isa is an instruction set.
type isa struct {
	name   string
	bytes  int   // in a register
	groups []int // how many registers are worked on at once: by the loop, then by each remainder
}

var (
	avx512 = &isa{"avx512", 64, []int{4, 2, 1}}
	avx2   = &isa{"avx2", 32, []int{2}}
)

// operation is one of vec's.
type operation struct {
	name     string
	operands int
	costly   bool // has no handler for a scalar operand
	reduces  bool // gets the partial sums as a last operand, and returns the new ones
	formula  func(k *kernel, x []*value) *value
}

// operations is in the order of vec's Op.
var operations = []operation{
	{name: "Copy", operands: 1, formula: func(_ *kernel, x []*value) *value { return x[0] }},
	{name: "Add", operands: 2, formula: func(k *kernel, x []*value) *value { return k.add(x[0], x[1]) }},
	{name: "Sub", operands: 2, formula: func(k *kernel, x []*value) *value { return k.sub(x[0], x[1]) }},
	{name: "Mul", operands: 2, formula: func(k *kernel, x []*value) *value { return k.mul(x[0], x[1]) }},
	{name: "Div", operands: 2, formula: func(k *kernel, x []*value) *value { return k.div(x[0], x[1]) }},
	{name: "FMA", operands: 3, formula: func(k *kernel, x []*value) *value { return k.fma(x[0], x[1], x[2]) }},
	{name: "Sqrt", operands: 1, formula: func(k *kernel, x []*value) *value { return k.op(asm.VSQRTPD, x[0]) }},
	{name: "Abs", operands: 1, formula: func(k *kernel, x []*value) *value { return k.and(x[0], k.bits(signBit-1)) }},
	{name: "Min", operands: 2, formula: func(k *kernel, x []*value) *value { return k.smaller(x[0], x[1]) }},
	{name: "Max", operands: 2, formula: func(k *kernel, x []*value) *value { return k.larger(x[0], x[1]) }},
	{name: "Exp", operands: 1, costly: true, formula: func(k *kernel, x []*value) *value { return k.exp(x[0]) }},
	{name: "Expm1", operands: 1, costly: true, formula: func(k *kernel, x []*value) *value { return k.expm1(x[0]) }},
	{name: "Log", operands: 1, costly: true, formula: func(k *kernel, x []*value) *value { return k.logPlus(x[0], nil) }},
	{name: "Log1p", operands: 1, costly: true, formula: func(k *kernel, x []*value) *value { return k.log1p(x[0]) }},
	{name: "Select", operands: 3, formula: func(k *kernel, x []*value) *value {
		return k.choose(k.compare(greater, x[0], k.number(0)), x[1], x[2])
	}},
	{name: "Dot", operands: 2, reduces: true, formula: func(k *kernel, x []*value) *value {
		return k.into(x[2], asm.VFMADD231PD, x[0], k.keep(k.compare(unequal, x[0], k.number(0)), x[1]))
	}},
	{name: "Sum", operands: 1, reduces: true, formula: func(k *kernel, x []*value) *value {
		return k.into(x[1], asm.VADDPD, x[0], x[1])
	}},
}

// entry emits the function that Go calls. Like the handlers it has no frame, so the one that stops returns to Go.
func entry() {
	asm.Function("interpret")
	asm.Attributes(attr.NOSPLIT | attr.NOFRAME)
	asm.SignatureExpr("func(steps *struct{}, dst, src *float64, n int)")
	asm.Load(asm.Param("steps"), stepPointer)
	asm.Load(asm.Param("dst"), dstBase)
	asm.Load(asm.Param("src"), srcBase)
	asm.Load(asm.Param("n"), length)
	asm.SHLQ(operand.U8(3), length)
	dispatch()
}

// dispatch jumps to the current step's handler. The instruction is spelled out as avo's own JMP needs a label.
func dispatch() {
	asm.MOVQ(operand.Mem{Base: stepPointer}, left)
	target := []operand.Op{left}
	asm.Instruction(&ir.Instruction{Opcode: "JMP", Operands: target, Inputs: target, IsTerminal: true})
}

// address is a datum that the linker fills in.
type address struct {
	operand.U64
	symbol string
}

func (a address) Asm() string { return "$·" + a.symbol + "(SB)" }

// begin starts a handler, private to its file, and returns its address.
func begin(name string) address {
	asm.Function(name + "<>")
	asm.Attributes(attr.NOSPLIT | attr.NOFRAME)
	return address{symbol: name + "<>"}
}

// handlers emits all of an instruction set's handlers, and the table that vec reads as its type handlers.
func (s *isa) handlers() {
	literals = nil
	addresses := []operand.Constant{begin(s.name + "Stop")}
	asm.VZEROUPPER()
	asm.RET()
	for _, op := range operations {
		for form := range 8 {
			if form >= 1<<op.operands || op.costly && form != 0 {
				addresses = append(addresses, operand.U64(0))
			} else {
				addresses = append(addresses, s.handler(op, form))
			}
		}
	}
	for _, op := range variates {
		addresses = append(addresses, s.handler(op, 1))
	}
	data("multiples", multiples())
	data("literals", literals)
	table := data("table", addresses)

	asm.Function(s.name + "Handlers")
	asm.Attributes(attr.NOSPLIT)
	asm.SignatureExpr("func() *struct{}")
	asm.LEAQ(table, reg.RAX)
	asm.Store(reg.RAX, asm.ReturnIndex(0))
	asm.RET()
}

func data(name string, values []operand.Constant) operand.Mem {
	symbol := asm.StaticGlobal(name)
	asm.DataAttributes(attr.RODATA | attr.NOPTR)
	for _, v := range values {
		asm.AppendDatum(v)
	}
	return symbol
}

// handler emits an operation for one form: bit i is set if operand i is a scalar.
// In its name V stands for a column and S for a scalar.
func (s *isa) handler(op operation, form int) address {
	name := s.name + op.name
	for i := range op.operands {
		name += string("VS"[form>>i&1])
	}
	start := begin(name)
	l := loop{isa: s, op: op, scalars: make([]reg.Register, op.operands)}
	locate(0, dstBase)
	for i := range op.operands {
		locate(1+i, srcBase)
		if form>>i&1 == 1 {
			l.scalars[i] = s.register()
			asm.VBROADCASTSD(operand.Mem{Base: pointers[1+i]}, l.scalars[i])
		}
	}
	asm.ADDQ(operand.U8(stepSize), stepPointer)
	l.emit()
	dispatch()
	return start
}

// locate sets a pointer from the step's offset.
func locate(i int, base reg.Register) {
	asm.MOVL(operand.Mem{Base: stepPointer, Disp: firstOffset + 4*i}, pointers[i].As32())
	asm.ADDQ(base, pointers[i])
}

// loop carries an operation along its columns.
type loop struct {
	*isa
	op      operation
	scalars []reg.Register // by operand; nil for a column
	sums    []reg.Register // the eight partial sums of a reduction
}

func (l *loop) emit() {
	groups := l.groups
	if l.op.reduces {
		groups = []int{64 / l.bytes}
		for range groups[0] {
			sum := l.register()
			asm.VXORPD(sum, sum, sum)
			l.sums = append(l.sums, sum)
		}
	}
	// Subtracting whole groups from the length leaves its low bits, which tell the remainders.
	stride := operand.U32(groups[0] * l.bytes)
	asm.MOVQ(length, left)
	asm.SUBQ(stride, left)
	if len(groups) > 1 {
		asm.JB(operand.LabelRef("rest"))
	}
	asm.Label("loop")
	l.group(groups[0], true)
	asm.SUBQ(stride, left)
	asm.JAE(operand.LabelRef("loop"))
	asm.Label("rest")
	for _, count := range groups[1:] {
		skip := fmt.Sprint("after", count)
		asm.TESTQ(operand.U32(count*l.bytes), left)
		asm.JZ(operand.LabelRef(skip))
		l.group(count, count > 1)
		asm.Label(skip)
	}
	if l.op.reduces {
		l.addTotal()
	}
}

// group emits the operation for count registers, and moves the pointers past them if more may follow.
func (l *loop) group(count int, more bool) {
	k := &kernel{isa: l.isa, count: count}
	var operands []*value
	var moving []reg.Register
	for i, scalar := range l.scalars {
		if scalar != nil {
			operands = append(operands, k.shared(scalar))
		} else {
			operands = append(operands, k.load(pointers[1+i]))
			moving = append(moving, pointers[1+i])
		}
	}
	if l.op.reduces {
		l.op.formula(k, append(operands, &value{registers: l.sums}))
	} else {
		k.store(pointers[0], l.op.formula(k, operands))
		moving = append(moving, pointers[0])
	}
	k.emit()
	if more {
		for _, pointer := range moving {
			asm.ADDQ(operand.U32(count*l.bytes), pointer)
		}
	}
}

// addTotal adds the partial sums by halves, and then to the destination.
func (l *loop) addTotal() {
	four, two, one := asm.YMM(), asm.XMM(), asm.XMM()
	if l.isa == avx512 {
		asm.VEXTRACTF64X4(operand.U8(1), l.sums[0], four)
		asm.VADDPD(l.sums[0].(reg.VecVirtual).AsY(), four, four)
	} else {
		asm.VADDPD(l.sums[0], l.sums[1], four)
	}
	asm.VEXTRACTF128(operand.U8(1), four, two)
	asm.VADDPD(four.AsX(), two, two)
	asm.VUNPCKHPD(two, two, one)
	asm.VADDSD(two, one, one)
	asm.VADDSD(operand.Mem{Base: pointers[0]}, one, one)
	asm.VMOVSD(one, operand.Mem{Base: pointers[0]})
}
