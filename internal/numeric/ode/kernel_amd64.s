// The kernels of kernel.go. Throughout, DI is the collocation and SI the tableau. AX is eight
// times a coordinate's index, which addresses its number as (AX*1) and its row as (AX*8).

#include "go_asm.h"
#include "textflag.h"

#define BEGIN \
	MOVQ c+0(FP), DI; \
	MOVQ tb+8(FP), SI; \
	MOVQ (collocation_y0+8)(DI), CX; \
	SHLQ $3, CX; \
	XORL AX, AX

#define NEXT(label) \
	ADDQ $8, AX; \
	CMPQ AX, CX; \
	JB   label

// (lo, hi) += x times the tableau's row at offset.
#define ADD_ROW(offset, x, lo, hi) \
	VFMADD231PD (offset)(SI), x, lo; \
	VFMADD231PD (offset+32)(SI), x, hi

#define SET_ROW(offset, x, lo, hi) \
	VMULPD (offset)(SI), x, lo; \
	VMULPD (offset+32)(SI), x, hi

#define STORE(lo, hi, rows) \
	VMOVUPD lo, (rows)(AX*8); \
	VMOVUPD hi, 32(rows)(AX*8)

// SPREAD fills Y4 to Y10 with the first seven entries of the coordinate's row.
#define SPREAD(rows) \
	VBROADCASTSD 0(rows)(AX*8), Y4; \
	VBROADCASTSD 8(rows)(AX*8), Y5; \
	VBROADCASTSD 16(rows)(AX*8), Y6; \
	VBROADCASTSD 24(rows)(AX*8), Y7; \
	VBROADCASTSD 32(rows)(AX*8), Y8; \
	VBROADCASTSD 40(rows)(AX*8), Y9; \
	VBROADCASTSD 48(rows)(AX*8), Y10

// APPLY sets (Y0, Y1) to the matrix times the spread row, in two sums that run side by side.
#define APPLY(matrix) \
	SET_ROW(matrix+0, Y4, Y0, Y1); \
	SET_ROW(matrix+64, Y5, Y2, Y3); \
	ADD_ROW(matrix+128, Y6, Y0, Y1); \
	ADD_ROW(matrix+192, Y7, Y2, Y3); \
	ADD_ROW(matrix+256, Y8, Y0, Y1); \
	ADD_ROW(matrix+320, Y9, Y2, Y3); \
	ADD_ROW(matrix+384, Y10, Y0, Y1); \
	VADDPD Y2, Y0, Y0; \
	VADDPD Y3, Y1, Y1

// HALF_STEP sets half of the times, perMass, perDrag and push, for Y0 = start, Y1 = h, Y2 = 1/h, Y3 = damping.
#define HALF_STEP(half) \
	VMOVAPD     Y0, Y4; \
	VFMADD231PD (tableau_nodes+half)(SI), Y1, Y4; \
	VMOVUPD     Y4, (collocation_times+half)(DI); \
	VMULPD      (tableau_squares+half)(SI), Y2, Y4; \
	VMULPD      Y2, Y4, Y4; \
	VMOVUPD     Y4, (collocation_perMass+half)(DI); \
	VMULPD      (tableau_values+half)(SI), Y3, Y4; \
	VMULPD      Y2, Y4, Y4; \
	VMOVUPD     Y4, (collocation_perDrag+half)(DI); \
	VMULPD      (tableau_pushes+half)(SI), Y2, Y4; \
	VMOVUPD     Y4, (collocation_push+half)(DI)

// FIT adds to Y5 the quartic's coefficients for the kth of the predictorStages.
#define FIT(k, stage) \
	VBROADCASTSD (8*stage)(R9)(AX*8), Y6; \
	VSUBPD       Y4, Y6, Y6; \
	VFMADD231PD  (tableau_toQuartic+32*k)(SI), Y6, Y5

// TERM adds the quartic's term of degree p + 1 to the stages (Y0, Y1) and the modes (Y2, Y3).
#define TERM(p, stretched) \
	VPERMPD $(0x55*p), Y5, Y6; \
	VMULPD  stretched, Y6, Y6; \
	ADD_ROW(tableau_powers+64*p, Y6, Y0, Y1); \
	ADD_ROW(tableau_modalPowers+64*p, Y6, Y2, Y3)

TEXT ·predictAVX2(SB), NOSPLIT, $0-32
	BEGIN
	VBROADCASTSD start+16(FP), Y0
	VBROADCASTSD collocation_h(DI), Y1
	VBROADCASTSD collocation_perH(DI), Y2
	VBROADCASTSD collocation_damping(DI), Y3
	HALF_STEP(0)
	HALF_STEP(32)
	VBROADCASTSD stretch+24(FP), Y11
	VMULPD       Y11, Y11, Y12
	VMULPD       Y11, Y12, Y13
	VMULPD       Y12, Y12, Y14
	MOVQ         collocation_y0(DI), R8
	MOVQ         collocation_lastY(DI), R9
	MOVQ         collocation_y(DI), R10
	MOVQ         collocation_w(DI), R11

