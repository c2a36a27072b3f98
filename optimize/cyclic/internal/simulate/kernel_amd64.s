#include "go_asm.h"
#include "textflag.h"

// kernel.go states what each routine computes. One event's eight times take 64
// bytes, or two vectors.

// RAISE lifts four times at R13 to those at R12, less the supplement Y0, plus
// the mean Y1 times the quantiles at AX.
#define RAISE(half) \
	VPMOVZXWQ (8*half)(R9)(AX*2), Y2 \
	VPMULUDQ  Y1, Y2, Y2 \
	VPSLLQ    $const_sourceBits, Y2, Y2 \
	VPSUBQ    Y0, Y2, Y2 \
	VPADDQ    (32*half)(R12), Y2, Y2 \
	VMOVDQU   (32*half)(R13), Y3 \
	VPCMPGTQ  Y3, Y2, Y4 \
	VBLENDVPD Y4, Y2, Y3, Y3 \
	VMOVDQU   Y3, (32*half)(R13)

TEXT ·advanceAVX2(SB), NOSPLIT, $0-112
	MOVQ ring_base+0(FP), R10
	MOVQ starts_base+24(FP), R11
	MOVQ (R11), DI
	SHLQ $6, DI
	ADDQ R10, DI                  // this period
	MOVQ earliest_base+48(FP), SI
	MOVQ earliest_len+56(FP), CX
	MOVQ DI, R13
	JMP  moreEvents

event:
	VPBROADCASTQ (SI), Y0
	VMOVDQU      Y0, (R13)
	VMOVDQU      Y0, 32(R13)
	ADDQ         $8, SI
	ADDQ         $64, R13

moreEvents:
	SUBQ $1, CX
	JGE  event

	MOVQ arcs_base+72(FP), SI
	MOVQ arcs_len+80(FP), CX
	MOVQ key+96(FP), R8
	MOVQ table+104(FP), R9
	MOVQ $const_scatter, BX
	JMP  moreArcs

arc:
	MOVQ    arc_key(SI), AX
	XORQ    R8, AX
	MULQ    BX
	XORQ    DX, AX
	SHRQ    $24, AX
	MOVWQZX AX, AX

	MOVL arc_crossings(SI), DX
	MOVL arc_from(SI), R12
	ADDQ (R11)(DX*8), R12
	SHLQ $6, R12
	ADDQ R10, R12
	MOVL arc_to(SI), R13
	SHLQ $6, R13
	ADDQ DI, R13

	VPBROADCASTQ arc_supplement(SI), Y0
	VPBROADCASTD arc_mean(SI), Y1
	RAISE(0)
	RAISE(1)
	ADDQ         $arc__size, SI

moreArcs:
	SUBQ $1, CX
	JGE  arc
	VZEROUPPER
	RET

// COUNT adds four times at AX, less the planned time Y0, to their sums. Y1 is
// zero, Y2 is gamma and Y3 is gamma − 1.
#define COUNT(half, delay, beyond, late) \
	VMOVDQU  (32*half)(R8)(AX*1), Y4 \
	VPSUBQ   Y0, Y4, Y4 \
	VPCMPGTQ Y1, Y4, Y5 \
	VPAND    Y4, Y5, Y5 \
	VPSRLQ   $const_sourceBits, Y5, Y5 \
	VPADDQ   Y5, delay, delay \
	VPCMPGTQ Y3, Y4, Y5 \
	VPSUBQ   Y5, late, late \
	VPSUBQ   Y2, Y4, Y4 \
	VPAND    Y4, Y5, Y5 \
	VPSRLQ   $const_sourceBits, Y5, Y5 \
	VPADDQ   Y5, beyond, beyond

TEXT ·countAVX2(SB), NOSPLIT, $0-88
	MOVQ         now_base+0(FP), R8
	MOVQ         planned_base+24(FP), R9
	MOVQ         arrivals_base+48(FP), SI
	MOVQ         arrivals_len+56(FP), CX
	MOVQ         gamma+72(FP), AX
	VMOVQ        AX, X2
	VPBROADCASTQ X2, Y2
	VPCMPEQQ     Y3, Y3, Y3
	VPADDQ       Y2, Y3, Y3
	VPXOR        Y1, Y1, Y1
	VPXOR        Y6, Y6, Y6
	VPXOR        Y7, Y7, Y7
	VPXOR        Y8, Y8, Y8
	VPXOR        Y9, Y9, Y9
	VPXOR        Y10, Y10, Y10
	VPXOR        Y11, Y11, Y11
	JMP          more

arrival:
	MOVL         (SI), AX
	VPBROADCASTQ (R9)(AX*8), Y0
	SHLQ         $6, AX
	COUNT(0, Y6, Y8, Y10)
	COUNT(1, Y7, Y9, Y11)
	ADDQ         $4, SI

more:
	SUBQ    $1, CX
	JGE     arrival
	MOVQ    sums+80(FP), DI
	VMOVDQU Y6, counts_delay(DI)
	VMOVDQU Y7, (counts_delay+32)(DI)
	VMOVDQU Y8, counts_beyond(DI)
	VMOVDQU Y9, (counts_beyond+32)(DI)
	VMOVDQU Y10, counts_late(DI)
	VMOVDQU Y11, (counts_late+32)(DI)
	VZEROUPPER
	RET
