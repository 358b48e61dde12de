// The kernels of rows.go. A row is two registers, and 64 bytes.

#include "textflag.h"

TEXT ·multiplyAVX2(SB), NOSPLIT, $0-72
	MOVQ matrix_base+0(FP), SI
	MOVQ out_base+48(FP), DI
	MOVQ out_len+56(FP), DX

row:
	MOVQ   x_base+24(FP), AX
	MOVQ   x_len+32(FP), CX
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1

entry:
	VBROADCASTSD (SI), Y2
	VFMADD231PD  (AX), Y2, Y0
	VFMADD231PD  32(AX), Y2, Y1
	ADDQ         $8, SI
	ADDQ         $64, AX
	DECQ         CX
	JG           entry
	VMOVUPD      Y0, (DI)
	VMOVUPD      Y1, 32(DI)
	ADDQ         $64, DI
	DECQ         DX
	JG           row
	VZEROUPPER
	RET

TEXT ·sumProductsAVX2(SB), NOSPLIT, $0-56
	MOVQ   a_base+0(FP), SI
	MOVQ   a_len+8(FP), CX
	MOVQ   b_base+24(FP), AX
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	JMP    next

term:
	VMOVUPD     (SI), Y2
	VMOVUPD     32(SI), Y3
	VFMADD231PD (AX), Y2, Y0
	VFMADD231PD 32(AX), Y3, Y1
	ADDQ        $64, SI
	ADDQ        $64, AX

next:
	DECQ    CX
	JGE     term
	MOVQ    sum+48(FP), DI
	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	VZEROUPPER
	RET

TEXT ·addProductsAVX2(SB), NOSPLIT, $0-56
	MOVQ    out_base+0(FP), DI
	MOVQ    out_len+8(FP), CX
	MOVQ    x_base+24(FP), SI
	MOVQ    factor+48(FP), AX
	VMOVUPD (AX), Y2
	VMOVUPD 32(AX), Y3
	JMP     next

term:
	VMOVUPD     (DI), Y0
	VMOVUPD     32(DI), Y1
	VFMADD231PD (SI), Y2, Y0
	VFMADD231PD 32(SI), Y3, Y1
	VMOVUPD     Y0, (DI)
	VMOVUPD     Y1, 32(DI)
	ADDQ        $64, SI
	ADDQ        $64, DI

next:
	DECQ CX
	JGE  term
	VZEROUPPER
	RET
