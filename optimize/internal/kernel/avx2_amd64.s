#include "go_asm.h"
#include "textflag.h"

// portable.go states what each routine computes.

// Lane indices that move a vector up by one, two and four lanes.
DATA up<>+0(SB)/8, $0x0605040302010000
DATA up<>+8(SB)/8, $0x0504030201000000
DATA up<>+16(SB)/8, $0x0302010000000000
GLOBL up<>(SB), RODATA|NOPTR, $24

// Price and Dot keep seven shifts in R8 to R14 and seven sums in Y1 to Y7.
// SI is the group, BX the block, CX counts blocks and DI is the result.
#define BEGIN_GROUP \
	MOVL  (Group_Shift+4)(SI), R8 \
	MOVL  (Group_Shift+8)(SI), R9 \
	MOVL  (Group_Shift+12)(SI), R10 \
	MOVL  (Group_Shift+16)(SI), R11 \
	MOVL  (Group_Shift+20)(SI), R12 \
	MOVL  (Group_Shift+24)(SI), R13 \
	MOVL  (Group_Shift+28)(SI), R14 \
	VPXOR Y0, Y0, Y0 \
	VPXOR Y1, Y1, Y1 \
	VPXOR Y2, Y2, Y2 \
	VPXOR Y3, Y3, Y3 \
	VPXOR Y4, Y4, Y4 \
	VPXOR Y5, Y5, Y5 \
	VPXOR Y6, Y6, Y6 \
	VPXOR Y7, Y7, Y7 \
	MOVQ  (Group_Trace+Trace_Blocks)(SI), BX \
	MOVQ  (Group_Trace+Trace_Blocks+8)(SI), CX

// The frame holds the field's two addresses at the leg's earliest departure,
// the feeding one first, and then the end of the results.
#define BEGIN_LEG \
	MOVQ Field_ForFeeding(AX), BX \
	LEAQ (BX)(DX*2), BX \
	MOVQ BX, 0(SP) \
	MOVQ Field_ForDrawing(AX), BX \
	LEAQ (BX)(DX*2), BX \
	MOVQ BX, 8(SP) \
	SHLQ $5, CX \
	ADDQ DI, CX \
	MOVQ CX, 16(SP)

// AX becomes the address that the block meets with no shift, Y8 its magnitudes.
#define BEGIN_BLOCK \
	MOVLQSX Block_Feeds(BX), AX \
	MOVLQSX Block_Offset(BX), DX \
	MOVQ    8(SP)(AX*8), AX \
	LEAQ    (AX)(DX*2), AX \
	VMOVDQU Block_Magnitude(BX), Y8

#define OVERLAP(shift, sum) \
	VPMINSW  (AX)(shift*2), Y8, Y9 \
	VPMADDWD Y14, Y9, Y9 \
	VPADDD   Y9, sum, sum

#define PRODUCT(shift, sum) \
	VPMADDWD (AX)(shift*2), Y8, Y9 \
	VPADDD   Y9, sum, sum

#define FOLD(low, high, a, b) \
	low    b, a, Y9 \
	high   b, a, a \
	VPADDD Y9, a, a

// Lane i of Y0 becomes the total of Yi.
#define TOTALS \
	FOLD(VPUNPCKLDQ, VPUNPCKHDQ, Y0, Y1) \
	FOLD(VPUNPCKLDQ, VPUNPCKHDQ, Y2, Y3) \
	FOLD(VPUNPCKLDQ, VPUNPCKHDQ, Y4, Y5) \
	FOLD(VPUNPCKLDQ, VPUNPCKHDQ, Y6, Y7) \
	FOLD(VPUNPCKLQDQ, VPUNPCKHQDQ, Y0, Y2) \
	FOLD(VPUNPCKLQDQ, VPUNPCKHQDQ, Y4, Y6) \
	VPERM2I128 $0x21, Y4, Y0, Y9 \
	VPBLENDD   $0xF0, Y4, Y0, Y0 \
	VPADDD     Y9, Y0, Y0

