package study

import "snapscope/theory"

// MatchedLaw names the law of [theory.Matched] beside those of [theory.Laws].
const MatchedLaw theory.Law = "matched"

// Laws lists every law of delay, in the order of their fields.
var Laws = []theory.Law{theory.Underdamped, theory.Overdamped, theory.Uniform, MatchedLaw}

// RangeField names the field that tells whether a law is in its range.
func RangeField(law theory.Law) string { return string(law) + "_in_range" }
