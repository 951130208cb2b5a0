#include "textflag.h"

// ROW adds an entry of a, times the row of b in Y8 and Y9, to a row of the tile.
#define ROW(entry, left, right) \
	VBROADCASTSS entry, Y10; \
	VFMADD231PS  Y8, Y10, left; \
	VFMADD231PS  Y9, Y10, right

// STORE adds a row of the tile to c, and moves to the next row of c.
#define STORE(left, right) \
	VADDPS  (DI), left, left; \
	VADDPS  32(DI), right, right; \
	VMOVUPS left, (DI); \
	VMOVUPS right, 32(DI); \
	ADDQ    R10, DI

// func addTileVector(c, a, b *float32, down, across, k, n int)
TEXT ·addTileVector(SB), NOSPLIT, $0-56
	MOVQ c+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), BX
	MOVQ down+24(FP), R8
	MOVQ across+32(FP), R9
	MOVQ k+40(FP), CX
	MOVQ n+48(FP), R10
	SHLQ $2, R8
	SHLQ $2, R9
	SHLQ $2, R10
	LEAQ (R8)(R8*2), R11

	// Y0 to Y7 hold the tile.
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1
	VXORPS Y2, Y2, Y2
	VXORPS Y3, Y3, Y3
	VXORPS Y4, Y4, Y4
	VXORPS Y5, Y5, Y5
	VXORPS Y6, Y6, Y6
	VXORPS Y7, Y7, Y7

sum:
	VMOVUPS (BX), Y8
	VMOVUPS 32(BX), Y9
	ROW((SI), Y0, Y1)
	ROW((SI)(R8*1), Y2, Y3)
	ROW((SI)(R8*2), Y4, Y5)
	ROW((SI)(R11*1), Y6, Y7)
	ADDQ    R9, SI
	ADDQ    R10, BX
	DECQ    CX
	JNZ     sum

	STORE(Y0, Y1)
	STORE(Y2, Y3)
	STORE(Y4, Y5)
	STORE(Y6, Y7)
	VZEROUPPER
	RET
