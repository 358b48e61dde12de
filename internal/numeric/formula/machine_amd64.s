// The kernel of machine.go. It leaves a pass to the Go if it lacks the operation, or if any lane is
// outside the range of its series.

#include "go_asm.h"
#include "textflag.h"

// The present rows of the operands and of the result. R8 is the pass, and DX the table.
#define A  AX
#define B  BX
#define C  SI
#define TO DI

#define K(name) name(DX)

// An operation takes its first operand in Y0, and leaves its result there.
#define HALF(operation, half) \
	VMOVUPD half(A), Y0; \
	operation(half); \
	VMOVUPD Y0, half(TO)

#define PASS(label, operation) \
label: \
	HALF(operation, 0); \
	HALF(operation, 32); \
	ADDQ R10, A; \
	ADDQ R11, B; \
	ADDQ R12, C; \
	ADDQ $const_rowBytes, TO; \
	DECQ CX; \
	JNZ  label; \
	JMP  next

#define CASE(op, label) \
	CMPB R13, $op; \
	JEQ  label

// Predicates of VCMPPD. The negated ones hold for NaN.
#define LESS      $0x11
#define AT_LEAST  $0x1d
#define UNORDERED $0x03
#define UNEQUAL   $0x04
#define NOT_UP_TO $0x16
#define NOT_FROM  $0x19

// LEAVE_IF gives the pass up if any lane of x compares so with the limit.
#define LEAVE_IF(predicate, limit, x) \
	VCMPPD  predicate, K(limit), x, Y9; \
	VTESTPD Y9, Y9; \
	JNE     finish

// A series in x = Y2 is summed as two, in z = Y3 = x², which run side by side in Y4 and Y5.
#define BEGIN(series, k) \
	VMULPD  Y2, Y2, Y3; \
	VMOVUPD (series+32*k)(DX), Y4; \
	VMOVUPD (series+32*k+32)(DX), Y5

#define TERMS(series, k) \
	VFMADD213PD (series+32*k)(DX), Y3, Y4; \
	VFMADD213PD (series+32*k+32)(DX), Y3, Y5

// LAST adds the lowest eight terms, and leaves the sum in Y4.
#define LAST(series) \
	TERMS(series, 6); TERMS(series, 4); TERMS(series, 2); TERMS(series, 0); \
	VFMADD231PD Y2, Y5, Y4

#define COPY(half)
#define ADD(half)  VADDPD half(B), Y0, Y0
#define MUL(half)  VMULPD half(B), Y0, Y0
#define DIV(half)  VDIVPD half(B), Y0, Y0
#define SQRT(half) VSQRTPD Y0, Y0

#define MULADD(half) \
	VMOVUPD     half(B), Y1; \
	VFMADD213PD half(C), Y1, Y0

// Y14 is zero.
#define SCALE(half) \
	VCMPPD UNEQUAL, Y14, Y0, Y1; \
	VMULPD half(B), Y0, Y0; \
	VANDPD Y1, Y0, Y0

#define CHOOSE(half) \
	VCMPPD    LESS, Y14, Y0, Y1; \
	VCMPPD    UNORDERED, Y0, Y0, Y2; \
	VMOVUPD   half(C), Y0; \
	VBLENDVPD Y1, half(B), Y0, Y0; \
	VORPD     Y2, Y0, Y0 /* all ones is a NaN */

// arctan |a/b| is arctan u or π/2 − arctan u, where u is the smaller size over the larger.
#define ATAN(half) \
	VMOVUPD   K(kernelTable_sign), Y6; \
	VXORPD    half(B), Y0, Y7; \
	VANDPD    Y6, Y7, Y7; /* the sign of the result */ \
	VANDNPD   Y0, Y6, Y0; \
	VANDNPD   half(B), Y6, Y1; \
	VCMPPD    LESS, Y0, Y1, Y8; \
	VMINPD    Y0, Y1, Y2; /* each of these two keeps a different operand's NaN */ \
	VMAXPD    Y1, Y0, Y1; \
	VDIVPD    Y1, Y2, Y0; \
	VMULPD    Y0, Y0, Y2; \
	BEGIN(kernelTable_atan, 16); \
	TERMS(kernelTable_atan, 14); TERMS(kernelTable_atan, 12); \
	TERMS(kernelTable_atan, 10); TERMS(kernelTable_atan, 8); \
	LAST(kernelTable_atan); \
	VANDPD    Y8, Y6, Y6; \
	VXORPD    Y7, Y6, Y6; \
	VXORPD    Y6, Y0, Y0; \
	VANDPD    K(kernelTable_halfPi), Y8, Y8; \
	VXORPD    Y7, Y8, Y8; \
	VFMADD213PD Y8, Y4, Y0