// Add and Shift keep the load's arrays in DI, R10 and R11, the departure in R8,
// the sign in Y6 and zeros in Y7. SI is the block and CX counts blocks.
#define BEGIN_TRACE \
	MOVQ         Trace_Blocks(BX), SI \
	MOVQ         (Trace_Blocks+8)(BX), CX \
	MOVQ         Load_Net(AX), DI \
	MOVQ         (Load_Field+Field_ForDrawing)(AX), R10 \
	MOVQ         (Load_Field+Field_ForFeeding)(AX), R11 \
	VMOVD        R9, X6 \
	VPBROADCASTD X6, Y6 \
	VPXOR        Y7, Y7, Y7

// DX becomes the block's index in the load, Y0 and Y1 the new net power there.
// Y2 is all ones where the block is subtracted.
#define NEW_NET \
	MOVLQSX      Block_Offset(SI), DX \
	ADDQ         R8, DX \
	VPBROADCASTD Block_Feeds(SI), Y2 \
	VPXOR        Y6, Y2, Y2 \
	VPMOVZXWD    Block_Magnitude(SI), Y0 \
	VPMOVZXWD    (Block_Magnitude+16)(SI), Y1 \
	VPXOR        Y2, Y0, Y0 \
	VPXOR        Y2, Y1, Y1 \
	VPSUBD       Y2, Y0, Y0 \
	VPSUBD       Y2, Y1, Y1 \
	VPADDD       (DI)(DX*4), Y0, Y0 \
	VPADDD       32(DI)(DX*4), Y1, Y1

#define STORE_NET \
	VMOVDQU   Y0, (DI)(DX*4) \
	VMOVDQU   Y1, 32(DI)(DX*4) \
	VPACKSSDW Y1, Y0, Y0 \
	VPERMQ    $0xD8, Y0, Y0 \
	VPSUBSW   Y0, Y7, Y1 \
	VPMAXSW   Y7, Y0, Y0 \
	VPMAXSW   Y7, Y1, Y1 \
	VMOVDQU   Y1, (R10)(DX*2) \
	VMOVDQU   Y0, (R11)(DX*2) \
	ADDQ      $Block__size, SI

// Y5 gains the positive part of now and loses that of before.
#define COUNT(now, before) \
	VPMAXSD now, Y7, Y3 \
	VPMAXSD before, Y7, Y4 \
	VPSUBD  Y4, Y3, Y3 \
	VPADDD  Y3, Y5, Y5

// func addAVX2(l *Load, at int32, t *Trace, negate int32)
TEXT ·addAVX2(SB), NOSPLIT, $0-28
	MOVQ    l+0(FP), AX
	MOVLQSX at+8(FP), R8
	MOVQ    t+16(FP), BX
	MOVL    negate+24(FP), R9
	BEGIN_TRACE
	TESTQ   CX, CX
	JZ      done

block:
	NEW_NET
	STORE_NET
	DECQ CX
	JNZ  block

done:
	VZEROUPPER
	RET

// func shiftAVX2(l *Load, at int32, t *Trace, negate int32) int32
TEXT ·shiftAVX2(SB), NOSPLIT, $0-36
	MOVQ    l+0(FP), AX
	MOVLQSX at+8(FP), R8
	MOVQ    t+16(FP), BX
	MOVL    negate+24(FP), R9
	BEGIN_TRACE
	VPXOR   Y5, Y5, Y5
	TESTQ   CX, CX
	JZ      done

block:
	NEW_NET
	COUNT(Y0, (DI)(DX*4))
	COUNT(Y1, 32(DI)(DX*4))
	STORE_NET
	DECQ CX
	JNZ  block

done:
	VEXTRACTI128 $1, Y5, X0
	VPADDD       X0, X5, X5
	VPHADDD      X5, X5, X5
	VPHADDD      X5, X5, X5
	VMOVD        X5, AX
	MOVL         AX, ret+32(FP)
	VZEROUPPER
	RET

// func accumulateAVX2(sums []Sums, costs []Vector, weight float32)
TEXT ·accumulateAVX2(SB), NOSPLIT, $0-52
	MOVQ         sums_base+0(FP), DI
	MOVQ         costs_base+24(FP), SI
	MOVQ         costs_len+32(FP), CX
	VBROADCASTSS weight+48(FP), Y1
	TESTQ        CX, CX
	JZ           done

group:
	VCVTDQ2PS (SI), Y0
	VMULPS    Y1, Y0, Y0
	VADDPS    (DI), Y0, Y0
	VMOVUPS   Y0, (DI)
	ADDQ      $32, SI
	ADDQ      $32, DI
	DECQ      CX
	JNZ       group

