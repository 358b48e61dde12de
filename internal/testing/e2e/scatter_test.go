package e2e

import "testing"

// Without damping and at the slowest rate, each build of the busy visitor rings for seconds.
func TestKeysStayLiveOverSSHWhileBuildsRun(t *testing.T) {
	t.Parallel()
	s := serve(t, "--scatter", "2%")
	busy := visit(t, dial(t, s, anyone), small)
	must(t, busy.Await("The odds in"))
	busy.Type("j\r0\rj\r1e-9\r")
	must(t, busy.Await("1e-9"))

	other := visit(t, dial(t, s, anyone), small)
	other.Type("jj\r1e-2\r")
	must(t, other.Await("This release A→C→D", "builds give A→C→D"))
	busy.Type("\r1e-2\rk\r0.2\r")
	must(t, busy.Await("This release A→C→D", "builds give A→C→D"))
}
