package figure

import (
	"io"
	"testing"

	"snapscope/internal/files/setup"
)

func BenchmarkFilm(b *testing.B) {
	for name, preset := range map[Name]setup.Preset{Truss: setup.Paper, Energy: setup.Paper, Raster: setup.Domino} {
		b.Run(string(name), func(b *testing.B) {
			for b.Loop() {
				if err := filmOf(setup.Default(preset), name).Write(b.Context(), engine, io.Discard); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
