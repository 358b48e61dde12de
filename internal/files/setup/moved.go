package setup

import "snapscope/internal/files/numeral"

// The number texts live in package numeral.
var (
	ParseNumber = numeral.Parse
	ParseCount  = numeral.ParseCount
	ParseShare  = numeral.ParseShare
	Format      = numeral.Format
	Scientific  = numeral.Scientific
	Round       = numeral.Round
	Digits      = numeral.Digits
	Short       = numeral.Short
	ShortRate   = numeral.ShortRate
	Percent     = numeral.Percent
)
