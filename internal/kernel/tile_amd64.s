//go:build !purego

#include "textflag.h"

// Both tiles keep each column of the result in three vector registers.
// CX counts the depth; SI, DI and DX walk a, b and c; R8 and R9 are strides in bytes.

#define ARGUMENTS \
	MOVQ depth+0(FP), CX; \
	MOVQ a+8(FP), SI; \
	MOVQ aStride+16(FP), R8; \
	MOVQ b+24(FP), DI; \
	MOVQ c+32(FP), DX; \
	MOVQ cStride+40(FP), R9; \
	SHLQ $3, R8; \
	SHLQ $3, R9; \
	MOVQ DX, AX

#define ZERO(XOR, p, q, r) \
	XOR p, p, p; \
	XOR q, q, q; \
	XOR r, r, r; \
	PREFETCHT0 (AX); \
	PREFETCHT0 64(AX); \
	PREFETCHT0 128(AX); \
	ADDQ R9, AX

#define MULTIPLY(offset, s, x, y, z, p, q, r) \
	VBROADCASTSD offset(DI), s; \
	VFNMADD231PD x, s, p; \
	VFNMADD231PD y, s, q; \
	VFNMADD231PD z, s, r

#define ADD(size, p, q, r) \
	VADDPD (AX), p, p; \
	VADDPD size(AX), q, q; \
	VADDPD (2*size)(AX), r, r; \
	ADDQ R9, AX

#define STORE(size, p, q, r) \
	VMOVUPD p, (DX); \
	VMOVUPD q, size(DX); \
	VMOVUPD r, (2*size)(DX); \
	ADDQ R9, DX

// func tileAVX512(depth int, a *float64, aStride int, b, c *float64, cStride int, accumulate bool)
TEXT ·tileAVX512(SB), NOSPLIT, $0-49
	ARGUMENTS
	ZERO(VPXORQ, Z0, Z1, Z2)
	ZERO(VPXORQ, Z3, Z4, Z5)
	ZERO(VPXORQ, Z6, Z7, Z8)
	ZERO(VPXORQ, Z9, Z10, Z11)
	ZERO(VPXORQ, Z12, Z13, Z14)
	ZERO(VPXORQ, Z16, Z17, Z18)
	ZERO(VPXORQ, Z19, Z20, Z21)
	ZERO(VPXORQ, Z22, Z23, Z24)

	PCALIGN $32
loop:
	VMOVUPD (SI), Z25
	VMOVUPD 64(SI), Z26
	VMOVUPD 128(SI), Z27
	MULTIPLY(0, Z28, Z25, Z26, Z27, Z0, Z1, Z2)
	MULTIPLY(8, Z29, Z25, Z26, Z27, Z3, Z4, Z5)
	MULTIPLY(16, Z30, Z25, Z26, Z27, Z6, Z7, Z8)
	MULTIPLY(24, Z31, Z25, Z26, Z27, Z9, Z10, Z11)
	MULTIPLY(32, Z28, Z25, Z26, Z27, Z12, Z13, Z14)
	MULTIPLY(40, Z29, Z25, Z26, Z27, Z16, Z17, Z18)
	MULTIPLY(48, Z30, Z25, Z26, Z27, Z19, Z20, Z21)
	MULTIPLY(56, Z31, Z25, Z26, Z27, Z22, Z23, Z24)
	ADDQ R8, SI
	ADDQ $64, DI
	DECQ CX
	JNZ  loop

	CMPB accumulate+48(FP), $0
	JEQ  store
	MOVQ DX, AX
	ADD(64, Z0, Z1, Z2)
	ADD(64, Z3, Z4, Z5)
	ADD(64, Z6, Z7, Z8)
	ADD(64, Z9, Z10, Z11)
	ADD(64, Z12, Z13, Z14)
	ADD(64, Z16, Z17, Z18)
	ADD(64, Z19, Z20, Z21)
	ADD(64, Z22, Z23, Z24)

store:
	STORE(64, Z0, Z1, Z2)
	STORE(64, Z3, Z4, Z5)
	STORE(64, Z6, Z7, Z8)
	STORE(64, Z9, Z10, Z11)
	STORE(64, Z12, Z13, Z14)
	STORE(64, Z16, Z17, Z18)
	STORE(64, Z19, Z20, Z21)
	STORE(64, Z22, Z23, Z24)
	VZEROUPPER
	RET

// func quarterTileAVX2(depth int, a *float64, aStride int, b, c *float64, cStride int, accumulate bool)
TEXT ·quarterTileAVX2(SB), NOSPLIT, $0-49
	ARGUMENTS
	ZERO(VXORPD, Y0, Y1, Y2)
	ZERO(VXORPD, Y3, Y4, Y5)
	ZERO(VXORPD, Y6, Y7, Y8)
	ZERO(VXORPD, Y9, Y10, Y11)

	PCALIGN $32
loop:
	VMOVUPD (SI), Y12
	VMOVUPD 32(SI), Y13
	VMOVUPD 64(SI), Y14
	MULTIPLY(0, Y15, Y12, Y13, Y14, Y0, Y1, Y2)
	MULTIPLY(8, Y15, Y12, Y13, Y14, Y3, Y4, Y5)
	MULTIPLY(16, Y15, Y12, Y13, Y14, Y6, Y7, Y8)
	MULTIPLY(24, Y15, Y12, Y13, Y14, Y9, Y10, Y11)
	ADDQ R8, SI
	ADDQ $64, DI
	DECQ CX
	JNZ  loop

	CMPB accumulate+48(FP), $0
	JEQ  store
	MOVQ DX, AX
	ADD(32, Y0, Y1, Y2)
	ADD(32, Y3, Y4, Y5)
	ADD(32, Y6, Y7, Y8)
	ADD(32, Y9, Y10, Y11)

store:
	STORE(32, Y0, Y1, Y2)
	STORE(32, Y3, Y4, Y5)
	STORE(32, Y6, Y7, Y8)
	STORE(32, Y9, Y10, Y11)
	VZEROUPPER
	RET

// func packStripAVX2(depth int, a *float64, stride int, to *float64)
TEXT ·packStripAVX2(SB), NOSPLIT, $0-32
	MOVQ depth+0(FP), CX
	MOVQ a+8(FP), SI
	MOVQ stride+16(FP), R8
	MOVQ to+24(FP), DX
	MOVQ $96, R9

loop:
	VMOVUPD (SI), Y0
	VMOVUPD 32(SI), Y1
	VMOVUPD 64(SI), Y2
	VMOVUPD 96(SI), Y3
	VMOVUPD 128(SI), Y4
	VMOVUPD 160(SI), Y5
	PREFETCHT1 192(SI)
	PREFETCHT1 256(SI)
	PREFETCHT1 320(SI)
	STORE(32, Y0, Y1, Y2)
	STORE(32, Y3, Y4, Y5)
	LEAQ (SI)(R8*8), SI
	DECQ CX
	JNZ  loop
	VZEROUPPER
	RET
