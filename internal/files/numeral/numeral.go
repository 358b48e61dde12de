// Package numeral reads numbers as people type them, and writes them as people read them.
package numeral

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"snapscope/internal/terminal/safetext"
)

var (
	decimal   = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)
	thousands = regexp.MustCompile(`^[+-]?[1-9]\d{0,2},\d{3}$`)
	typed     = strings.NewReplacer("−", "-", "–", "-", "‐", "-", "‑", "-", "－", "-", "\u200b", "", "\ufeff", "")
)

// ExactDigits is the most digits that survive a conversion of units, which rounds in the sixteenth.
const ExactDigits = 15

// Parse reads a finite number as people type or paste it: with a decimal
// point or comma, a typographic minus, and spaces around.
func Parse(text string) (float64, error) {
	clean := strings.TrimSpace(typed.Replace(text))
	if thousands.MatchString(clean) {
		return 0, fmt.Errorf("%q is ambiguous: write %s or %s",
			clean, strings.Replace(clean, ",", "", 1), strings.Replace(clean, ",", ".", 1))
	}
	clean = strings.Replace(clean, ",", ".", 1)
	if !decimal.MatchString(clean) {
		return 0, fmt.Errorf("%q is not a number", safetext.Excerpt(text))
	}
	value, err := strconv.ParseFloat(clean, 64)
	if err != nil {
		return 0, fmt.Errorf("%q is too large", safetext.Excerpt(text))
	}
	if value == 0 {
		return 0, nil // never −0
	}
	return value, nil
}

// ParseCount reads a whole number from 1 to limit. Its errors call it name.
func ParseCount(name, text string, limit int) (int, error) {
	n, err := Parse(text)
	if err == nil && (n != math.Trunc(n) || n < 1 || n > float64(limit)) {
		err = fmt.Errorf("%s is out of range", Format(n))
	}
	if err != nil {
		return 0, fmt.Errorf("%w; %s accepts whole numbers from 1 to %d", err, name, limit)
	}
	return int(n), nil
}

// Format returns the shortest text that [Parse] reads back exactly.
func Format(value float64) string {
	if size := math.Abs(value); size == 0 || size > 1e-3 && size < 1e6 {
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return Scientific(value)
}

// Scientific is [Format] with an exponent always, as in 1e-3.
func Scientific(value float64) string {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(value, 'e', -1, 64), "e")
	if n, _ := strconv.Atoi(exponent); n != 0 {
		return mantissa + "e" + strconv.Itoa(n)
	}
	return mantissa
}

// Round rounds to a number of significant digits.
func Round(value float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', digits-1, 64), 64)
	return rounded
}

// Digits formats a value to a number of significant digits.
func Digits(value float64, digits int) string { return Format(Round(value, digits)) }

// Short formats a value to three significant digits.
func Short(value float64) string { return Digits(value, 3) }

// ShortRate is [Short] with an exponent always, as rates are written.
func ShortRate(rate float64) string { return Scientific(Round(rate, 3)) }

// Percent writes a share as in 2.5%.
func Percent(share float64) string { return Digits(100*share, ExactDigits) + "%" }

// ParseShare reads a share as in 2.5% or 0.025.
func ParseShare(text string) (float64, error) {
	number, isPercent := strings.CutSuffix(strings.TrimSpace(text), "%")
	share, err := Parse(number)
	if isPercent {
		share = Round(share/100, ExactDigits)
	}
	return share, err
}
