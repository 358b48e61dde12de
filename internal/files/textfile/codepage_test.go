package textfile

import (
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
