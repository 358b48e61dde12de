package sheet

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"snapscope/internal/files/si"
	"snapscope/internal/testing/workbook"
)

// xy wants the columns x and y.
var xy = Layout{MaxRows: MaxRows, Choose: func(header []Heading) (wanted []int) {
	for _, h := range header {
		if h.Label == "x" || h.Label == "y" {
			wanted = append(wanted, h.Index)
		}
	}
	return wanted
}}

// describe lists each row as its number and its values, and then the ledger.
func describe(s Sheet) string {
	content, err := s.Read(xy)
	if err != nil {
		return err.Error()
	}
	var parts []string
	for _, b := range content.Blocks {
		for i, number := range b.Rows {
			row := fmt.Sprint(number, ":")
			for _, c := range b.Columns {
				value, err := c.Value(i)
				if err != nil {
					return err.Error()
				}
				row += fmt.Sprint(" ", value)
			}
			parts = append(parts, row)
		}
	}
	return strings.Join(append(parts, content.Ledger.Remarks()...), " | ")
}

func TestEveryLineIsARowOrHasAReason(t *testing.T) {
	for text, want := range map[string]string{
		"Title\n5,6\nx,y\n1,2\n":              "4: 1 2 | left out, as above a header: rows 1-2",
		"x,y\n1,2\n# 3,4\n#5,6\n7,8\nend\n":   "2: 1 2 | 5: 7 8 | left out, as a comment: rows 3-4 | " + noNumbers + ": row 6",
		"n,x,y\n#1,1,2\n# 2,3,4\nSD,5,6\n":    "2: 1 2 | " + hashed + ": row 2 | left out, as a comment: row 3 | " + summary + ": row 4",
		"x,y,n\n1,2,\"\n3,4,\"\n":             "2: 1 2 | 3: 3 4 | " + strayQuote + ": rows 2-3",
		"x,y,n\n1,2,\"open\n3,4\n":            "2: 1 2 | 3: 3 4 | " + strayQuote + ": row 2",
		"x,y,n\n1,2,\"a\n3\nb\"\n5,6\n":       "2: 1 2 | 5: 5 6",
		"x,y\n1,2\nTemp,21\ny,x\n3,4\n":       "2: 1 2 | 5: 3 4 | left out, as above a header: row 3",
		"x,y\n1,2\nl,4\n5,6\n":                `"l" is not a number`,
		"x,y\n1,2\n3,o\nx,y\n5,6\n":           `"o" is not a number`,
		"K,9,9\nn,x,y\na,1,2\nK,9,9\nn,x,y\n": "3: 1 2 | left out, as above a header: rows 1, 4",
		"K,9,9\nn,x,y\nK,1,2\nb,3,4\n":        "3: 1 2 | 4: 3 4 | left out, as above a header: row 1",
		"% x (mm)     y (N)\n1   2\n":         "2: 1 2",
		"x;y\n1,234;2\n":                      "2: 1.234 2",
		"x;y\n1.234;2\n":                      `"1.234" is ambiguous: write 1234 or 1,234`,
		"x,y\n1.234,2\n":                      "2: 1.234 2",
		"x;y\n1,234;0,5\n":                    "2: 1.234 0.5",
		"x\ty\n1,234\t0.5\n":                  `"1,234" is ambiguous: write 1234 or 1.234`,
		"x\ty\n1.234\t0,5\n":                  `"1.234" is ambiguous: write 1234 or 1,234`,
		"x\ty\n1.234\t0,5\n0.5\t1,234\n":      "2: 1.234 0.5 | 3: 0.5 1.234",
		"x y\n1 2 3\n5 6 7\n":                 `row 2, column 3: "3" has no name in the header; give it one`,
	} {
		if got := describe(FromText(text)); got != want {
			t.Errorf("%q:\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestNumbersAsTheyAreWritten(t *testing.T) {
	for cell, want := range map[string]number{
		"-0.250": {-0.25, -3, '.', false}, "−1,5E-003": {-0.0015, -4, ',', false}, "+12": {12, 0, 0, false},
		"1.5D+02": {150, 1, '.', false}, "12,345": {12.345, -3, ',', true}, "1,234.50": {1234.5, -2, '.', false},
		"1.234,5": {1234.5, -1, ',', false}, "1\u00a0234,567": {1234.567, -3, ',', false},
		"1'234'567": {1234567, 0, 0, false}, "2.0019499999999999E-2": {0.0200195, -7, '.', false},
	} {
		if got, ok := parseNumber(cell); !ok || got != want {
			t.Errorf("%q: %+v, want %+v", cell, got, want)
		}
	}
	for _, cell := range []string{"", "-", ".", "1e", "1e999", "0x10", "inf", "1_000", "1.2.3", "1,23,4", "1 2", "12.03.2024"} {
		if got, ok := parseNumber(cell); ok {
			t.Errorf("%q is read as %v", cell, got.value)
		}
	}
}

func TestUnitsInNames(t *testing.T) {
	for _, c := range []struct {
		name      string
		dimension si.Unit
		size      float64 // 0 if the unit is not of that dimension
	}{
		{"Load (kN)", si.Newton, 1e3}, {"LOAD [KN]", si.Newton, 1e3}, {"F/mN", si.Newton, 1e-3}, {"F (MN)", si.Newton, 1e6},
		{"Load, lbf", si.Newton, 4.4482216152605}, {"Сила, кН", si.Newton, 1e3}, {"試験力（N）", si.Newton, 1},
		{"Weg in mm", si.Metre, 1e-3}, {"Travel in", si.Metre, 0.0254}, {"u_µm", si.Metre, 1e-6}, {"depth (nm)", si.Metre, 1e-9},
		{"Work (Nm)", si.Metre, 0}, {"Work_N_mm", si.Metre, 0}, {"k N/mm", si.Metre, 0}, {"Strain (mm/mm)", si.Metre, 0},
		{"strain_mm_mm", si.Metre, 0}, {"Stress N/mm2", si.Newton, 0},
		{"F/pN", si.Newton, 1e-12}, {"F/cN", si.Newton, 0.01}, {"F/F0", si.Newton, 0}, {"k12 (MN/m)", "N/m", 1e6},
		{"位移【毫米】", si.Metre, 1e-3},
		{"v (in/min)", "m/s", 0.0254 / 60}, {"c (kg/s)", "N·s/m", 1}, {"c (Ns/mm)", "N·s/m", 1e3},
	} {
		_, unit := cutUnit(c.name)
		if size, _ := c.dimension.Size(unit); math.Abs(size-c.size) > 1e-12*c.size {
			t.Errorf("%s has %g %s, want %g", c.name, size, c.dimension, c.size)
		}
	}
}

func openBytes(t testing.TB, content []byte) ([]Sheet, error) {
	path := filepath.Join(t.TempDir(), "data")
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return Open(path)
}

func TestWorkbooks(t *testing.T) {
	const unusual = `<x:row><x:c t="inlineStr"><x:is><x:r><x:t>&#120;</x:t></x:r><x:rPh><x:t>ekkusu</x:t></x:rPh></x:is></x:c>` +
		`<x:c/><x:c t='str'><x:f>"y"</x:f><x:v>y</x:v></x:c></x:row><x:row r="4"/>` +
		`<x:row r="7"><x:c r="A7"><x:f>1+1</x:f><x:v>2</x:v></x:c><x:c r="C7" t="e"><x:v>#N/A</x:v></x:c></x:row>`
	sheets, err := openBytes(t, workbook.Write(
		workbook.Sheet{Name: "plain", Rows: "R&D\n\n\tx\ty\n\tmm\tN\n\t0.1\t1.234\t\tnote\n"},
		workbook.Sheet{Name: "old", Hidden: true, Rows: "x\n1\n"},
		workbook.Sheet{Name: "empty"},
		workbook.Sheet{Name: "unusual", XML: unusual},
		workbook.Sheet{Name: "cut", XML: "<row><c>"},
		workbook.Sheet{Name: "truth", Rows: "", XML: `<row><c t="str"><v>x</v></c></row><row><c t="b"><v>1</v></c></row>`},
		workbook.Sheet{Name: "long", XML: `<row r="1048577"/>`},
	))
	if err != nil || len(sheets) != 5 {
		t.Fatalf("%d sheets, %v", len(sheets), err)
	}
	for i, want := range []string{
		"5: 0.1 1.234 | left out, as above a header: row 1 | " + sideCells + ": row 5",
		"7: 2 NaN", "the workbook is damaged (a sheet is cut short)", noNumbers + ": row 2", "too many rows",
	} {
		if got := describe(sheets[i]); !strings.HasPrefix(got, want) {
			t.Errorf("%s:\n got %s\nwant %s", sheets[i].Name, got, want)
		}
	}
}

func TestWhatIsTooLargeIsRefusedUnread(t *testing.T) {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	if _, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", UncompressedSize64: MaxUnpacked + 1}); err != nil {
		t.Fatal(err)
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	if _, err := openBytes(t, file.Bytes()); err == nil || !strings.Contains(err.Error(), "limit of 512 MB") {
		t.Errorf("a workbook that unpacks too far: %v", err)
	}
	for text, want := range map[string]string{
		"x\n" + strings.Repeat("1\n", maxLines):                   "too many rows; a table has at most 1000000",
		strings.Repeat("x,", 10_000) + strings.Repeat("\n1", 900): "row 802: too many cells; the columns that are read have at most 8000000",
		"x\n" + strings.Repeat("1,", maxLineLength/2+1):           "row 2 is over the limit of 1 MB",
	} {
		if got := describe(FromText(text)); got != want {
			t.Errorf("%.80s, want %s", got, want)
		}
	}
}

// FuzzNoRowIsLost puts a plain row between any two texts. It must be read as that row, or be in the ledger.
func FuzzNoRowIsLost(f *testing.F) {
	f.Add("x,y,n\n1,2,\"", "5,6,\"")
	f.Add("# x y", "y;x\nmm;N\n1,5;2")
	f.Add("\"x\n(mm)\",y\n\"a", "b\",1\nMean,2")
	f.Fuzz(func(t *testing.T, before, after string) {
		const row = "3,4"
		content, err := FromText(before + "\n" + row + "\n" + after).Read(xy)
		if err != nil {
			if strings.ContainsAny(err.Error(), "\n\x1b") {
				t.Fatalf("%q", err)
			}
			return
		}
		number := strings.Count(before, "\n") + 2
		listed := func(e entry) bool {
			return slices.ContainsFunc(e.runs, func(run [2]int) bool { return run[0] <= number && number <= run[1] })
		}
		read := func(b *Block) bool { return slices.Contains(b.Rows, number) }
		if !slices.ContainsFunc(content.Blocks, read) && !slices.ContainsFunc(content.Ledger.entries, listed) {
			t.Fatalf("row %d is lost", number)
		}
	})
}

func FuzzWorksheet(f *testing.F) {
	f.Add(`<row r="2"><c r="B2" t="inlineStr"><is><t>x</t></is></c></row><row><c/><c><v>1</v></c><c t="s"><v>0</v></c></row>`)
	f.Fuzz(func(t *testing.T, content string) {
		file := workbook.Write(workbook.Sheet{Name: "a", XML: content})
		sheets, err := openWorkbook(bytes.NewReader(file), int64(len(file)))
		if err != nil {
			t.Fatal(err)
		}
		if got := describe(sheets[0]); strings.ContainsAny(got, "\n\x1b") {
			t.Fatalf("%q", got)
		}
	})
}

func BenchmarkWorksheetTags(b *testing.B) {
	text := strings.Repeat(`<row r="9" spans="1:2"><c r="A9"><v>0.13000500000000001</v></c><c r="B9" s="1"><v>1</v></c></row>`, 1000)
	b.Run("own", func(b *testing.B) {
		b.SetBytes(int64(len(text)))
		for b.Loop() {
			_ = scanTags(strings.NewReader(text), func(*tag) error { return nil })
		}
	})
	b.Run("encoding/xml", func(b *testing.B) {
		b.SetBytes(int64(len(text)))
		for b.Loop() {
			decoder := xml.NewDecoder(strings.NewReader(text))
			for _, err := decoder.RawToken(); err == nil; {
				_, err = decoder.RawToken()
			}
		}
	})
}
