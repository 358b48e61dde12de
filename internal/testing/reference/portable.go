package reference

import (
	"bytes"
	"os"
	"os/exec"
	"testing"

	"snapscope/internal/numeric/simd"
)

// Portable runs the tests that match a pattern again, with the kernels written in Go.
func Portable(t *testing.T, pattern string) {
	t.Helper()
	if !simd.AVX2 {
		t.Skip("every test runs the portable kernels here")
	}
	cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.v", "-test.run", pattern)
	cmd.Env = append(os.Environ(), "GODEBUG=cpu.avx2=off")
	if out, err := cmd.CombinedOutput(); err != nil || !bytes.Contains(out, []byte("--- PASS")) {
		t.Errorf("%v\n%s", err, out)
	}
}
