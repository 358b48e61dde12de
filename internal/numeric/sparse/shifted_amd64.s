// The kernels of shifted.go. Throughout, R8 is the present column and R9 the end of the columns,
// R10 the rows, R11 lower and R12 the pivots. AX runs to BX over the column's entries.

#include "go_asm.h"
#include "textflag.h"

#define BEGIN \
	MOVQ   f+0(FP), DI; \
	MOVQ   Shifted_lower(DI), R11; \
	MOVQ   Shifted_pivots(DI), R12; \
	MOVQ   Shifted_net(DI), DI; \
	MOVQ   Network_rows(DI), R10; \
	MOVQ   Network_columns(DI), R8; \
	IMUL3Q $column__size, (Network_columns+8)(DI), R9; \
	ADDQ   R8, R9

// COLUMN sets AX and BX, and CX to the offset of the node's row.
#define COLUMN \
	MOVL column_from(R8), AX; \
	MOVL column_to(R8), BX; \
	MOVL column_node(R8), CX; \
	SHLQ $6, CX

// OFFSET turns an index into the offset of a row.
#define OFFSET(index, offset) \
	MOVL index, offset; \
	SHLQ $6, offset

#define LOAD(rows, offset, re, im) \
	VMOVUPD (rows)(offset*1), re; \
	VMOVUPD 32(rows)(offset*1), im

#define STORE(re, im, rows, offset) \
	VMOVUPD re, (rows)(offset*1); \
	VMOVUPD im, 32(rows)(offset*1)

// (re, im) = a·b
#define PRODUCT(are, aim, bre, bim, re, im) \
	VMULPD       are, bre, re; \
	VMULPD       are, bim, im; \
	VFNMADD231PD aim, bim, re; \
	VFMADD231PD  aim, bre, im

// (re, im) −= a·b
#define SUBTRACT(are, aim, bre, bim, re, im) \
	VFNMADD231PD are, bre, re; \
	VFNMADD231PD are, bim, im; \
	VFMADD231PD  aim, bim, re; \
	VFNMADD231PD aim, bre, im

// The row at offset −= a·b
#define UPDATE(are, aim, bre, bim, rows, offset) \
	LOAD(rows, offset, Y8, Y9); \
	SUBTRACT(are, aim, bre, bim, Y8, Y9); \
	STORE(Y8, Y9, rows, offset)

// The row at offset −= (re, im), which leaves it in (Y8, Y9).
#define LESS(re, im, rows, offset) \
	LOAD(rows, offset, Y8, Y9); \
	VSUBPD re, Y8, Y8; \
	VSUBPD im, Y9, Y9; \
	STORE(Y8, Y9, rows, offset)

TEXT ·setShiftedAVX2(SB), NOSPLIT, $0-48
	BEGIN
	VXORPD Y10, Y10, Y10
	MOVQ   Network_entries(DI), SI
	MOVQ   (Network_entries+8)(DI), AX
	JMP    nextEntry

entry:
	VBROADCASTSD (SI)(AX*8), Y0
	OFFSET(AX, DX)
	STORE(Y0, Y10, R11, DX)

nextEntry:
	DECQ AX
	JGE  entry

	MOVQ    perMass+32(FP), SI
	VMOVUPD (SI), Y2
	VMOVUPD 32(SI), Y3
	MOVQ    perDrag+40(FP), SI
	VMOVUPD (SI), Y4
	VMOVUPD 32(SI), Y5
	VXORPD  Y6, Y6, Y6 // (Y6, Y7) is what the next unit of a series adds
	VXORPD  Y7, Y7, Y7
	MOVQ    f+0(FP), SI
	MOVQ    Shifted_mass(SI), CX
	MOVQ    Shifted_drag(SI), R13
	MOVQ    diagonal_base+8(FP), SI
	MOVQ    diagonal_len+16(FP), AX
	MOVQ    Network_degree(DI), BX
	DECQ    AX

node:
	VBROADCASTSD (SI)(AX*8), Y0
	VBROADCASTSD (R13)(AX*8), Y1
	VFMADD231PD  Y4, Y1, Y0
	VMULPD       Y5, Y1, Y1 // (Y0, Y1) is across the unit
	VBROADCASTSD (BX)(AX*8), Y8
	VBROADCASTSD (CX)(AX*8), Y9
	VFMADD231PD  Y2, Y9, Y8
	VFMADD213PD  Y7, Y3, Y9
	VADDPD       Y6, Y8, Y8
	VADDPD       Y0, Y8, Y8
	VADDPD       Y1, Y9, Y9
	OFFSET(AX, DX)
	STORE(Y8, Y9, R12, DX)
	TESTQ        AX, AX
	JZ           filled
	DECQ         AX
	LEAQ         1(AX), DX
	CMPQ         DX, (Network_joints+8)(DI)
	JGE          node
	VMOVAPD      Y0, Y6
	VMOVAPD      Y1, Y7
	MOVQ         Network_joints(DI), DX
	OFFSET(4(DX)(AX*4), DX)
	LESS(Y0, Y1, R11, DX)
	JMP          node

