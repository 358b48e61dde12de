// The kernel of trusses.go.

#include "go_asm.h"
#include "textflag.h"

#define C(k) (32*k)(DX)

// One step of Horner's rule in z = Y7.
#define HORNER(k, sum) VFMADD213PD C(k), Y7, sum

// FORCES does four stages of the unit at DI, whose Ks, Kt and α are in Y9, Y10 and Y11. Y14 is 2.
#define FORCES(half, delta) \
	VMOVUPD     half(SI), Y0; \
	VMULPD      delta, delta, Y1; \
	VFMADD231PD Y0, Y0, Y1; /* L² */ \
	VSQRTPD     Y1, Y2; \
	VADDPD      delta, Y2, Y3; \
	VDIVPD      Y3, Y0, Y3; /* u */ \
	VSUBPD      Y2, Y1, Y2; \
	VDIVPD      Y1, Y14, Y1; \
	VMULPD      Y9, Y0, Y0; \
	VMULPD      Y2, Y0, Y0; /* Ks·Y·(L² − L) */ \
	VMULPD      Y3, Y3, Y2; /* x */ \
	VMULPD      Y2, Y2, Y8; \
	VMULPD      Y8, Y8, Y7; \
	VMOVUPD     C(16), Y4; \
	VMOVUPD     C(17), Y5; \
	HORNER(12, Y4); HORNER(8, Y4); HORNER(4, Y4); HORNER(0, Y4); \
	HORNER(13, Y5); HORNER(9, Y5); HORNER(5, Y5); HORNER(1, Y5); \
	VFMADD231PD Y2, Y5, Y4; \
	VMOVUPD     C(14), Y5; \
	VMOVUPD     C(15), Y6; \
	HORNER(10, Y5); HORNER(6, Y5); HORNER(2, Y5); \
	HORNER(11, Y6); HORNER(7, Y6); HORNER(3, Y6); \
	VFMADD231PD Y2, Y6, Y5; \
	VFMADD231PD Y8, Y5, Y4; \
	VFMSUB213PD Y11, Y3, Y4; /* the twist */ \
	VMULPD      delta, Y10, Y2; \
	VFMADD231PD Y2, Y4, Y0; \
	VMULPD      Y1, Y0, Y0; \
	VMOVUPD     Y0, half(BX)

TEXT ·trussForcesAVX2(SB), NOSPLIT, $0-64
	MOVQ         s+0(FP), DI
	MOVQ         t+8(FP), AX
	MOVQ         y_base+16(FP), SI
	MOVQ         y_len+24(FP), CX
	MOVQ         g_base+40(FP), BX
	MOVQ         ·wideSeries(SB), DX
	MOVQ         trusses_Control(DI), R8
	VBROADCASTSD Control_Rate(R8), Y0
	VBROADCASTSD Control_From(R8), Y12
	VMOVAPD      Y12, Y13
	VFMADD231PD  (AX), Y0, Y12
	VFMADD231PD  32(AX), Y0, Y13
	MOVQ         $0x4000000000000000, AX
	VMOVQ        AX, X14
	VBROADCASTSD X14, Y14
	MOVQ         trusses_units(DI), DI

unit:
	VBROADCASTSD const_unitKs(DI), Y9
	VBROADCASTSD const_unitKt(DI), Y10
	VBROADCASTSD const_unitAlpha(DI), Y11
	FORCES(0, Y12)
	FORCES(32, Y13)
	ADDQ         $const_unitSize, DI
	ADDQ         $64, SI
	ADDQ         $64, BX
	DECQ         CX
	JNZ          unit
	VZEROUPPER
	RET