// SPLIT_EXP writes x = k·ln 2 + r, and sets Y1 = 2ᵏ and Y0 = eʳ − 1.
#define SPLIT_EXP \
	VMOVUPD      K(kernelTable_perLn2), Y1; \
	VFMADD213PD  K(kernelTable_round), Y0, Y1; \
	VSUBPD       K(kernelTable_round), Y1, Y6; \
	VPSLLQ       $52, Y1, Y1; \
	VPADDQ       K(kernelTable_one), Y1, Y1; \
	VMOVAPD      Y0, Y2; \
	VFNMADD231PD K(kernelTable_ln2High), Y6, Y2; \
	VFNMADD231PD K(kernelTable_ln2Low), Y6, Y2; \
	BEGIN(kernelTable_exp, 12); \
	TERMS(kernelTable_exp, 10); TERMS(kernelTable_exp, 8); \
	LAST(kernelTable_exp); \
	VMULPD       Y2, Y4, Y0

// What is below the normal numbers becomes zero.
#define EXP(half) \
	LEAVE_IF(NOT_UP_TO, kernelTable_highestExp, Y0); \
	VCMPPD      AT_LEAST, K(kernelTable_lowestExp), Y0, Y7; \
	VANDPD      Y7, Y0, Y0; \
	SPLIT_EXP; \
	VFMADD213PD Y1, Y1, Y0; \
	VANDPD      Y7, Y0, Y0

// tanh |x| = t/(t + 2), with t = e^(2|x|) − 1.
#define TANH(half) \
	VANDPD      K(kernelTable_sign), Y0, Y7; \
	VXORPD      Y7, Y0, Y0; \
	VMOVUPD     K(kernelTable_saturated), Y1; \
	VMINPD      Y0, Y1, Y0; /* keeps a NaN */ \
	VADDPD      Y0, Y0, Y0; \
	SPLIT_EXP; \
	VSUBPD      K(kernelTable_one), Y1, Y2; \
	VFMADD213PD Y2, Y1, Y0; \
	VADDPD      K(kernelTable_one), Y0, Y1; \
	VADDPD      K(kernelTable_one), Y1, Y1; \
	VDIVPD      Y1, Y0, Y0; \
	VXORPD      Y7, Y0, Y0

// x = 2ᵏ·m with m between √½ and √2, and ln m is a series in s = (m − 1)/(m + 1).
#define LOG(half) \
	LEAVE_IF(NOT_FROM, kernelTable_smallest, Y0); \
	LEAVE_IF(NOT_UP_TO, kernelTable_largest, Y0); \
	VMOVUPD     K(kernelTable_one), Y7; \
	VPSUBQ      K(kernelTable_rootHalf), Y0, Y1; \
	VPADDQ      Y7, Y1, Y1; \
	VPSRLQ      $52, Y1, Y1; \
	VPSRLQ      $52, Y7, Y2; \
	VPSUBQ      Y2, Y1, Y1; /* k */ \
	VPSLLQ      $52, Y1, Y2; \
	VPSUBQ      Y2, Y0, Y0; /* m */ \
	VPADDQ      K(kernelTable_round), Y1, Y1; \
	VSUBPD      K(kernelTable_round), Y1, Y1; \
	VADDPD      Y7, Y0, Y2; \
	VSUBPD      Y7, Y0, Y0; \
	VDIVPD      Y2, Y0, Y0; \
	VMULPD      Y0, Y0, Y2; \
	BEGIN(kernelTable_log, 8); \
	LAST(kernelTable_log); \
	VMULPD      Y4, Y0, Y0; \
	VFMADD231PD K(kernelTable_ln2High), Y1, Y0

