package ode

// The kernels of a step, which kernel_amd64.go may replace.
var (
	predict    = predictGo
	load       = loadGo
	moveStages = moveStagesGo
	setCurves  = setCurvesGo
)

// predictGo begins a step at the time start. It guesses the stages from a quartic through five
// positions of the last step, which was 1/stretch as long. The full polynomial would amplify their
// errors too much, and velocities would amplify any ringing that a long step passes over.
func predictGo(c *collocation, tb *tableau, start, stretch float64) {
	for j := range c.times {
		c.times[j] = start + c.h*tb.nodes[j]
		c.perMass[j] = c.perH * c.perH * tb.squares[j]
		c.perDrag[j] = c.perH * c.damping * tb.values[j]
		c.push[j] = c.perH * tb.pushes[j]
	}
	for i, y0 := range c.y0 {
		var a [4]float64
		for k, stage := range predictorStages {
			f, q := c.lastY[i][stage]-y0, &tb.toQuartic[k]
			a[0], a[1], a[2], a[3] = a[0]+f*q[0], a[1]+f*q[1], a[2]+f*q[2], a[3]+f*q[3]
		}
		square := stretch * stretch
		a0, a1, a2, a3 := a[0]*stretch, a[1]*square, a[2]*square*stretch, a[3]*square*square
		y, w, p, m := &c.y[i], &c.w[i], &tb.powers, &tb.modalPowers
		for j := range y {
			y[j] = y0 + (a0*p[0][j] + a1*p[1][j] + a2*p[2][j] + a3*p[3][j])
			w[j] = a0*m[0][j] + a1*m[1][j] + a2*m[2][j] + a3*m[3][j]
		}
	}
}

// loadGo replaces the modal increments by the right-hand side of a Newton step.
func loadGo(c *collocation, tb *tableau) {
	var g Row
	for i, momentum := range c.momentum {
		apply(&tb.toModes, &c.g[i], &g)
		w, k, pull := &c.w[i], c.stiffness[i], c.pull[i]
		for m := range w {
			w[m] = k*w[m] + momentum*c.push[m] - pull*tb.ones[m] - g[m]
		}
	}
}

// moveStagesGo sets the stage positions from the modal increments. It returns the sum and the
// largest, over the coordinates, of their weighted squared changes.
func moveStagesGo(c *collocation, tb *tableau) (sum, largest float64) {
	var z Row
	var change norm
	for i, y0 := range c.y0 {
		apply(&tb.toStages, &c.w[i], &z)
		y, square := &c.y[i], 0.0
		for j := range Stages {
			moved := y0 + z[j]
			y[j], square = moved, square+(moved-y[j])*(moved-y[j])
		}
		change.add(square * c.weight[i] * c.weight[i])
	}
	return change.sum, change.largest
}

// setCurvesGo sets the step's curves from the modal increments.
func setCurvesGo(c *collocation, tb *tableau) {
	for i, y0 := range c.y0 {
		position, velocity, v0 := (*Row)(&c.position[i]), (*Row)(&c.velocity[i]), c.v0[i]
		apply(&tb.toPosition, &c.w[i], position)
		apply(&tb.toVelocity, &c.w[i], velocity)
		for k := range position {
			position[k], velocity[k] = y0+position[k], v0*tb.carried[k]+c.perH*velocity[k]
		}
	}
}

// apply sets out = m·x. It is unrolled because the compiler does not unroll.
func apply(m *matrix, x, out *Row) {
	x0, x1, x2, x3, x4, x5, x6 := x[0], x[1], x[2], x[3], x[4], x[5], x[6]
	for j := range out {
		out[j] = (m[0][j]*x0 + m[1][j]*x1) + (m[2][j]*x2 + m[3][j]*x3) + (m[4][j]*x4 + m[5][j]*x5 + m[6][j]*x6)
	}
}
