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

// script is the film. Playback goes by the key that steps it, which does not depend on the clock.
var script = []scene{
	{
		topic: "The paper", caption: "The release rate alone swings the pathway",
		steps: []step{
			{keys: console.Up, until: "This release A→B→D", stays: read},
			{keys: console.Right, times: 12, until: "This release A→C→D", stays: pressed},
			{stays: glance},
		},
	},
	{
		topic: "The paper", caption: "Each mass lingers past its fold, and then snaps",
		args: []string{"--view", "motion"},
		steps: []step{
			{keys: strings.Repeat(".", 4), times: 42, until: "State D", stays: moving},
			{stays: glance},
		},
	},
	{
		topic: "Your own rig", caption: "Three domes, each riding its force curve",
		args: []string{"--preset", "stack"},
		steps: []step{
			{keys: strings.Repeat(",", 200), until: "uuu", stays: glance},
			{keys: strings.Repeat(".", 4), times: 50, until: "ddd", stays: moving},
			{stays: glance},
		},
	},
	{
		topic: "Your own rig", caption: "The rate alone turns their order around",
		args: []string{"--preset", "stack", "--view", "explore"},
		steps: []step{
			{keys: console.Up, until: "This release 1>2>3", stays: glance},
			{keys: console.Right, times: 12, until: "This release 3>2>1", stays: pressed},
			{stays: glance},
		},
	},
	{
		topic: "Your own rig", caption: "Type another force, and see it at once",
		args: []string{"--preset", "stack"},
		steps: []step{
			{keys: "g", until: "strength*y", stays: glance},
			{keys: console.Enter, stays: glance},
			{keys: "strength*(y + 1.1*sin(3*y))", stays: glance},
			{keys: console.Enter, until: "sin(3*y))", stays: read},
		},
	},
	{
		topic: "An experiment", caption: "A wave runs down a chain of plates and magnets",
		args: []string{"--preset", "lattice"},
		steps: []step{
			{keys: strings.Repeat(".", 4), times: 40, stays: moving},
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
