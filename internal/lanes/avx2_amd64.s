//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// For each mask of four bits, the numbers of its set bits, a byte each.
DATA setBits<>+0(SB)/4, $0x00000000
DATA setBits<>+4(SB)/4, $0x00000000
DATA setBits<>+8(SB)/4, $0x00000001
DATA setBits<>+12(SB)/4, $0x00000100
DATA setBits<>+16(SB)/4, $0x00000002
DATA setBits<>+20(SB)/4, $0x00000200
DATA setBits<>+24(SB)/4, $0x00000201
DATA setBits<>+28(SB)/4, $0x00020100
DATA setBits<>+32(SB)/4, $0x00000003
DATA setBits<>+36(SB)/4, $0x00000300
DATA setBits<>+40(SB)/4, $0x00000301
DATA setBits<>+44(SB)/4, $0x00030100
DATA setBits<>+48(SB)/4, $0x00000302
DATA setBits<>+52(SB)/4, $0x00030200
DATA setBits<>+56(SB)/4, $0x00030201
DATA setBits<>+60(SB)/4, $0x03020100
GLOBL setBits<>(SB), RODATA|NOPTR, $64

// START_LIST prepares for LIST: Y13 masks the sign away, X12 is the first
// place of the current four, X11 is its step, and R8 is the count.
#define START_LIST \
	VPCMPEQD Y13, Y13, Y13; \
	VPSRLD   $31, X13, X11; \
	VPSLLD   $2, X11, X11;  \
	VPSRLQ   $1, Y13, Y13;  \
	VPXOR    X12, X12, X12; \
	LEAQ     setBits<>(SB), R9; \
	XORQ     R8, R8

// LIST appends to (DI) the places where Y0 exceeds Y14 in magnitude, and leaves their mask in Y1.
#define LIST \
	VANDPD    Y13, Y0, Y1;        \
	VCMPPD    $0x1e, Y14, Y1, Y1; \
	VMOVMSKPD Y1, R10;            \
	VPMOVZXBD (R9)(R10*4), X2;    \
	VPADDD    X12, X2, X2;        \
	VMOVDQU   X2, (DI)(R8*4);     \
	POPCNTL   R10, R10;           \
	ADDQ      R10, R8;            \
	VPADDD    X11, X12, X12

// SUM leaves the sum of the lanes of Y0 and Y1 in X0.
#define SUM \
	VADDPD       Y1, Y0, Y0; \
	VEXTRACTF128 $1, Y0, X1; \
	VADDPD       X1, X0, X0; \
	VUNPCKHPD    X0, X0, X1; \
	VADDSD       X1, X0, X0

// func addScaledAVX2(x *float64, factor float64, y *float64, n int)
TEXT ·addScaledAVX2(SB), NOSPLIT, $0-32
	MOVQ         x+0(FP), DI
	VBROADCASTSD factor+8(FP), Y0
	MOVQ         y+16(FP), SI
	MOVQ         n+24(FP), CX
	XORQ         AX, AX
	PCALIGN      $32

loop:
	VMOVUPD     (DI)(AX*8), Y1
	VFMADD231PD (SI)(AX*8), Y0, Y1
	VMOVUPD     Y1, (DI)(AX*8)
	ADDQ        $4, AX
	CMPQ        AX, CX
	JLT         loop
	VZEROUPPER
	RET

// func dotAVX2(x, y *float64, n int) float64
TEXT ·dotAVX2(SB), NOSPLIT, $0-32
	MOVQ   x+0(FP), DI
	MOVQ   y+8(FP), SI
	MOVQ   n+16(FP), CX
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	TESTQ  $4, CX
	JZ     loop
	VMOVUPD -32(DI)(CX*8), Y0
	VMULPD -32(SI)(CX*8), Y0, Y0
	SUBQ   $4, CX
	JZ     done

loop:
	VMOVUPD     -32(DI)(CX*8), Y2
	VMOVUPD     -64(DI)(CX*8), Y3
	VFMADD231PD -32(SI)(CX*8), Y2, Y0
	VFMADD231PD -64(SI)(CX*8), Y3, Y1
	SUBQ        $8, CX
	JNZ         loop

done:
	SUM
	VMOVSD X0, ret+24(FP)
	VZEROUPPER
	RET