#define POW(half) \
	LOG(half); \
	MUL(half); \
	EXP(half)

// WAVE gives (−1)ᵏ·sin(x − j·π), from j = Y6 and from k in the lowest bits of Y1.
#define WAVE \
	VMOVUPD      K(kernelTable_sign), Y2; \
	VANDNPD      Y0, Y2, Y2; \
	LEAVE_IF(NOT_UP_TO, kernelTable_largestAngle, Y2); \
	VFNMADD231PD K(kernelTable_piHigh), Y6, Y0; \
	VFNMADD231PD K(kernelTable_piLow), Y6, Y0; \
	VMULPD       Y0, Y0, Y2; \
	BEGIN(kernelTable_sin, 10); \
	TERMS(kernelTable_sin, 8); \
	LAST(kernelTable_sin); \
	VPSLLQ       $63, Y1, Y1; \
	VXORPD       Y1, Y0, Y0; \
	VMULPD       Y4, Y0, Y0

// j = k is the whole number nearest x/π.
#define SIN(half) \
	VMOVUPD     K(kernelTable_perPi), Y1; \
	VFMADD213PD K(kernelTable_round), Y0, Y1; \
	VSUBPD      K(kernelTable_round), Y1, Y6; \
	WAVE

// k is the whole number nearest x/π + ½, and j = k − ½.
#define COS(half) \
	VMOVUPD     K(kernelTable_half), Y1; \
	VFMADD231PD K(kernelTable_perPi), Y0, Y1; \
	VADDPD      K(kernelTable_round), Y1, Y1; \
	VSUBPD      K(kernelTable_round), Y1, Y6; \
	VSUBPD      K(kernelTable_half), Y6, Y6; \
	WAVE

TEXT ·runAVX2(SB), NOSPLIT, $0-32
	MOVQ   passes_base+0(FP), R8
	MOVQ   ·table(SB), DX
	XORQ   R9, R9
	VXORPD Y14, Y14, Y14

pass:
	CMPQ    R9, passes_len+8(FP)
	JEQ     finish
	MOVBLZX pass_op(R8), R13
	MOVQ    pass_rows(R8), CX
	MOVQ    (pass_to+column_first)(R8), TO
	MOVQ    (pass_a+column_first)(R8), A
	MOVQ    (pass_b+column_first)(R8), B
	MOVQ    (pass_c+column_first)(R8), C
	MOVQ    (pass_a+column_stride)(R8), R10
	MOVQ    (pass_b+column_stride)(R8), R11
	MOVQ    (pass_c+column_stride)(R8), R12
	CASE(const_opMul, mul)
	CASE(const_opMulAdd, mulAdd)
	CASE(const_opAdd, add)
	CASE(const_opDiv, div)
	CASE(const_opChoose, choose)
	CASE(const_opSqrt, sqrt)
	CASE(const_opAtan, atan)
	CASE(const_opCopy, copy)
	CASE(const_opScale, scale)
	CASE(const_opExp, exp)
	CASE(const_opTanh, tanh)
	CASE(const_opPow, pow)
	CASE(const_opLog, log)
	CASE(const_opSin, sin)
	CASE(const_opCos, cos)

finish:
	MOVQ R9, done+24(FP)
	VZEROUPPER
	RET

next:
	ADDQ $pass__size, R8
	INCQ R9
	JMP  pass

	PASS(mul, MUL)
	PASS(mulAdd, MULADD)
	PASS(add, ADD)
	PASS(div, DIV)
	PASS(choose, CHOOSE)
	PASS(sqrt, SQRT)
	PASS(atan, ATAN)
	PASS(copy, COPY)
	PASS(scale, SCALE)
	PASS(exp, EXP)
	PASS(tanh, TANH)
	PASS(pow, POW)
	PASS(log, LOG)
	PASS(sin, SIN)
	PASS(cos, COS)
