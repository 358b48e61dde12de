package truss

import "testing"

func TestDurationAddsTravelEitherWayAndHolds(t *testing.T) {
	d := Drive{{To: 1, RateFactor: 2, Hold: 3}, {To: 0.75, RateFactor: 1}}
	if got := d.Duration(0.5, 0.125); got != 2+3+2 {
		t.Errorf("it lasts %g", got)
	}
}