// func argMaxAVX2(x *float64, n int) int
TEXT ·argMaxAVX2(SB), NOSPLIT, $0-24
	MOVQ   x+0(FP), SI
	MOVQ   n+8(FP), CX
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	XORQ   AX, AX
	LEAQ   -4(CX), BX

	// From both ends to the middle. The operands' order makes NaN lose.
greatest:
	VMOVUPD      (SI)(AX*8), Y2
	VMOVUPD      (SI)(BX*8), Y3
	VMAXPD       Y0, Y2, Y0
	VMAXPD       Y1, Y3, Y1
	ADDQ         $4, AX
	SUBQ         $4, BX
	CMPQ         AX, BX
	JLE          greatest
	VMAXPD       Y1, Y0, Y0
	VPERMPD      $0x4e, Y0, Y1
	VMAXPD       Y1, Y0, Y0
	VPERMILPD    $5, Y0, Y1
	VMAXPD       Y1, Y0, Y0
	MOVQ         $-1, AX
	VMOVQ        X0, DX
	TESTQ        DX, DX
	JLE          done
	MOVQ         $-4, AX

find:
	ADDQ      $4, AX
	VCMPPD    $0, (SI)(AX*8), Y0, Y1
	VMOVMSKPD Y1, DX
	TESTL     DX, DX
	JZ        find
	BSFL      DX, DX
	ADDQ      DX, AX

done:
	MOVQ AX, ret+16(FP)
	VZEROUPPER
	RET

// func nonzerosAVX2(index *int32, x *float64, tiny float64, n int) int
TEXT ·nonzerosAVX2(SB), NOSPLIT, $0-40
	MOVQ         index+0(FP), DI
	MOVQ         x+8(FP), SI
	VBROADCASTSD tiny+16(FP), Y14
	MOVQ         n+24(FP), CX
	START_LIST
	XORQ         AX, AX

loop:
	VMOVUPD (SI)(AX*8), Y0
	LIST
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     loop
	MOVQ    R8, ret+32(FP)
	VZEROUPPER
	RET

// func gatherAVX2(index *int32, out, x *float64, from *int32, scale *float64, tiny float64, n int) int
TEXT ·gatherAVX2(SB), NOSPLIT, $0-64
	MOVQ         index+0(FP), DI
	MOVQ         out+8(FP), DX
	MOVQ         x+16(FP), SI
	MOVQ         from+24(FP), BX
	MOVQ         scale+32(FP), R11
	VBROADCASTSD tiny+40(FP), Y14
	MOVQ         n+48(FP), CX
	START_LIST
	XORQ         AX, AX

	// Plain loads beat the gather instruction on most processors.
loop:
	MOVL        (BX)(AX*4), R12
	MOVL        4(BX)(AX*4), R13
	VMOVSD      (SI)(R12*8), X0
	VMOVHPD     (SI)(R13*8), X0, X0
	MOVL        8(BX)(AX*4), R12
	MOVL        12(BX)(AX*4), R13
	VMOVSD      (SI)(R12*8), X1
	VMOVHPD     (SI)(R13*8), X1, X1
	VINSERTF128 $1, X1, Y0, Y0
	VMULPD      (R11)(AX*8), Y0, Y0
	LIST
	VANDPD      Y1, Y0, Y0
	VMOVUPD     Y0, (DX)(AX*8)
	ADDQ        $4, AX
	CMPQ        AX, CX
	JLT         loop
	MOVQ        R8, ret+56(FP)
	VZEROUPPER
	RET

// func ratioMaskAVX2(f *RatioFilter, row, direction, reducedCost *float64, n int) uint64
TEXT ·ratioMaskAVX2(SB), NOSPLIT, $0-48
	MOVQ         f+0(FP), AX
	VBROADCASTSD RatioFilter_Side(AX), Y5
	VBROADCASTSD RatioFilter_MinRate(AX), Y6
	VBROADCASTSD RatioFilter_Reach(AX), Y7
	MOVQ         row+8(FP), SI
	MOVQ         direction+16(FP), DI
	MOVQ         reducedCost+24(FP), DX
	MOVQ         n+32(FP), CX
	XORQ         AX, AX

loop:
	VMOVUPD   -32(DI)(CX*8), Y0
	VMULPD    -32(SI)(CX*8), Y5, Y1
	VMULPD    Y0, Y1, Y1            // rate
	VMULPD    -32(DX)(CX*8), Y0, Y2 // slack
	VMULPD    Y7, Y1, Y3
	VCMPPD    $0x12, Y3, Y2, Y2
	VCMPPD    $0x1e, Y6, Y1, Y1
	VANDPD    Y1, Y2, Y1
	VMOVMSKPD Y1, BX
	SHLQ      $4, AX
	ORQ       BX, AX
	SUBQ      $4, CX
	JNZ       loop
	MOVQ      AX, ret+40(FP)
	VZEROUPPER
	RET

