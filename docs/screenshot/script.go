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
		topic: "More units", caption: "Three units snap in four orders",
		args: []string{"--preset", "three-units"},
		steps: []step{
			{keys: console.Up, until: "This release 1>2>3", stays: glance},
			{keys: console.Right, times: 16, until: "This release 3>2>1", stays: pressed},
			{stays: glance},
		},
	},
	{
		topic: "More units", caption: "One weak unit of 24 starts a wave",
		args: []string{"--preset", "domino", "--view", "motion"},
		steps: []step{
			{keys: strings.Repeat(".", 3), times: 58, stays: moving},
		},
	},
	{
		topic: "Memory", caption: "One pulse of the walls writes A, B, C or D",
		args: []string{"--preset", "memory"},
		steps: []step{
			{keys: console.Up + console.Up, until: "leaves C", stays: read},
			{keys: console.Left, times: 4, until: "leaves A", stays: pressed},
			{stays: glance},
			{keys: console.Up},
			{keys: console.Left, times: 10, until: "leaves D", stays: pressed},
			{stays: glance},
		},
	},
	{
		topic: "Design", caption: "Ask for a result, and the slider finds it",
		steps: []step{
			{stays: glance},
			{keys: "v", until: "critical rate", stays: glance},
			{keys: console.Down, stays: glance},
			{keys: console.Enter, stays: pressed},
			{keys: "3e-4", stays: glance},
			{keys: console.Enter, until: "At K12 = ", stays: 2 * read},
		},
	},
}
