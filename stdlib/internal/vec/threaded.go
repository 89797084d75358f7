package vec

// step is an instruction as the assembly reads it: the address of the code for its
// operation and operand forms, and byte offsets. Each handler jumps to the next step's.
type step struct {
	handler      uintptr
	dst, a, b, c uint32
}

// handlers holds the addresses of one path's code, in the order in which gen lays them out.
type handlers struct {
	stop uintptr
	// The second index has a bit for each scalar operand, the lowest for A.
	// The costly unary operations have no handler for a scalar.
	ops [Sum + 1][8]uintptr

	variates [normal + 1]uintptr
}

// thread turns instructions, whose unused operands are zero, into steps.
func (h *handlers) thread(code []Instr) []step {
	steps := make([]step, 0, len(code)+1)
	for _, in := range code {
		if h.ops[in.Op][in.form()] == 0 {
			steps = append(steps, h.step(Instr{Op: Copy, Dst: in.Dst, A: in.A}))
			in.A = Operand{At: in.Dst}
		}
		steps = append(steps, h.step(in))
	}
	return append(steps, step{handler: h.stop})
}

func (h *handlers) step(in Instr) step {
	return step{h.ops[in.Op][in.form()], uint32(8 * in.Dst), uint32(8 * in.A.At), uint32(8 * in.B.At), uint32(8 * in.C.At)}
}

func (in Instr) form() (form int) {
	for i, o := range [...]Operand{in.A, in.B, in.C} {
		if o.Scalar {
			form |= 1 << i
		}
	}
	return form
}