// func rowStepAVX2(s *RowStep, n int)
TEXT ·rowStepAVX2(SB), NOSPLIT, $0-16
	MOVQ         s+0(FP), AX
	MOVQ         n+8(FP), CX
	VBROADCASTSD RowStep_Step(AX), Y8
	VBROADCASTSD RowStep_Square(AX), Y9
	VBROADCASTSD RowStep_Cross(AX), Y10
	VBROADCASTSD RowStep_MinWeight(AX), Y11
	VXORPD       Y12, Y12, Y12
	MOVQ         RowStep_Column(AX), SI
	MOVQ         RowStep_Tau(AX), DI
	MOVQ         RowStep_Lower(AX), R8
	MOVQ         RowStep_Upper(AX), R9
	MOVQ         RowStep_Value(AX), R10
	MOVQ         RowStep_Weight(AX), R11
	MOVQ         RowStep_Merit(AX), R12
	XORQ         AX, AX

loop:
	VMOVUPD      (SI)(AX*8), Y0
	VMOVUPD      (R10)(AX*8), Y1
	VFNMADD231PD Y8, Y0, Y1
	VMOVUPD      Y1, (R10)(AX*8)
	VMULPD       (DI)(AX*8), Y10, Y2
	VFMADD231PD  Y9, Y0, Y2
	VFMADD213PD  (R11)(AX*8), Y0, Y2
	VMAXPD       Y11, Y2, Y2
	VMOVUPD      Y2, (R11)(AX*8)
	VMOVUPD      (R8)(AX*8), Y3
	VSUBPD       Y1, Y3, Y3
	VSUBPD       (R9)(AX*8), Y1, Y4
	VMAXPD       Y4, Y3, Y3
	VMAXPD       Y12, Y3, Y3
	VMULPD       Y3, Y3, Y3
	VDIVPD       Y2, Y3, Y3
	VMOVUPD      Y3, (R12)(AX*8)
	ADDQ         $4, AX
	CMPQ         AX, CX
	JLT          loop
	VZEROUPPER
	RET

// func addChunksAVX2(x *float64, factor float64, at *int32, value *float64, n int)
TEXT ·addChunksAVX2(SB), NOSPLIT, $0-40
	MOVQ         x+0(FP), DI
	VBROADCASTSD factor+8(FP), Y0
	MOVQ         at+16(FP), BX
	MOVQ         value+24(FP), SI
	MOVQ         n+32(FP), CX
	PCALIGN      $64

loop:
	MOVL        (BX), AX
	VMOVUPD     (DI)(AX*8), Y1
	VMOVUPD     32(DI)(AX*8), Y2
	VFMADD231PD (SI), Y0, Y1
	VFMADD231PD 32(SI), Y0, Y2
	VMOVUPD     Y1, (DI)(AX*8)
	VMOVUPD     Y2, 32(DI)(AX*8)
	ADDQ        $4, BX
	ADDQ        $64, SI
	DECQ        CX
	JNZ         loop
	VZEROUPPER
	RET

// func dotChunksAVX2(x *float64, at *int32, value *float64, n int) float64
TEXT ·dotChunksAVX2(SB), NOSPLIT, $0-40
	MOVQ    x+0(FP), DI
	MOVQ    at+8(FP), BX
	MOVQ    value+16(FP), SI
	MOVQ    n+24(FP), CX
	VXORPD  Y0, Y0, Y0
	VXORPD  Y1, Y1, Y1
	PCALIGN $64

	// An addition alone has a shorter latency than a fused one.
loop:
	MOVL    (BX), AX
	VMOVUPD (DI)(AX*8), Y2
	VMOVUPD 32(DI)(AX*8), Y3
	VMULPD  (SI), Y2, Y2
	VMULPD  32(SI), Y3, Y3
	VADDPD  Y2, Y0, Y0
	VADDPD  Y3, Y1, Y1
	ADDQ    $4, BX
	ADDQ    $64, SI
	DECQ    CX
	JNZ     loop
	SUM
	VMOVSD  X0, ret+32(FP)
	VZEROUPPER
	RET
