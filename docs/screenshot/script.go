package main

import (
	"strings"
	"time"

	"snapscope/internal/testing/console"
)

// How long a frame stays: in motion, at each press of a key, and to be read.
const (
	moving  = 70 * time.Millisecond
	pressed = 220 * time.Millisecond
	glance  = 900 * time.Millisecond
	read    = 2 * time.Second
)

// The keys that play a motion by steps, which do not depend on the clock.
var (
	rewind  = strings.Repeat(",", 200)
	advance = strings.Repeat(".", 4)
)

// script is the film.
var script = []scene{
	{
		topic: "The paper", caption: "As the walls part, two masses snap in turn",
		args: []string{"--view", "motion"},
		steps: []step{
			{until: "State A", stays: glance},
			{keys: advance, times: 42, until: "State D", stays: moving},
			{stays: glance},
		},
	},
	{
		topic: "The paper", caption: "Part them faster, and the order turns around",
		args: []string{"--view", "explore"},
		steps: []step{
			{keys: console.Up, until: "critical", stays: read, still: "docs/pictures/screen.png"},
			{keys: console.Right, times: 12, until: "This release A→C→D", stays: pressed},
			{stays: glance},
		},
	},
	{
		topic: "Real arches", caption: "Two plastic strips, from their dimensions",
		args: []string{"--preset", "strips", "--rate", "0.2mm/s"},
		steps: []step{
			{keys: rewind, until: "This release A→B→D", stays: glance},
			{keys: advance, times: 50, until: "mm: D", stays: moving},
			{stays: glance},
		},
	},
	{
		topic: "Your own rig", caption: "Three domes, each riding its force curve",
		args: []string{"--preset", "stack"},
		steps: []step{
			{keys: rewind, until: "uuu", stays: glance},
			{keys: advance, times: 50, until: "ddd", stays: moving},
			{stays: glance},
		},
	},
	{
		topic: "Your own rig", caption: "Type another force law, and see it at once",
		args: []string{"--preset", "stack"},
		steps: []step{
			{keys: rewind + "g", until: "strength*y", stays: glance},
			{keys: console.Enter, stays: glance},
			{keys: "strength*(y + 1.1*sin(3*y))", stays: glance},
			{keys: console.Enter, until: "sin(3*y))", stays: read},
		},
	},
	{
		topic: "An experiment", caption: "A wave runs down a chain of plates and magnets",
		args: []string{"--preset", "lattice"},
		steps: []step{
			{keys: rewind},
			{keys: advance, times: 40, stays: moving},
		},
	},
	{
		topic: "Lessons", caption: "Guess first, alone or with a class",
		args: []string{"--tour"},
		steps: []step{
			{keys: "nnn", until: "no stop in B or C", stays: read},
			{keys: console.Down, times: 2, until: "▸ ○ A→C→D", stays: glance},
			{keys: console.Enter + strings.Repeat(".", 110), until: "Right.", stays: 2 * read},
		},
	},
}