done:
	VZEROUPPER
	RET

// func priceAVX2(f *Field, at int32, groups []Group, costs []Vector)
TEXT ·priceAVX2(SB), NOSPLIT, $24-64
	MOVQ     f+0(FP), AX
	MOVLQSX  at+8(FP), DX
	MOVQ     groups_base+16(FP), SI
	MOVQ     groups_len+24(FP), CX
	MOVQ     costs_base+40(FP), DI
	BEGIN_LEG
	VPCMPEQW Y14, Y14, Y14             // −1, so that the sums come out negated
	JMP      next

group:
	BEGIN_GROUP
	TESTQ CX, CX
	JZ    totals

block:
	BEGIN_BLOCK
	OVERLAP(R8, Y1)
	OVERLAP(R9, Y2)
	OVERLAP(R10, Y3)
	OVERLAP(R11, Y4)
	OVERLAP(R12, Y5)
	OVERLAP(R13, Y6)
	OVERLAP(R14, Y7)
	ADDQ $Block__size, BX
	DECQ CX
	JNZ  block

totals:
	TOTALS
	VPBROADCASTD (Group_Trace+Trace_Drawn)(SI), Y1
	VPADDD       Y1, Y0, Y0
	VMOVDQU      Y0, (DI)
	ADDQ         $32, DI
	ADDQ         $Group__size, SI

next:
	CMPQ DI, 16(SP)
	JB   group
	VZEROUPPER
	RET

// func dotAVX2(f *Field, at int32, groups []Group, costs []Vector)
TEXT ·dotAVX2(SB), NOSPLIT, $24-64
	MOVQ    f+0(FP), AX
	MOVLQSX at+8(FP), DX
	MOVQ    groups_base+16(FP), SI
	MOVQ    groups_len+24(FP), CX
	MOVQ    costs_base+40(FP), DI
	BEGIN_LEG
	JMP     next

group:
	BEGIN_GROUP
	TESTQ CX, CX
	JZ    totals

block:
	BEGIN_BLOCK
	PRODUCT(R8, Y1)
	PRODUCT(R9, Y2)
	PRODUCT(R10, Y3)
	PRODUCT(R11, Y4)
	PRODUCT(R12, Y5)
	PRODUCT(R13, Y6)
	PRODUCT(R14, Y7)
	ADDQ $Block__size, BX
	DECQ CX
	JNZ  block

totals:
	TOTALS
	VPSRAD  $const_priceBits, Y0, Y0
	VMOVDQU Y0, (DI)
	ADDQ    $32, DI
	ADDQ    $Group__size, SI

next:
	CMPQ DI, 16(SP)
	JB   group
	VZEROUPPER
	RET

// func relaxAVX2(s *Stage)
TEXT ·relaxAVX2(SB), NOSPLIT, $0-8
	MOVQ         s+0(FP), AX
	MOVQ         Stage_Groups(AX), SI
	MOVQ         (Stage_Groups+8)(AX), CX
	TESTQ        CX, CX
	JZ           done
	MOVQ         Stage_Costs(AX), R8
	MOVQ         Stage_Noise(AX), R9
	MOVQ         Stage_Best(AX), DI
	MOVQ         Stage_From(AX), R13
	MOVQ         Stage_Before(AX), R10
	MOVQ         (Stage_Before+8)(AX), R11
	SHLQ         $5, R11
	MOVQ         $-1, R12                     // the row of links that Y0 was made from
	VPXOR        Y0, Y0, Y0                   // the cheapest path into each lane
	VPXOR        Y14, Y14, Y14                // and where it comes from
	VPBROADCASTD Stage_Temperature(AX), Y5
	VPBROADCASTD (Stage_Window+0)(AX), Y6
	VPBROADCASTD (Stage_Window+4)(AX), Y7
	VPBROADCASTD (Stage_Window+8)(AX), Y8
	VPBROADCASTD (Stage_Window+12)(AX), Y9
	VPMOVZXBD    up<>+0(SB), Y10
	VPMOVZXBD    up<>+8(SB), Y11
	VPMOVZXBD    up<>+16(SB), Y12
	MOVL         $const_Never, DX
	VMOVD        DX, X13
	VPBROADCASTD X13, Y13