coordinate:
	VBROADCASTSD (R8)(AX*1), Y4
	VXORPD       Y5, Y5, Y5
	FIT(0, 0)
	FIT(1, 2)
	FIT(2, 3)
	FIT(3, 4)
	VMOVAPD      Y4, Y0
	VMOVAPD      Y4, Y1
	VXORPD       Y2, Y2, Y2
	VXORPD       Y3, Y3, Y3
	TERM(0, Y11)
	TERM(1, Y12)
	TERM(2, Y13)
	TERM(3, Y14)
	STORE(Y0, Y1, R10)
	STORE(Y2, Y3, R11)
	NEXT(coordinate)
	VZEROUPPER
	RET

TEXT ·loadAVX2(SB), NOSPLIT, $0-16
	BEGIN
	MOVQ collocation_g(DI), R8
	MOVQ collocation_w(DI), R9
	MOVQ collocation_stiffness(DI), R10
	MOVQ collocation_momentum(DI), R11
	MOVQ collocation_pull(DI), R12

coordinate:
	VBROADCASTSD (R11)(AX*1), Y13
	VMULPD       collocation_push(DI), Y13, Y11
	VMULPD       (collocation_push+32)(DI), Y13, Y12
	VBROADCASTSD (R12)(AX*1), Y13
	VFNMADD231PD tableau_ones(SI), Y13, Y11
	VFNMADD231PD (tableau_ones+32)(SI), Y13, Y12
	VBROADCASTSD (R10)(AX*1), Y13
	VFMADD231PD  (R9)(AX*8), Y13, Y11
	VFMADD231PD  32(R9)(AX*8), Y13, Y12
	SPREAD(R8)
	APPLY(tableau_toModes)
	VSUBPD       Y0, Y11, Y0
	VSUBPD       Y1, Y12, Y1
	STORE(Y0, Y1, R9)
	NEXT(coordinate)
	VZEROUPPER
	RET

TEXT ·moveStagesAVX2(SB), NOSPLIT, $0-32
	BEGIN
	MOVQ   collocation_w(DI), R8
	MOVQ   collocation_y(DI), R9
	MOVQ   collocation_y0(DI), R10
	MOVQ   collocation_weight(DI), R11
	VXORPD X12, X12, X12
	VXORPD X13, X13, X13

coordinate:
	SPREAD(R8)
	APPLY(tableau_toStages)
	VBROADCASTSD (R10)(AX*1), Y4
	VADDPD       Y4, Y0, Y0
	VADDPD       Y4, Y1, Y1
	VSUBPD       (R9)(AX*8), Y0, Y2
	VSUBPD       32(R9)(AX*8), Y1, Y3
	STORE(Y0, Y1, R9)
	VMULPD       Y2, Y2, Y2
	VFMADD231PD  Y3, Y3, Y2
	VEXTRACTF128 $1, Y2, X3
	VADDPD       X3, X2, X2
	VUNPCKHPD    X2, X2, X3
	VADDSD       X3, X2, X2
	VMOVSD       (R11)(AX*1), X3
	VMULSD       X3, X3, X3
	VMULSD       X3, X2, X2
	VADDSD       X2, X12, X12
	VMAXSD       X2, X13, X13
	NEXT(coordinate)
	VMOVSD       X12, sum+16(FP)
	VMOVSD       X13, largest+24(FP)
	VZEROUPPER
	RET

TEXT ·setCurvesAVX2(SB), NOSPLIT, $0-16
	BEGIN
	MOVQ         collocation_w(DI), R8
	MOVQ         collocation_position(DI), R9
	MOVQ         collocation_velocity(DI), R10
	MOVQ         collocation_y0(DI), R11
	MOVQ         collocation_v0(DI), R12
	VBROADCASTSD collocation_perH(DI), Y12

coordinate:
	SPREAD(R8)
	APPLY(tableau_toPosition)
	VBROADCASTSD (R11)(AX*1), Y11
	VADDPD       Y11, Y0, Y0
	VADDPD       Y11, Y1, Y1
	STORE(Y0, Y1, R9)
	APPLY(tableau_toVelocity)
	VMULPD       Y12, Y0, Y0
	VMULPD       Y12, Y1, Y1
	VBROADCASTSD (R12)(AX*1), Y11
	ADD_ROW(tableau_carried, Y11, Y0, Y1)
	STORE(Y0, Y1, R10)
	NEXT(coordinate)
	VZEROUPPER
	RET
