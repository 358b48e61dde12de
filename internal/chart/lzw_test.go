package chart

import (
	"bytes"
	standard "compress/lzw"
	"math/rand/v2"
	"testing"
)

func TestLZWGivesTheStandardLibrarysBytes(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var z lzw
	for trial := range 60 {
		var pixels []uint8
		for range 1 + trial*trial*2 { // up to several tables' worth
			pixels = append(pixels, bytes.Repeat([]byte{transparent}, random.IntN(1+trial%7*30))...)
			pixels = append(pixels, uint8(255-random.IntN(1+trial*4)))
		}
		var want bytes.Buffer
		w := standard.NewWriter(&want, standard.LSB, 8)
		if _, err := w.Write(pixels); err != nil || w.Close() != nil {
			t.Fatal(err)
		}
		if !bytes.Equal(z.compress(pixels), want.Bytes()) {
			t.Errorf("trial %d, of %d pixels, differs", trial, len(pixels))
		}
	}
}