filled:
	VZEROUPPER
	RET

TEXT ·factorShiftedAVX2(SB), NOSPLIT, $0-8
	BEGIN
	VXORPD       Y10, Y10, Y10
	MOVQ         $0x3ff0000000000000, AX // 1
	VMOVQ        AX, X11
	VBROADCASTSD X11, Y11

column:
	COLUMN
	LOAD(R12, CX, Y0, Y1)
	VMULPD      Y0, Y0, Y2
	VFMADD231PD Y1, Y1, Y2
	VDIVPD      Y2, Y11, Y2
	VSUBPD      Y1, Y10, Y1
	VMULPD      Y2, Y0, Y0
	VMULPD      Y2, Y1, Y1
	STORE(Y0, Y1, R12, CX)
	CMPL        AX, BX
	JGE         nextColumn

row:
	OFFSET(AX, DX)
	LOAD(R11, DX, Y2, Y3)
	PRODUCT(Y2, Y3, Y0, Y1, Y4, Y5) // the share
	STORE(Y4, Y5, R11, DX)
	MOVL (R10)(AX*4), CX
	OFFSET(CX, DX)
	UPDATE(Y4, Y5, Y2, Y3, R12, DX)
	INCL AX
	CMPL AX, BX
	JGE  nextColumn

	// SI runs over the later entries of this column, and CX over those of the row's.
	MOVL   AX, SI
	MOVQ   Network_place(DI), DX
	MOVL   (DX)(CX*4), CX
	IMUL3Q $column__size, CX, CX
	ADDQ   Network_columns(DI), CX
	MOVL   column_from(CX), CX
	DECQ   CX

later:
	MOVL (R10)(SI*4), DX

seek:
	INCQ CX
	CMPL DX, (R10)(CX*4)
	JNE  seek
	OFFSET(SI, DX)
	LOAD(R11, DX, Y2, Y3)
	OFFSET(CX, DX)
	UPDATE(Y4, Y5, Y2, Y3, R11, DX)
	INCL SI
	CMPL SI, BX
	JLT  later
	JMP  row

nextColumn:
	ADDQ $column__size, R8
	CMPQ R8, R9
	JB   column
	VZEROUPPER
	RET

TEXT ·solveShiftedAVX2(SB), NOSPLIT, $0-32
	BEGIN
	MOVQ x_base+8(FP), SI
	MOVQ (Network_joints+8)(DI), R13
	DECQ R13
	SHLQ $6, R13 // the offset of the last row of a series
	XORL AX, AX
	JMP  nextForce

force:
	VMOVUPD 64(SI)(AX*1), Y0
	VMOVUPD 96(SI)(AX*1), Y1
	LESS(Y0, Y1, SI, AX)
	ADDQ    $64, AX

nextForce:
	CMPQ AX, R13
	JLT  force

forward:
	COLUMN
	LOAD(SI, CX, Y0, Y1)
	JMP nextBelow

below:
	OFFSET(AX, DX)
	LOAD(R11, DX, Y2, Y3)
	OFFSET((R10)(AX*4), DX)
	UPDATE(Y2, Y3, Y0, Y1, SI, DX)
	INCL AX

nextBelow:
	CMPL AX, BX
	JLT  below
	ADDQ $column__size, R8
	CMPQ R8, R9
	JB   forward

backward:
	SUBQ $column__size, R8
	COLUMN
	LOAD(SI, CX, Y2, Y3)
	LOAD(R12, CX, Y4, Y5)
	PRODUCT(Y2, Y3, Y4, Y5, Y0, Y1)
	JMP  nextAbove

above:
	OFFSET(AX, DX)
	LOAD(R11, DX, Y2, Y3)
	OFFSET((R10)(AX*4), DX)
	LOAD(SI, DX, Y4, Y5)
	SUBTRACT(Y2, Y3, Y4, Y5, Y0, Y1)
	INCL AX

nextAbove:
	CMPL AX, BX
	JLT  above
	STORE(Y0, Y1, SI, CX)
	CMPQ R8, Network_columns(DI)
	JA   backward
	JMP  nextPosition

position:
	VMOVUPD -64(SI)(R13*1), Y0
	VMOVUPD -32(SI)(R13*1), Y1
	LESS(Y0, Y1, SI, R13)
	SUBQ    $64, R13

nextPosition:
	TESTQ R13, R13
	JGT   position
	VZEROUPPER
	RET