group:
	TESTQ   R11, R11
	JZ      extend
	MOVL    Group_Row(SI), DX
	CMPQ    DX, R12
	JE      extend
	MOVQ    DX, R12
	IMULQ   R11, DX
	ADDQ    Stage_Links(AX), DX
	XORQ    BX, BX
	VMOVDQA Y13, Y0
	VPXOR   Y14, Y14, Y14
	VPXOR   Y3, Y3, Y3    // the group in Before
	VPCMPEQD Y4, Y4, Y4

link:
	VMOVDQU  (DX)(BX*1), Y1
	VPERMD   (R10)(BX*1), Y1, Y1
	VPCMPGTD Y1, Y0, Y2
	VPMINSD  Y1, Y0, Y0
	VPAND    Y3, Y2, Y2
	VPMAXSD  Y2, Y14, Y14
	VPSUBD   Y4, Y3, Y3
	ADDQ     $32, BX
	CMPQ     BX, R11
	JB       link
	VPSLLD   $const_LaneBits, Y4, Y4
	VPANDN   Y0, Y4, Y1
	VPAND    Y4, Y0, Y0
	VPSLLD   $const_LaneBits, Y14, Y14
	VPOR     Y1, Y14, Y14

extend:
	VMOVDQU   Y14, (R13)
	VPMOVSXWD (R9), Y1
	VPMULLD   Y5, Y1, Y1
	VPSRAD    $const_noiseBits, Y1, Y1
	VMOVDQU   (R8), Y2
	VPSUBD    Y1, Y2, Y1
	VPSLLD    $const_LaneBits, Y1, Y1
	VPADDD    Group_Tag(SI), Y1, Y1

	// Y2 marks the lanes outside the window.
	VMOVDQU      Group_Shift(SI), Y3
	VPBROADCASTD Group_Running(SI), Y4
	VPADDD       Y3, Y4, Y4
	VPCMPGTD     Y3, Y6, Y2
	VPCMPGTD     Y7, Y3, Y3
	VPOR         Y3, Y2, Y2
	VPCMPGTD     Y4, Y8, Y3
	VPCMPGTD     Y9, Y4, Y4
	VPOR         Y3, Y2, Y2
	VPOR         Y4, Y2, Y2

	VPADDD    Y0, Y1, Y1
	VPBLENDVB Y2, Y13, Y1, Y1
	VPMINSD   Y13, Y1, Y1
	VPERMD    Y1, Y10, Y2
	VPMINSD   Y2, Y1, Y1
	VPERMD    Y1, Y11, Y2
	VPMINSD   Y2, Y1, Y1
	VPERMD    Y1, Y12, Y2
	VPMINSD   Y2, Y1, Y1
	VMOVDQU   Y1, (DI)

	ADDQ $32, DI
	ADDQ $32, R8
	ADDQ $32, R13
	ADDQ $16, R9
	ADDQ $Group__size, SI
	DECQ CX
	JNZ  group
	VZEROUPPER

done:
	RET

#define RADIATE(gain, field) \
	VPBROADCASTW gain, Y1 \
	VPMULHRSW    Y0, Y1, Y1 \
	VPADDSW      (field)(DX*2), Y1, Y1 \
	VMOVDQU      Y1, (field)(DX*2)

// func radiateAVX2(f *Field, at int32, t *Trace, gains *[2][2]int16)
TEXT ·radiateAVX2(SB), NOSPLIT, $0-32
	MOVQ    f+0(FP), AX
	MOVLQSX at+8(FP), R8
	MOVQ    t+16(FP), BX
	MOVQ    gains+24(FP), R9
	MOVQ    Trace_Blocks(BX), SI
	MOVQ    (Trace_Blocks+8)(BX), CX
	MOVQ    Field_ForDrawing(AX), R10
	MOVQ    Field_ForFeeding(AX), R11
	TESTQ   CX, CX
	JZ      done

block:
	MOVLQSX Block_Offset(SI), DX
	ADDQ    R8, DX
	MOVLQSX Block_Feeds(SI), AX
	NEGQ    AX
	VMOVDQU Block_Magnitude(SI), Y0
	RADIATE((R9)(AX*4), R10)
	RADIATE(2(R9)(AX*4), R11)
	ADDQ    $Block__size, SI
	DECQ    CX
	JNZ     block
	VZEROUPPER

done:
	RET
