//go:build !purego

#include "textflag.h"

// Both products take four columns at a time, then single ones. In a column
// they take four rows at a time, then the last few under the mask in Y14.
// SI, R10, R11 and R12 point at the columns, DI at x and DX at y. AX is the
// row, BX the number of rows in whole vectors and CX the columns left.

DATA masks<>+0(SB)/8, $-1
DATA masks<>+8(SB)/8, $-1
DATA masks<>+16(SB)/8, $-1
DATA masks<>+24(SB)/8, $-1
GLOBL masks<>(SB), RODATA|NOPTR, $64

#define ARGUMENTS \
	MOVQ rows+0(FP), BX; \
	MOVQ cols+8(FP), CX; \
	MOVQ a+16(FP), SI; \
	MOVQ stride+24(FP), R8; \
	MOVQ x+32(FP), DI; \
	MOVQ y+40(FP), DX; \
	MOVQ BX, AX; \
	ANDQ $3, AX; \
	SUBQ AX, BX; \
	NEGQ AX; \
	LEAQ masks<>(SB), R9; \
	VMOVUPD 32(R9)(AX*8), Y14

#define FOUR_COLUMNS \
	LEAQ (SI)(R8*8), R10; \
	LEAQ (R10)(R8*8), R11; \
	LEAQ (R11)(R8*8), R12

#define MASKED(FMA, column, factor, sum) \
	VMASKMOVPD (column)(AX*8), Y14, Y5; \
	FMA Y5, factor, sum

// func subtractProductAVX2(rows, cols int, a *float64, stride int, x, y *float64)
TEXT ·subtractProductAVX2(SB), NOSPLIT, $0-48
	ARGUMENTS

four:
	CMPQ CX, $4
	JLT  one
	FOUR_COLUMNS
	VBROADCASTSD (DI), Y0
	VBROADCASTSD 8(DI), Y1
	VBROADCASTSD 16(DI), Y2
	VBROADCASTSD 24(DI), Y3
	XORQ AX, AX
	JMP  fourTest

fourRows:
	VMOVUPD      (DX)(AX*8), Y4
	VFNMADD231PD (SI)(AX*8), Y0, Y4
	VFNMADD231PD (R10)(AX*8), Y1, Y4
	VFNMADD231PD (R11)(AX*8), Y2, Y4
	VFNMADD231PD (R12)(AX*8), Y3, Y4
	VMOVUPD      Y4, (DX)(AX*8)
	ADDQ         $4, AX

fourTest:
	CMPQ AX, BX
	JLT  fourRows
	VMASKMOVPD (DX)(AX*8), Y14, Y4
	MASKED(VFNMADD231PD, SI, Y0, Y4)
	MASKED(VFNMADD231PD, R10, Y1, Y4)
	MASKED(VFNMADD231PD, R11, Y2, Y4)
	MASKED(VFNMADD231PD, R12, Y3, Y4)
	VMASKMOVPD Y4, Y14, (DX)(AX*8)
	LEAQ (R12)(R8*8), SI
	ADDQ $32, DI
	SUBQ $4, CX
	JMP  four

one:
	TESTQ CX, CX
	JZ    done
	VBROADCASTSD (DI), Y0
	XORQ  AX, AX
	JMP   oneTest

oneRows:
	VMOVUPD      (DX)(AX*8), Y4
	VFNMADD231PD (SI)(AX*8), Y0, Y4
	VMOVUPD      Y4, (DX)(AX*8)
	ADDQ         $4, AX

oneTest:
	CMPQ AX, BX
	JLT  oneRows
	VMASKMOVPD (DX)(AX*8), Y14, Y4
	MASKED(VFNMADD231PD, SI, Y0, Y4)
	VMASKMOVPD Y4, Y14, (DX)(AX*8)
	LEAQ (SI)(R8*8), SI
	ADDQ $8, DI
	DECQ CX
	JMP  one

done:
	VZEROUPPER
	RET

// func subtractTransposedAVX2(rows, cols int, a *float64, stride int, x, y *float64)
TEXT ·subtractTransposedAVX2(SB), NOSPLIT, $0-48
	ARGUMENTS

four:
	CMPQ CX, $4
	JLT  one
	FOUR_COLUMNS
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	XORQ   AX, AX
	JMP    fourTest

fourRows:
	VMOVUPD      (DI)(AX*8), Y4
	VFNMADD231PD (SI)(AX*8), Y4, Y0
	VFNMADD231PD (R10)(AX*8), Y4, Y1
	VFNMADD231PD (R11)(AX*8), Y4, Y2
	VFNMADD231PD (R12)(AX*8), Y4, Y3
	ADDQ         $4, AX

fourTest:
	CMPQ AX, BX
	JLT  fourRows
	VMASKMOVPD (DI)(AX*8), Y14, Y4
	MASKED(VFNMADD231PD, SI, Y4, Y0)
	MASKED(VFNMADD231PD, R10, Y4, Y1)
	MASKED(VFNMADD231PD, R11, Y4, Y2)
	MASKED(VFNMADD231PD, R12, Y4, Y3)

	// Lane k of Y0 becomes the total of Yk.
	VHADDPD    Y1, Y0, Y0
	VHADDPD    Y3, Y2, Y2
	VPERM2F128 $0x21, Y2, Y0, Y1
	VBLENDPD   $12, Y2, Y0, Y0
	VADDPD     Y1, Y0, Y0
	VADDPD     (DX), Y0, Y0
	VMOVUPD    Y0, (DX)
	LEAQ       (R12)(R8*8), SI
	ADDQ       $32, DX
	SUBQ       $4, CX
	JMP        four

one:
	TESTQ  CX, CX
	JZ     done
	VXORPD Y0, Y0, Y0
	XORQ   AX, AX
	JMP    oneTest

oneRows:
	VMOVUPD      (DI)(AX*8), Y4
	VFNMADD231PD (SI)(AX*8), Y4, Y0
	ADDQ         $4, AX

oneTest:
	CMPQ AX, BX
	JLT  oneRows
	VMASKMOVPD (DI)(AX*8), Y14, Y4
	MASKED(VFNMADD231PD, SI, Y4, Y0)
	VEXTRACTF128 $1, Y0, X1
	VADDPD  X1, X0, X0
	VHADDPD X0, X0, X0
	VADDSD  (DX), X0, X0
	VMOVSD  X0, (DX)
	LEAQ    (SI)(R8*8), SI
	ADDQ    $8, DX
	DECQ    CX
	JMP     one

done:
	VZEROUPPER
	RET
