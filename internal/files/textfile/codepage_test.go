package textfile

import (
	"math/rand/v2"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

func TestCodePagesAreToldApart(t *testing.T) {
	for page, texts := range map[encoding.Encoding][]string{
		japanese.ShiftJIS:       {"変位（mm）,荷重（kN）", "時間,試験力,ｽﾄﾛｰｸ", "title = '座屈の実験'"},
		japanese.EUCJP:          {"変位(mm),荷重(N)", "時間,試験力,ストローク"},
		simplifiedchinese.GBK:   {"位移（mm）,力（N）", "时间,载荷,变形", "位移,力", "横梁,传感器"},
		traditionalchinese.Big5: {"位移（mm）,荷重（kgf）", "時間,力量,行程"},
		korean.EUCKR:            {"변위(mm),하중(N)", "시간,힘,거리", "시편 이름"},
		charmap.Windows1252: {
			"Prüfzeit;Größe;Maßstab", "Weg (µm);T (°C)", "it’s “a” ±5 µN", "Déplacement;créée", "ÄÖ", "Förskjutning;Töjning",
			"Ação;Posição", "Jännitys;Määrä", "x ±µm",
		},
	} {
		for _, want := range texts {
			want += "\n1,2\n"
			data, err := page.NewEncoder().String(want)
			if err != nil {
				t.Fatal(want, err)
			}
			text, err := Decode(strings.NewReader(data), 0, 1<<20)
			if err != nil || text.Content != want || len(text.Notices) != 1 {
				t.Errorf("%q in %v is read as %q: %v, %v", want, page, text.Content, text.Notices, err)
			}
		}
	}
}

func TestWesternTextIsNeverTakenForAnAsianCodePage(t *testing.T) {
	words := strings.Fields(`µm µN °C °F N/mm² m³ ± ±5 ±½° ¼ ×10³ Ø8 ‰ 5€ §3 © nº 1ª ···· °°°° »»»» – … “a” ‘b’ „Öl“ l’été it´s
		Größe Änderung Übermaß ÄÖÜ Äußere «Été» À côté Ça œuvre ¿Qué? ¡Ánimo! Ángulo Año Åsa Ångström Æble Søren Ääni
		Määrä ÄLÄ PÄÄTÄ þýðing Ação AÇÃO Às Área Âmbito`)
	glue := []string{"", "", " ", ",", ";", "\t", "/", "\n"}
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		want := words[random.IntN(len(words))]
		for range random.IntN(4) {
			want += glue[random.IntN(len(glue))] + words[random.IntN(len(words))]
		}
		data, err := charmap.Windows1252.NewEncoder().String(want)
		if err != nil {
			t.Fatal(want, err)
		}
		if text := decodeNarrow(data, false); text.EastAsian {
			t.Errorf("%q is read as %q: %v", want, text.Content, text.Notices)
		}
	}
}

func TestTwoCharactersOfNoTestNameNoCodePage(t *testing.T) {
	const slow = "\xbb\xba\xc2\xfd" // a word of GBK, and two syllables of EUC-KR
	if page, found := likelyCodePage(slow); found {
		t.Errorf("it is read as %s", page.name)
	}
}
