#include "go_asm.h"
#include "textflag.h"

// foldPortable states what this computes. Y0 to Y7 hold 64 shifts, and BX
// points to the curve that is being read or written.
#define EACH(OP) \
	OP(0, Y0)   \
	OP(32, Y1)  \
	OP(64, Y2)  \
	OP(96, Y3)  \
	OP(128, Y4) \
	OP(160, Y5) \
	OP(192, Y6) \
	OP(224, Y7)

#define LOAD(at, sum) VMOVUPS at(BX), sum
#define STORE(at, sum) VMOVUPS sum, at(BX)
#define ADD(at, sum) VADDPS at(BX), sum, sum
#define FIRST_STEP(at, sum) VADDPS at(BX), Y8, sum

#define STEP(at, sum) \
	VADDPS at(BX), Y8, Y11 \
	VMINPS Y11, sum, sum

#define WEIGH(at, sum) \
	VMULPS at(BX), Y8, Y11 \
	VADDPS Y11, sum, sum

#define PENALISE(at, sum) \
	VCMPPS $1, at(BX), Y9, Y11 \
	VANDPS Y10, Y11, Y11       \
	VADDPS Y11, sum, sum

// The chunks go from last to first, because the copy of the first overlaps
// the padding of the last, which base may still hold.
TEXT ·foldAVX2(SB), NOSPLIT, $0-72
	MOVQ values+0(FP), R8
	MOVL to+8(FP), R9
	MOVL base+12(FP), R10
	MOVL period+16(FP), R11
	MOVL padded+20(FP), AX
	LEAQ (R8)(AX*4), DI

chunk:
	SUBQ  $256, DI
	MOVQ  steps_base+24(FP), SI
	MOVQ  steps_len+32(FP), CX
	TESTQ CX, CX
	JNZ   first
	LEAQ  (DI)(R10*4), BX
	EACH(LOAD)
	JMP   terms

first:
	MOVL         Step_At(SI), AX
	LEAQ         (DI)(AX*4), BX
	VBROADCASTSS Step_Cost(SI), Y8
	EACH(FIRST_STEP)

step:
	DECQ         CX
	JZ           base
	ADDQ         $Step__size, SI
	MOVL         Step_At(SI), AX
	LEAQ         (DI)(AX*4), BX
	VBROADCASTSS Step_Cost(SI), Y8
	EACH(STEP)
	JMP          step

base:
	LEAQ (DI)(R10*4), BX
	EACH(ADD)

terms:
	MOVQ  terms_base+48(FP), SI
	MOVQ  terms_len+56(FP), CX
	TESTQ CX, CX
	JZ    store

term:
	MOVL         Term_At(SI), AX
	LEAQ         (DI)(AX*4), BX
	VBROADCASTSS Term_Weight(SI), Y8
	EACH(WEIGH)
	CMPL         Term_Penalty(SI), $0
	JE           next
	VBROADCASTSS Term_Span(SI), Y9
	VBROADCASTSS Term_Penalty(SI), Y10
	EACH(PENALISE)

next:
	ADDQ $Term__size, SI
	DECQ CX
	JNZ  term

store:
	LEAQ (DI)(R9*4), BX
	EACH(STORE)
	LEAQ (BX)(R11*4), BX
	EACH(STORE)
	CMPQ DI, R8
	JNE  chunk
	VZEROUPPER
	RET
