package textfile

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

// codePage is an East Asian encoding of two bytes to a character.
type codePage struct {
	name     string
	encoding encoding.Encoding
	// common holds the ranges of the codes of its signs, its alphabets and its first level of ideographs.
	common [][2]int
	// lowestTrail is the least second byte of those codes.
	lowestTrail byte
	// usual holds characters that head the columns of a test. They tell code pages apart whose ranges overlap.
	usual string
}

// codePages are in the order of preference: where a text is common in several, the narrowest is the likeliest.
var codePages = []codePage{
	{"Shift-JIS", japanese.ShiftJIS, [][2]int{{0x8140, 0x879c}, {0x889f, 0x9872}}, 0x40, usualJapanese},
	{"EUC-KR", korean.EUCKR, [][2]int{{0xa1a1, 0xa3fe}, {0xa7a1, 0xa7ef}, {0xb0a1, 0xc8fe}}, 0xa1, "하중변위시간힘험단거리"},
	{"GBK", simplifiedchinese.GBK, [][2]int{{0xa1a1, 0xa3fe}, {0xa6a1, 0xa6d8}, {0xb0a1, 0xd7f9}}, 0xa1, "位移载负荷力时间试验变形行程单毫米牛值横梁传感器样品序号名称日期"},
	{"EUC-JP", japanese.EUCJP, [][2]int{{0xa1a1, 0xa6d8}, {0xb0a1, 0xcfd3}}, 0xa1, usualJapanese},
	{"Big5", traditionalchinese.Big5, [][2]int{{0xa140, 0xa3bf}, {0xa440, 0xc67e}}, 0x40, "位移載負荷重力量時間試驗變形行程單毫米牛值"},
}

const usualJapanese = "変位荷重試験力時間単ストロークのを"

// likelyCodePage returns the code page in which a text that is not UTF-8 reads as everyday words.
func likelyCodePage(data string) (best codePage, found bool) {
	sample := wideLines(data)
	if readsAsWestern(sample) {
		return best, false
	}
	most := -1
	for _, page := range codePages {
		if usual, plausible := page.judge(sample); plausible && usual > most {
			best, most = page, usual
		}
	}
	return best, most >= 0
}

// westernSigns are those of Windows-1252 that stand in prose and in units.
const westernSigns = `[\x{a0}‚„“”‘’‹›«»–—…•·¿¡´ºª§©®™†€£¥¢‰µ°±×÷¹²³¼½¾Øø]`

var (
	notASCII = regexp.MustCompile(`[^[:ascii:]]+`)
	// westernRun is all that Western text has between ASCII characters: three accented letters in a row
	// at most, as in the Icelandic "þýðing", with signs around them.
	westernRun = regexp.MustCompile(`^` + westernSigns + `*[À-ÿŒœŠšŽžŸ]{0,3}` + westernSigns + `*$`)
)

// readsAsWestern reports whether a sample makes sense as Windows-1252, whatever else it may pass for:
// "µm°C" is two everyday characters of Big5.
func readsAsWestern(sample string) bool {
	text, _ := charmap.Windows1252.NewDecoder().String(sample) // an unused byte gives U+FFFD, and no error
	for _, run := range notASCII.FindAllString(text, -1) {
		if !westernRun.MatchString(run) {
			return false
		}
	}
	return true
}

// wideLines returns the first lines that are not ASCII.
func wideLines(data string) string {
	const enough = 4096 // bytes: any header with its preamble
	var sample strings.Builder
	for line := range strings.Lines(data) {
		if !isASCII(line) {
			sample.WriteString(line)
		}
		if sample.Len() > enough {
			break
		}
	}
	return sample.String()
}

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
}

// judge reports whether a sample is plausible in the code page, and counts its usual characters.
// A Western letter with the byte after it may pass for one common character, but hardly for two in a row.
// Even those are common in several code pages, so it takes a usual character, or several different ones.
func (p codePage) judge(sample string) (usual int, plausible bool) {
	const (
		rarest  = 10 // one character in so many may be uncommon
		several = 4
	)
	text, err := p.encoding.NewDecoder().String(sample)
	if err != nil || strings.ContainsRune(text, utf8.RuneError) {
		return 0, false
	}
	encoder := p.encoding.NewEncoder()
	var common, uncommon, run, longestRun int
	different := map[rune]bool{}
	for _, r := range text {
		if r < utf8.RuneSelf {
			run = 0
			continue
		}
		code, _ := encoder.String(string(r)) // empty if it has none, and so uncommon
		switch {
		case len(code) == 1: // half-width katakana, as which any high byte may pass
		case p.isCommon(code):
			common++
			different[r] = true
			run++
			longestRun = max(longestRun, run)
		default:
			uncommon++
		}
		if strings.ContainsRune(p.usual, r) {
			usual++
		}
	}
	return usual, longestRun > 1 && rarest*uncommon <= common && (usual > 0 || len(different) >= several)
}

func (p codePage) isCommon(code string) bool {
	if len(code) != 2 || code[1] < p.lowestTrail {
		return false
	}
	number := int(code[0])<<8 | int(code[1])
	for _, span := range p.common {
		if span[0] <= number && number <= span[1] {
			return true
		}
	}
	return false
}

// decode reads a text in the code page. The line is that of the first byte that is not UTF-8.
func (p codePage) decode(data string, line int) Text {
	content, _ := p.encoding.NewDecoder().String(data) // a bad byte gives U+FFFD, and no error
	doubt := Notice{Line: line, Text: "not UTF-8, so the file was read as " + p.name + encodingRemedy}
	return Text{Content: content, EastAsian: true, Notices: []Notice{doubt}}
}
