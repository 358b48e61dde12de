package formula

import (
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	numberToken
	nameToken
	signToken     // an operator, a bracket or a comma
	exponentToken // raised digits, as in y³
)

type token struct {
	kind  tokenKind
	text  string // of a sign or a built-in name, its plain spelling
	value float64
	at    int // in characters from the start
}

// spellings gives the plain form of what people type or paste.
var spellings = map[string]string{
	"**": "^", "ˆ": "^", "·": "*", "⋅": "*", "∙": "*", "•": "*", "×": "*", "∗": "*",
	".*": "*", "./": "/", ".^": "^", "÷": "/", "∕": "/", "⁄": "/",
	"≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">=", "[": "(", "]": ")", "{": "(", "}": ")", ";": ",",
	"Δ": "delta", "∆": "delta", "π": "pi", "√": "sqrt", "log": "ln", "arctan": "atan",
}

const (
	plainSigns   = "+-*/^(),<>="
	dashes       = "−–—‐‑‒"
	raisedDigits = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
	plainDigits  = "0123456789-+"
)

// lower returns the plain form of a raised digit or sign, or 0.
func lower(r rune) byte {
	for i, raised := range []rune(raisedDigits) {
		if r == raised {
			return plainDigits[i]
		}
	}
	return 0
}

func isDigit(r rune) bool  { return '0' <= r && r <= '9' }
func isLetter(r rune) bool { return r == '_' || unicode.IsLetter(r) && r != 'ˆ' }
func inName(r rune) bool   { return isLetter(r) || isDigit(r) || '₀' <= r && r <= '₉' }

// scanner cuts a formula into tokens.
type scanner struct {
	text []rune
	at   int
}

func newScanner(text string) scanner {
	runes := []rune(text)
	for i, r := range runes {
		switch p := width.LookupRune(r); {
		case strings.ContainsRune(dashes, r):
			runes[i] = '-'
		case p.Kind() == width.EastAsianFullwidth && p.Narrow() != 0:
			runes[i] = p.Narrow()
		}
	}
	return scanner{text: runes}
}

// peek returns the character that lies ahead by so many, or 0.
func (s *scanner) peek(ahead int) rune {
	if s.at+ahead >= len(s.text) {
		return 0
	}
	return s.text[s.at+ahead]
}

func (s *scanner) skip(while func(rune) bool) {
	for while(s.peek(0)) {
		s.at++
	}
}

// scan returns the next token, or the reason that the text at its place is none.
func (s *scanner) scan() (t token, fault string) {
	s.skip(func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
	t.at = s.at
	switch r := s.peek(0); {
	case s.at == len(s.text):
		return t, ""
	case isDigit(r) || r == '.' && isDigit(s.peek(1)):
		t.kind = numberToken
		s.skipNumber()
		t.text = string(s.text[t.at:s.at])
		return t.withValue(t.text)
	case lower(r) != 0:
		t.kind = exponentToken
		s.skip(func(r rune) bool { return lower(r) != 0 })
		t.text = string(s.text[t.at:s.at])
		return t.withValue(strings.Map(func(r rune) rune { return rune(lower(r)) }, t.text))
	case isLetter(r):
		t.kind = nameToken
		s.skip(inName)
		t.text = plain(string(s.text[t.at:s.at]))
		return t, ""
	}
	return s.sign()
}

func plain(text string) string {
	if spelling, known := spellings[text]; known {
		return spelling
	}
	return text
}

func (s *scanner) skipNumber() {
	s.skip(func(r rune) bool { return isDigit(r) || r == '.' })
	if r := s.peek(0); r != 'e' && r != 'E' {
		return
	}
	digit := 1
	if r := s.peek(1); r == '+' || r == '-' {
		digit++
	}
	if isDigit(s.peek(digit)) {
		s.at += digit
		s.skip(isDigit)
	}
}

func (t token) withValue(digits string) (token, string) {
	var err error
	t.value, err = strconv.ParseFloat(digits, 64)
	switch {
	case err == nil:
		return t, ""
	case t.value != 0:
		return t, "this number is too large"
	}
	return t, "this is not a number"
}

func (s *scanner) sign() (t token, fault string) {
	first := s.peek(0)
	t = token{kind: signToken, text: string(first), at: s.at}
	if pair := t.text + string(s.peek(1)); pair == "<=" || pair == ">=" || spellings[pair] != "" {
		t.text = pair
		s.at++
	}
	s.at++
	switch spelling, known := spellings[t.text]; {
	case known:
		t.text = spelling
		if isLetter(rune(spelling[0])) {
			t.kind = nameToken
		}
	case first == '|':
		return t, "write abs(x) for |x|"
	case !strings.ContainsRune(plainSigns, first):
		return t, strconv.QuoteRune(first) + " has no meaning in a formula"
	}
	return t, ""
}
